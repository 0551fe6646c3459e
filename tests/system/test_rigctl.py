"""Hamlib's own client, rigctl, and netcat, against each simulated radio."""

import harness
from harness import HOST


class Checks:
    """What holds for every radio. A subclass gives RADIO, and two frequencies in a band."""

    def setUp(self):
        self.shackd = self.daemon(f"{self.RADIO}vfo_settle = {harness.LONG_VFO_SETTLE_MS}\n")
        (self.name, self.port), = self.shackd.ports.items()
        self.addCleanup(lambda: self.assertEqual(self.shackd.violations(), []))

    def rigctl(self, commands):
        """The words that rigctl prints. It exits with 0 even after an error."""
        result = harness.run("rigctl", "-m", 2, "-r", f"{HOST}:{self.port}", *commands.split())
        self.assertEqual(result.returncode, 0, result)
        self.assertNotRegex(result.stdout + result.stderr, "(?i)error")
        return result.stdout.split()

    def wait_for_state(self, **fields):
        self.shackd.wait_for_state(self.name, **fields)

    def test_opening_changes_nothing(self):
        before = self.shackd.state(self.name)
        self.assertEqual(self.rigctl("f"), [str(before["hz"])])
        self.assertEqual(self.shackd.state(self.name), before)

    def test_frequency(self):
        self.assertEqual(self.rigctl(f"F {self.HZ1} f"), [str(self.HZ1)])
        self.wait_for_state(hz=self.HZ1)
        self.assertEqual(self.rigctl("f"), [str(self.HZ1)])  # past the library's cache

    def test_mode(self):
        self.rigctl(f"M {self.MODE} 0")
        self.assertEqual(self.rigctl("m")[0], self.MODE)
        self.wait_for_state(mode=self.MODE)

    def test_each_vfo_keeps_its_frequency(self):
        self.rigctl(f"F {self.HZ1} V VFOB F {self.HZ2}")
        self.wait_for_state(vfo="B", hz=self.HZ2)
        self.assertEqual(self.rigctl("v f"), ["VFOB", str(self.HZ2)])
        self.rigctl("V VFOA")
        self.wait_for_state(vfo="A", hz=self.HZ1)

    def test_split(self):
        self.rigctl(f"F {self.HZ1} S 1 VFOB I {self.HZ2}")
        self.wait_for_state(split=True, vfo="A", hz=self.HZ1)
        self.assertEqual(self.rigctl("s i"), ["1", "VFOB", str(self.HZ2)])
        self.rigctl("S 0 VFOA")
        self.wait_for_state(split=False)

    def test_rit(self):
        self.rigctl(f"F {self.HZ1} J -5000 U RIT 1")
        self.assertEqual(self.rigctl("j u RIT f"), ["-5000", "1", str(self.HZ1)])

    def test_keying_outlasts_rigctl(self):
        self.rigctl(f"F {self.HZ1} T 1")
        self.assertEqual(self.rigctl("t"), ["1"])
        self.assertTrue(self.shackd.state(self.name)["ptt"])
        self.rigctl("T 0")
        self.assertEqual(self.rigctl("t"), ["0"])

    def test_vfo_mode(self):
        """rigctl drops its --vfo until it has told the server, as it does with rigctld."""
        self.rigctl(f"--vfo set_vfo_opt 1 F VFOB {self.HZ2} F VFOA {self.HZ1}")
        self.assertEqual(self.rigctl("--vfo set_vfo_opt 1 f VFOB f VFOA"),
                         [str(self.HZ2), str(self.HZ1)])
        self.wait_for_state(vfo="A", hz=self.HZ1)

    def test_netcat_gets_its_answer(self):
        def netcat(text):
            return harness.run("nc", "-N", HOST, self.port, input=text).stdout

        self.assertEqual(netcat(f"F {self.HZ1}\n"), "RPRT 0\n")
        self.wait_for_state(hz=self.HZ1)
        self.assertEqual(netcat("f\n"), f"{self.HZ1}\n")
        self.assertEqual(netcat(f"F {self.HZ2}\nf\n"), f"RPRT 0\n{self.HZ2}\n")


class Stock(Checks, harness.TestCase):
    RADIO, HZ1, HZ2, MODE = harness.STOCK, 14074000, 14076500, "CW"


class Ftplus(Checks, harness.TestCase):
    RADIO, HZ1, HZ2, MODE = harness.FTPLUS, 7074000, 7076500, "CW"


class Ic255a(Checks, harness.TestCase):
    RADIO, HZ1, HZ2, MODE = harness.IC255A, 145625000, 145025000, "FM"


class Refusals(harness.TestCase):
    def test_rigctl_shows_that_a_radio_is_offline(self):
        absent = harness.radio("hf", "ft757gx", device=self.folder / "absent", ptt="rts")
        port = self.start_daemon(self.config(absent)).ports["hf"]
        for commands in ("F 7074000", "T 1", "V VFOB F 7074000"):
            with self.subTest(commands):
                result = harness.run("rigctl", "-m", 2, "-r", f"{HOST}:{port}", *commands.split())
                self.assertIn("timed out", result.stdout + result.stderr)
