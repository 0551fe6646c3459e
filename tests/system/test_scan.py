"""Scanning with shackctl and rigctld, against the real daemon."""

import json

import harness

REFUSED, USAGE = 1, 2


class Scan(harness.TestCase):
    def setUp(self):
        old_ftplus = harness.radio("hf", "ft757gx", cat="kenwood", simulate="yes", sim_cpu="1.3")
        self.shackd = self.daemon(old_ftplus + harness.IC255A)

    def ctl(self, line, status=0):
        address = f"{harness.HOST}:{self.shackd.json_port}"
        result = harness.run(harness.program("shackctl"), "-H", address, *line.split())
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return (result.stderr if status else result.stdout).strip()

    def test_a_scan_outlives_shackctl_and_stop_returns_the_dial(self):
        self.ctl("freq vhf 144.8")
        self.assertIn("scanning 3 channels", self.ctl("scan vhf 145.5x8 145525 kHz 145.55M"))
        self.shackd.wait_for_state("vhf", hz=145550000)
        self.assertEqual(self.ctl("lockout vhf 145.525"), "145.525 MHz")
        self.assertEqual(self.ctl("lockout vhf clear"), "nothing is locked out")
        self.assertEqual(self.ctl("scan vhf stop"), "not scanning, on 144.800 MHz")
        self.assertEqual(self.ctl("activity vhf"), "no scan has heard a signal")

    def test_sources_and_options(self):
        for line, source, count in [("vhf range 145.2 145.575 --step 25k", "range", 16),
                                    ("hf band --dwell 0,5 --max-stay=20", "band", 351),
                                    ("hf cb 80", "cb", 80)]:
            scan = json.loads(self.ctl("--json scan " + line))["scan"]
            self.assertEqual((scan["source"], scan["channels"]), (source, count))
        self.assertIn("one every 18 s to spare the radio's EEPROM", self.ctl("scan hf"))

    def test_mistakes(self):
        for line, status, words in [("145.5x0", USAGE, "a weight"),
                                    ("memorys", USAGE, "memorys"),
                                    ("range 145.2", USAGE, "a frequency is needed"),
                                    ("band now", USAGE, "one word too many"),
                                    ("band --dwell soon", USAGE, "--dwell takes seconds"),
                                    ("--dwell 2", USAGE, "say what to scan"),
                                    ("cb uk", REFUSED, "cannot be scanned")]:
            self.assertIn(words, self.ctl("scan vhf " + line, status))
        self.assertIsNone(self.shackd.state("vhf")["scan"])

    def test_rigctld_starts_and_stops_it(self):
        rig = self.shackd.rigctld("vhf")
        rig.set("F 144800000")
        rig.set("g VFO 0")
        self.assertEqual(self.shackd.state("vhf")["scan"]["source"], "band")
        rig.set("g STOP 0")
        self.shackd.wait_for_state("vhf", hz=144800000, scan=None)
