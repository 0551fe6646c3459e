"""shackctl tunnel as a process, on loopback. tests/unit/tunnel has its rules and its times."""

import contextlib
import socket

import harness


class Tunnel(harness.TestCase):
    def setUp(self):
        self.web_port = harness.free_port()
        self.shackd = self.daemon(harness.FTPLUS + harness.IC255A, web_port=self.web_port)
        self.shackd.json().call("set_freq", radio="hf", hz=14074000)
        self.ports = {"hf": harness.free_port(), "vhf": harness.free_port()}

    def command(self, *words):
        return ["env", "-u", "SHACKD_TOKEN", f"XDG_CONFIG_HOME={self.folder}",
                harness.program("shackctl"), "--timeout", harness.PATIENCE,
                f"-Hws://{harness.HOST}:{self.web_port}", "tunnel", *words]

    def start(self, *options):
        words = [f"{name}={port}" for name, port in self.ports.items()]
        self.tunnel = self.adopt(harness.Process(*self.command(*words, *options)))
        self.tunnel.wait_for_line("^ready")

    def connect(self, name="hf"):
        client = harness.RigctldClient(self.ports[name])
        self.addCleanup(client.close)
        return client

    def rigctl(self, name, *words):
        result = harness.run("rigctl", "-m2", "-r", f"{harness.HOST}:{self.ports[name]}", *words)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout.split()

    def test_rigctl_works_each_radio(self):
        self.start()
        self.rigctl("hf", "F", 7074000)
        self.rigctl("vhf", "F", 145500000)
        self.assertEqual(self.rigctl("hf", "f"), ["7074000"])
        self.shackd.wait_for_state("vhf", hz=145500000)
        self.rigctl("hf", "T", 1)
        self.assertEqual(self.rigctl("hf", "t"), ["1"])
        self.rigctl("hf", "T", 0)
        self.shackd.wait_for_state(ptt=False)

    def test_unkeys_when_the_program_or_the_tunnel_ends(self):
        self.start()
        for end in "program", "tunnel":
            program = self.connect()
            program.set("T 1")
            self.assertTrue(self.shackd.state()["ptt"])
            program.close() if end == "program" else self.tunnel.kill()
            self.shackd.wait_for_state(ptt=False)

    def test_keeps_its_programs_while_the_station_restarts(self):
        self.start()
        program = self.connect()
        program.set("T 1")
        self.shackd.stop()
        self.tunnel.wait_for_line("lost the connection.*trying again")
        self.assertEqual([program.ask(x) for x in ("f", "t", "T 1", "T 0")],
                         ["14074000", "0", "RPRT -5", "RPRT 0"])
        self.shackd = self.start_daemon(self.shackd.config)
        self.tunnel.wait_for_line("^reconnected")
        harness.wait_for("control", lambda: program.ask("F 14080000") == "RPRT 0")
        self.shackd.wait_for_state(hz=14080000, ptt=False)

    def test_serves_a_long_script_and_refuses_http(self):
        self.start()
        program = self.connect()
        program.send("\\dump_state\n" * 500 + "F 14080000\n" * 600 + "f")
        self.assertTrue(program.read_to_end().endswith("RPRT 0\n" * 600 + "14080000\n"))
        browser = self.connect()
        browser.send("POST / HTTP/1.1\r\n\r\nF 14090000\n")
        with contextlib.suppress(ConnectionResetError):
            self.assertEqual(browser.read_to_end(), "")
        self.tunnel.wait_for_line("spoke HTTP")
        self.assertEqual(self.connect().ask("f"), "14080000")

    def test_ends_when_its_token_is_revoked(self):
        owner = self.shackd.json()
        token = self.folder / "token"
        token.write_text(owner.call("create_token", name="laptop", rights="all")["secret"])
        self.start("--token-file", token)
        self.connect().set("T 1")
        owner.call("revoke_token", name="laptop")
        self.assertEqual(self.tunnel.wait(), 4)
        self.assertRegex(self.tunnel.lines[-1], "^shackctl: .*token")
        self.shackd.wait_for_state(ptt=False)

    def test_says_what_is_wrong_with_its_words(self):
        with socket.create_server((harness.HOST, 0)) as holder:
            port = holder.getsockname()[1]
            for words, status, message in [
                    (["hg"], 2, "hf"), (["hf=0"], 2, "from 1 to 65535"), (["hf=1e3"], 2, "a port"),
                    (["hf", "HF"], 2, "twice"), ([f"hf={port}", f"vhf={port}"], 2, "two radios"),
                    (["--grace", "soon"], 2, "--grace takes seconds"),
                    ([f"hf={port}"], 1, f"port {port}: .* hf=PORT"),
                    ([], 1, f"port {self.shackd.ports['hf']}: ")]:
                result = harness.run(*self.command(*words))
                self.assertEqual(result.returncode, status, result.stderr)
                self.assertRegex(result.stderr, message)
