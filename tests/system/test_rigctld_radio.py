"""shackd in front of Hamlib's own rigctld, and in front of another shackd."""

import contextlib
import signal
import socket

import harness

PATIENT = {"reply_timeout": 20000, "ptt_timeout": 20000, "poll_interval": 50}


def relay(port, host=harness.HOST, **settings):
    return harness.radio("hf", "rigctld", host=host, port=port, **{**PATIENT, **settings})


class Hamlib(harness.TestCase):
    OPTIONS = ["-P", "RIG"]
    VFO = []

    def setUp(self):
        self.port = harness.free_port()

    def start_rigctld(self, options=None):
        self.server = harness.Process("rigctld", "-m", 1, "-T", harness.HOST, "-t", self.port,
                                      *(self.OPTIONS if options is None else options))
        self.addCleanup(self.server.kill)

        def connect():
            with contextlib.suppress(ConnectionRefusedError):
                return harness.RigctldClient(self.port)

        self.direct = harness.wait_for("rigctld to listen", connect)
        self.addCleanup(self.direct.close)

    def ask(self, command, *values, lines=1):
        """Asks rigctld itself."""
        return " ".join(self.direct.ask_lines(" ".join([command, *self.VFO, *values]), lines))

    def wait_for_ptt(self, value):
        harness.wait_for(f"rigctld to show PTT {value}", lambda: self.ask("t") == value)

    def start_keyed(self, **settings):
        self.start_rigctld()
        shackd = self.daemon(relay(self.port, **settings))
        self.client = shackd.rigctld()
        self.client.set("F 14074000")
        self.client.set("T 1")
        self.assertEqual((self.ask("f"), self.ask("t")), ("14074000", "1"))
        return shackd

    def test_tunes_keys_and_unkeys_when_the_client_dies(self):
        shackd = self.start_keyed(host="localhost")
        self.client.close()
        self.wait_for_ptt("0")
        shackd.json().call("set_mode", mode="CW")
        self.assertEqual(self.ask("m", lines=2), "CW 500")
        self.ask("F", "7030000")
        self.ask("M", "LSB", "1800")
        shackd.wait_for_state(hz=7030000, mode="LSB", passband=1800, mode_assumed=False)

    def test_recovers_when_rigctld_restarts(self):
        shackd = self.start_keyed()
        self.server.kill()
        harness.wait_for("the alarm", lambda: shackd.state()["tx"]["alarm"])
        self.start_rigctld()
        shackd.wait_for_state(online=True, ptt=False, hz=145000000)
        shackd.json().call("set_freq", hz=7074000)
        self.assertEqual(self.ask("f"), "7074000")

    def test_unkeys_at_exit(self):
        self.start_keyed().stop()
        self.assertEqual(self.ask("t"), "0")

    def test_unkeys_in_a_crash(self):
        shackd = self.start_keyed()
        shackd.popen.send_signal(signal.SIGSEGV)
        with contextlib.suppress(AssertionError):  # a sanitizer reports the signal
            shackd.wait()
        self.wait_for_ptt("0")

    def test_safe_unkeys_after_a_kill(self):
        shackd = self.start_keyed()
        shackd.kill()
        self.assertEqual(self.ask("t"), "1")
        result = harness.run(harness.program("shackd"), "--safe", "-c", shackd.config.path)
        self.assertEqual((result.returncode, self.ask("t")), (0, "0"), result.stderr)

    def test_is_not_keyed_in_its_own_split(self):
        self.start_rigctld()
        client = self.daemon(relay(self.port)).json()
        self.ask("S", "1", "VFOB")
        with self.assertRaisesRegex(harness.JsonError, "its own split"):
            client.call("set_ptt", on=True)
        client.call("run_function", name="split_off")
        self.assertTrue(client.call("set_ptt", on=True)["ptt"])


class HamlibInVfoMode(Hamlib):
    OPTIONS = ["-P", "RIG", "--vfo"]
    VFO = ["currVFO"]


class Chain(harness.TestCase):
    def start(self, far_radio, name):
        far_folder = self.folder / "far"
        far_folder.mkdir()
        self.far = self.start_daemon(harness.Configuration(far_folder, far_radio))
        self.far.wait_until_online()
        self.near = self.daemon(relay(self.far.ports[name]))
        return self.near.json()

    def test_takes_on_the_far_radio_and_its_guard(self):
        client = self.start(harness.IC255A + "tx_bands = 145M-146M\n", "vhf")
        radio = client.call("list_radios")[0]
        self.assertEqual((radio["step_hz"], radio["modes"]), (5000, ["FM"]))
        client.call("set_freq", hz=144500000)
        with self.assertRaisesRegex(harness.JsonError, "tx_bands"):
            client.call("set_ptt", on=True)
        client.call("set_freq", hz=145500000)
        client.call("set_ptt", on=True)
        self.far.wait_for_state("vhf", hz=145500000, ptt=True)
        self.near.stop()
        self.assertFalse(self.far.state("vhf")["ptt"])

    def test_the_far_one_unkeys_when_the_near_one_dies(self):
        self.start(harness.FTPLUS, "hf").call("set_ptt", on=True)
        self.near.kill()
        self.far.wait_for_state(ptt=False)

    def test_an_unkey_that_the_far_one_ignores_raises_the_alarm(self):
        client = self.start(harness.FTPLUS, "hf")
        owner = self.far.rigctld()
        owner.set("T 1")
        self.near.wait_for_state(ptt=True)
        self.near.popen.send_signal(signal.SIGHUP)
        client.request("stop")
        harness.wait_for("the alarm", lambda: self.near.state()["tx"]["alarm"])
        self.assertNotIn("restarting", self.near.log)
        owner.set("T 0")
        harness.wait_for("the alarm to end", lambda: not self.near.state()["tx"]["alarm"])


class Absent(harness.TestCase):
    def test_says_why_it_is_offline(self):
        port = harness.free_port()
        shackd = self.start_daemon(self.config(relay(port, reply_timeout=100)))
        shackd.wait_for_line("connection refused; start the server")
        with socket.create_server((harness.HOST, port)):
            shackd.wait_for_line("does not answer; check that it is a rigctld port")


if __name__ == "__main__":
    harness.main()
