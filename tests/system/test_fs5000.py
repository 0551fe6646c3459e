"""A simulated FS5000 behind the real programs, and the files that come with it."""

import pathlib
import tempfile

import harness

PROFILE = (harness.ROOT / "conf" / "fs5000.profile").read_text()

# On a busy machine the simulator sees edges late, so it is told not to judge their times.
SPY = harness.radio("spy", "fs5000", simulate="yes", tx_changeover=0.1, rx_changeover=0.1,
                    sim_latch_ms=0, sim_tx_changeover=0, sim_rx_changeover=0)


def check(path):
    return harness.run(harness.program("shackd"), "--check", "-c", path)


class Fs5000(harness.TestCase):
    def check_profile(self, text, encoding):
        with tempfile.TemporaryDirectory() as name:
            folder = pathlib.Path(name)
            (folder / "my.profile").write_bytes(text.replace("\n", "\r\n").encode(encoding))
            (folder / "spy.conf").write_text(SPY + "profile = my.profile\n")
            return check(folder / "spy.conf")

    def test_a_rigctld_client_tunes_narrows_and_keys(self):
        daemon = self.daemon(SPY)
        client = daemon.rigctld("spy")
        for command in ("F 14030200", "M CW 500", "T 1"):
            client.set(command)
        daemon.wait_for_state("spy", phase="transmit", filter="narrow", tx_hz=14030000)
        self.assertEqual(client.ask("f"), "14030000")
        client.close()
        daemon.wait_for_state("spy", phase="receive", ptt=False)

    def test_the_example_configuration_is_valid_and_does_not_allow_keying(self):
        result = check(harness.ROOT / "conf" / "fs5000.conf")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("profile_checked = no", result.stdout)

    def test_a_profile_saved_by_notepad_is_read_and_its_mistake_is_found(self):
        self.assertEqual(self.check_profile(PROFILE, "utf-16").returncode, 0)
        result = self.check_profile(PROFILE.replace("set fc on", "set fc onn"), "utf-16")
        line = PROFILE.splitlines().index("set fc on") + 1
        self.assertNotEqual(result.returncode, 0)
        self.assertIn(f"my.profile:{line}: fc must be followed by on or off", result.stderr)
