"""shackd on a pseudo-terminal, with shacksim as each kind of FT-757GX at the far end.

Two processes on a busy machine cannot keep a radio's pauses between bytes, so the unit tests
check those, on the virtual clock.
"""

import harness

START_HZ = 21074000


class Checks:
    """What holds for every CPU. A subclass gives CAT for shackd and OPTIONS for shacksim."""

    def plug_in(self):
        self.radio = self.simulator("ft757gx", "--link", self.folder / "cat", "--freq", START_HZ,
                                    *self.OPTIONS.split())

    def start(self):
        section = harness.radio("hf", "ft757gx", cat=self.CAT, device=self.folder / "cat",
                                vfo_settle=harness.LONG_VFO_SETTLE_MS)
        self.shackd = self.start_daemon(self.config(section))
        self.client = self.shackd.json()

    def start_both(self):
        self.plug_in()
        self.start()
        self.shackd.wait_until_online()

    def check_tunes(self, hz):
        self.assertEqual(self.client.call("set_freq", hz=hz)["hz"], hz)
        self.radio.wait_for_view(freq=hz, keyings=0)

    def test_starting_and_looking_leave_the_radio_alone(self):
        self.start_both()
        harness.run("rigctl", "-m", 2, "-r", f"{harness.HOST}:{self.shackd.ports['hf']}", "f")
        self.check_tunes(7030000)
        self.assertEqual(self.radio.view()["tunings"], 1)

    def test_tunes_from_end_to_end(self):
        self.start_both()
        for hz in 500000, 12345670, 29999900:
            self.check_tunes(hz)

    def test_a_device_that_comes_late_goes_and_comes_back(self):
        self.start()
        with self.assertRaisesRegex(harness.JsonError, str(self.folder / "cat")) as caught:
            self.client.call("set_freq", hz=7030000)
        self.assertEqual(caught.exception.reason, "offline")
        for hz in 7030000, 3560000:
            self.plug_in()
            self.shackd.wait_for_state(online=True)
            self.check_tunes(hz)
            self.radio.stop()
            self.shackd.wait_for_state(online=False)


class KenwoodChecks(Checks):
    CAT = "kenwood"

    def test_reads_the_radio_and_follows_its_dial(self):
        self.start_both()
        self.shackd.wait_for_state(hz=START_HZ, assumed=False, firmware=self.FIRMWARE)
        self.client.call("subscribe")
        self.radio.control("dial 21200000")
        self.client.next_state(hz=21200000)

    def test_a_radio_that_is_switched_off_is_offline(self):
        self.start_both()
        self.radio.control("power off")
        self.shackd.wait_for_state(online=False)
        self.assertRegex(self.shackd.rigctld().ask("F 7030000"), r"RPRT -\d+")
        self.radio.control("power on")
        self.shackd.wait_for_state(online=True)
        self.check_tunes(7030000)


class Stock(Checks, harness.TestCase):
    CAT, OPTIONS = "yaesu", "--cpu stock --byte-gap 0"

    def test_the_same_frequency_is_sent_again_as_the_dial_may_have_moved(self):
        self.start_both()
        self.check_tunes(7030000)
        self.radio.control("dial 7100000")
        self.check_tunes(7030000)
        self.assertEqual(self.radio.view()["violations"], 0)


class YaesuMode13(Checks, harness.TestCase):
    CAT, OPTIONS = "ftplus", "--cpu 1.3"


class YaesuMode16(Checks, harness.TestCase):
    CAT, OPTIONS = "ftplus", "--cpu 1.6"


class KenwoodMode13(KenwoodChecks, harness.TestCase):
    FIRMWARE, OPTIONS = "1.3", "--cpu 1.3 --cat kenwood"


class KenwoodMode16(KenwoodChecks, harness.TestCase):
    FIRMWARE, OPTIONS = "1.6", "--cpu 1.6"  # it starts in Yaesu mode, and shackd switches it
