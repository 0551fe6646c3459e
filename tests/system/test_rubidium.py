"""The rubidium synthesizer: shackd on a pseudo-terminal, with shacksim at the far end."""

import time

import harness


class Rubidium(harness.TestCase):
    def start(self, *options, **settings):
        device = self.folder / "rb"
        self.unit = self.simulator("fe5680a", "--link", device, "--log-words", "yes", *options)
        self.shackd = self.daemon(harness.radio("rb", "fe5680a", device=device,
                                                reply_timeout=2000, **settings))

    def ctl(self, line, status=0):
        result = harness.run(harness.program("shackctl"), "-H",
                             f"{harness.HOST}:{self.shackd.json_port}", *line.split())
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return (result.stderr if status else result.stdout).strip()

    def rigctl(self, line):
        address = f"{harness.HOST}:{self.shackd.ports['rb']}"
        return harness.run("rigctl", "-m", 2, "-r", address, *line.split()).stdout.strip()

    def test_radios_claims_no_step_that_the_unit_cannot_make(self):
        self.start()
        self.assertIn("20.000 MHz, as nearly as its synthesizer can", self.ctl("radios"))

    def test_shackctl_and_rigctl_tune_it_and_exit_leaves_it_running(self):
        self.start()
        self.assertEqual(self.rigctl("f"), "8388608")
        before = time.monotonic()
        self.assertEqual(self.ctl("freq rb 137777.7"), "137.777704121 kHz")
        came = self.unit.wait_for_line(r"word=00B3ABE5 hz=137777\.704121 at=(\S+)")[1]
        self.assertTrue(before < float(came) < time.monotonic())

        self.assertEqual(self.ctl("freq rb 0"), "0 Hz")
        self.unit.wait_for_line("word=00000000")
        self.assertEqual(self.rigctl("f"), "0")
        self.assertIn("output off", self.ctl("status"))
        self.assertIn("eight hex digits", self.ctl("freq rb #12E95A0", status=2))
        self.assertEqual(self.ctl("freq rb #12E95A02"), "3.712500004986 MHz")
        self.assertEqual(self.rigctl("f"), "3712500")
        self.rigctl("F 10000000")
        self.shackd.wait_for_state("rb", hz=9999999.999404, word="32F0AD7C")
        self.shackd.stop()
        self.unit.control("lock on")
        self.assertEqual(self.unit.view()["freq"], 9999999)
        self.assertNotIn("EEPROM", self.unit.log)

    def test_a_silent_unit_is_calibrated_from_ruby_set_and_stored(self):
        (self.folder / "RUBY.SET").write_bytes(b"1 port\r\n8388608 Hz\r\n2ABB4D86 word\r\n\x1a")
        self.start("--ok", "no", calibration_file=self.folder / "RUBY.SET")
        self.ctl("freq rb 10M")
        self.unit.wait_for_line("word=32F0AA49")
        self.assertIn("--confirm", self.ctl("function rb store_default", status=1))
        self.ctl("function rb store_default --confirm")
        self.unit.wait_for_line("wrote 32F0AA49 to its EEPROM")
        self.ctl("freq rb 5M")
        self.unit.control("power off")
        self.unit.control("power on")
        self.shackd.wait_for_state("rb", power_lost=True, word="32F0AA49",
                                   replaced_word="2ABB5040")

    def test_the_binary_kind_says_what_it_is(self):
        self.start("--variant", "binary", variant="binary")
        self.assertIn("fixed 10 MHz", self.ctl("freq rb 7.04M", status=1))
        self.ctl("function rb set_offset count=-190")
        self.unit.wait_for_line("word=FFFFFF42")
        self.shackd.wait_for_state("rb", variant="binary", offset=-190, hz=10000000)


if __name__ == "__main__":
    harness.main()
