"""Rights and tokens over real sockets. Addresses in 127.0.0.0/8 stand for other computers."""

import contextlib
import json
import signal
import socket

import harness

OWNER = "[access owner]\nfrom = 127.0.0.1\nrights = all\n"
GUEST = "[access guest]\nfrom = 127.0.0.2\nrights = tune transmit\n"
STRANGER = "127.0.0.3"


class Visitor:
    """A client of a port on 127.0.0.1 that comes from another loopback address."""

    def __init__(self, source, port):
        self.socket = socket.create_connection((harness.HOST, port), harness.PATIENCE, (source, 0))
        self.input = self.socket.makefile("r")

    def ask(self, line):
        self.socket.sendall(line.encode() + b"\n")
        return self.input.readline().strip()

    def call(self, method, **params):
        return json.loads(self.ask(json.dumps({"id": 1, "method": method, "params": params})))

    def close(self):
        self.input.close()
        self.socket.close()


class Access(harness.TestCase):
    def visit(self, source, port):
        visitor = Visitor(source, port)
        self.addCleanup(visitor.close)
        return visitor

    def shackctl(self, daemon, *words):
        result = harness.run(harness.program("shackctl"), "-H",
                             f"{harness.HOST}:{daemon.json_port}", *words)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_a_token_survives_a_crash_is_never_logged_and_can_be_revoked(self):
        config = self.config(harness.IC255A + OWNER, log_level="trace")
        first = self.start_daemon(config)
        secret = self.shackctl(first, "token", "add", "phone", "vhf:tune,transmit").strip()
        first.kill()
        daemon = self.start_daemon(config)
        daemon.wait_until_online()

        phone = self.visit(STRANGER, daemon.json_port)
        self.assertEqual(phone.call("get_state")["error"]["data"]["reason"], "denied")
        self.assertIn("error", phone.call("login", token=secret + "0"))
        self.assertEqual(phone.call("login", token=secret)["result"]["token"], "phone")
        wrong_port = daemon.rigctld("vhf")
        wrong_port.send(json.dumps({"method": "login", "params": {"token": secret}}) + "\n")
        wrong_port.read_to_end()
        phone.call("set_freq", hz=145000000)
        self.assertTrue(phone.call("set_ptt", on=True)["result"]["ptt"])
        self.assertRegex(self.shackctl(daemon, "token"), r"phone +vhf:tune,transmit .* 1\n")
        self.assertRegex(self.shackctl(daemon, "clients"), r"127.0.0.3:\d+ +phone .* transmitting")
        self.assertIn("view, tune, transmit, admin", self.shackctl(daemon, "whoami"))

        self.shackctl(daemon, "token", "revoke", "phone")
        self.assertEqual(phone.input.read(), "")
        daemon.wait_for_state("vhf", ptt=False)
        stored = "".join(path.read_text() for path in config.state_dir.glob("*.json"))
        self.assertNotIn(secret[7:19], first.log + daemon.log + stored)

    def test_a_reload_unkeys_a_client_that_lost_the_right(self):
        daemon = self.daemon(harness.IC255A + OWNER + GUEST)
        guest = self.visit("127.0.0.2", daemon.ports["vhf"])
        self.assertEqual([guest.ask("F 145000000"), guest.ask("T 1")], ["RPRT 0"] * 2)
        path = daemon.config.path
        path.write_text(path.read_text().replace("tune transmit", "view"))
        daemon.popen.send_signal(signal.SIGHUP)
        daemon.wait_for_state("vhf", ptt=False)
        self.assertEqual([guest.ask("f"), guest.ask("T 1")], ["145000000", "RPRT -9"])

    def test_strangers_cannot_lock_the_owner_out(self):
        daemon = self.daemon(harness.IC255A + OWNER, max_clients=3)
        for _ in range(150):
            with contextlib.suppress(ConnectionError):
                self.visit(STRANGER, daemon.json_port).call("whoami")
        self.assertEqual(len(daemon.json().call("list_clients")), 2)

    def test_the_example_is_a_good_configuration(self):
        result = harness.run(harness.program("shackd"), "--check", "-c",
                             harness.ROOT / "conf/remote.conf")
        self.assertEqual(result.returncode, 0, result.stderr)
