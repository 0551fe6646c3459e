"""Patterns with real processes: shackctl, a rubidium behind a pseudo-terminal, and crashes."""

import json

import harness

RAMP = harness.ROOT / "conf/patterns/ramp.scp"
BEACON = {"beacon_script": RAMP, "beacon_freq": "10.14M"}


def shackctl(*words):
    return harness.run(harness.program("shackctl"), *words)


class WithoutDaemon(harness.TestCase):
    def test_a_dry_run_draws_and_measures(self):
        script = self.folder / "DOS.SCP"
        script.write_bytes("2\r\n0,5\r\n\r\n88x?9q\r\n\x1a".encode("utf-16"))
        output = shackctl("pattern", "rb", script, "--dry-run").stdout
        for words in "0.5 Hz |   #\n", "0 Hz |##\n", "Length: 8 s, once", "Ignored: ?":
            self.assertIn(words, output)

    def test_the_examples_have_nothing_to_ignore(self):
        for script in RAMP.parent.glob("*.scp"):
            self.assertIn("Ignored: nothing", shackctl("pattern", "--dry-run", script).stdout)

    def test_an_export_reads_back_the_same(self):
        script = self.folder / "out.scp"
        made = shackctl("--json", "beacon", "dfcw", "CQ", "DX", "--dry-run", "--export", script)
        read = shackctl("--json", "pattern", "--dry-run", script)
        self.assertEqual(json.loads(made.stdout)["steps"], json.loads(read.stdout)["steps"])

    def test_check_names_the_line_of_a_bad_beacon(self):
        config = self.config(harness.radio("rb", "fe5680a", simulate="yes", beacon="qrss",
                                           beacon_text="E"))
        result = harness.run(harness.program("shackd"), "--check", "-c", config.path)
        self.assertRegex(result.stderr, r"shackd.conf:\d+: .*beacon_freq")

    def test_a_configured_frequency_in_mhz_or_khz_needs_its_unit(self):
        config = self.config(harness.radio("rb", "fe5680a", simulate="yes", beacon_script=RAMP,
                                           beacon_freq="10140"))
        result = harness.run(harness.program("shackd"), "--check", "-c", config.path)
        self.assertIn("beacon_freq: 10140 needs a unit", result.stderr)

    def test_a_wspr_band_has_several_names(self):
        for band, hz in ("30", 10140200), ("2200m", 137500), ("2190m", 137500):
            made = shackctl("--json", "wspr", "N0CAL", "FN42", "23", "--dry-run", "--band", band)
            self.assertEqual(json.loads(made.stdout)["hz"], hz)


class WithUnit(harness.TestCase):
    def rubidium(self, **settings):
        return harness.radio("rb", "fe5680a", device=self.folder / "unit", **settings)

    def plug_in(self):
        return self.simulator("fe5680a", "--link", self.folder / "unit")

    def control(self, daemon, *words):
        result = shackctl("-H", f"{harness.HOST}:{daemon.json_port}", *words)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def wait_for_tone(self, unit):
        harness.wait_for("a tone", lambda: abs(unit.view().get("freq", 0) - 10140000) < 10)

    def make_safe(self, daemon):
        result = harness.run(harness.program("shackd"), "--safe", "-c", daemon.config.path)
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_safe_silences_a_crashed_pattern_but_not_a_steady_output(self):
        unit = self.plug_in()
        daemon = self.daemon(self.rubidium())
        self.assertIn("pass 1", self.control(daemon, "pattern", RAMP, "--freq", "10.14M"))
        harness.wait_for("the marker", (daemon.config.state_dir / "rb.pattern.json").exists)
        self.wait_for_tone(unit)
        daemon.kill()
        self.make_safe(daemon)
        unit.wait_for_view(freq=0)

        daemon = self.start_daemon(daemon.config)
        daemon.wait_until_online()
        self.control(daemon, "freq", "10.14M")
        daemon.kill()
        self.make_safe(daemon)
        self.assertAlmostEqual(self.start_daemon(daemon.config).state("rb")["output_hz"], 10140000,
                               delta=1)

    def test_safe_fails_if_it_cannot_reach_a_beacon(self):
        config = self.config(self.rubidium(**BEACON))
        result = harness.run(harness.program("shackd"), "--safe", "-c", config.path)
        self.assertEqual(result.returncode, 1)
        self.assertIn("could not be silenced", result.stderr)

    def test_a_configured_beacon_waits_for_its_unit_and_ends_at_exit(self):
        daemon = self.start_daemon(self.config(self.rubidium(**BEACON)))
        self.assertIn("waiting: the unit is offline", self.control(daemon, "pattern"))
        unit = self.plug_in()
        self.wait_for_tone(unit)
        self.assertIn("waiting", self.control(daemon, "wspr", "K1ABC", "FN42", "5W", "--band=20m"))
        self.assertIn("hell HI", self.control(daemon, "beacon", "rb", "hell", "HI"))
        self.control(daemon, "stop")
        self.assertIn("no pattern", self.control(daemon, "pattern", "rb"))
        unit.wait_for_view(freq=0)
        self.control(daemon, "beacon", "configured")
        self.wait_for_tone(unit)
        daemon.stop()
        unit.wait_for_view(freq=0)


if __name__ == "__main__":
    harness.main()
