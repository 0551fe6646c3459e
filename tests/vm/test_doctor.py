"""The doctor and setup, on the kernel's GPIO lines and serial ports."""

import harness
import machine

PINS = dict(data_out="5 6 12 13", data_in="16 19 20 21", dbc="22", rt="23", dv="24", ptt_line="17")
# The times allow for a simulator that an emulated machine leaves waiting.
TIMES = dict(timing="long", long_address=400, long_gap=200, long_setup=50, dv_timeout=1000)


class Doctor(machine.TestCase):
    def vhf(self, **pins):
        return self.config(harness.radio("vhf", "ic255a", chip=machine.CHIP,
                                         **{**PINS, **pins}, **TIMES))

    def doctor(self, config, *options):
        return harness.run(harness.program("shackd"), "--doctor", "-c", config.path,
                           *options).stdout

    def test_an_inverted_handshake_line(self):
        radio = self.simulator("-c", self.vhf().path, "--patience", 0, "--fast_setup", 0)
        self.assertIn("set dv = 24 in", self.doctor(self.vhf(dv="!24"), "--probe"))
        self.assertIn("the radio answers\n", self.doctor(self.vhf(), "--probe"))
        radio.wait_for_view(keyings=0, tunings=0)

    def test_a_stuck_handshake_line(self):
        machine.pull(24, True)
        self.addCleanup(machine.pull, 24, False)
        self.assertIn("dv is stuck active", self.doctor(self.vhf(), "--probe"))

    def test_the_lines_of_a_running_daemon_are_no_trouble(self):
        config = self.vhf()
        self.start_daemon(config)
        self.assertRegex(self.doctor(config, "--probe"), "in use by shackd\nNo trouble")

    def test_listing_and_looking_never_open_a_port(self):
        path = self.folder / "new.conf"
        history = machine.adapter_history()
        said = harness.run(harness.program("shackd"), "--setup", "-c", path,
                           input="ft757gx\nhf\n1\nkenwood\n" + "\n" * 5).stderr
        self.assertIn(f"{machine.CHIP} (gpiochip", said)
        self.assertNotIn("ttyUSB", said)
        self.assertIn("was not probed", said)
        self.assertIn(f"device = {machine.ADAPTER}\n", path.read_text())
        self.assertEqual(machine.adapter_history(), history)
