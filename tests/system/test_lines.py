"""shackctl lines and trace, against a simulator."""

import re
import signal

import harness

RADIO = harness.radio("vhf", "ic255a", simulate="yes", allow_set_lines="yes")


def rises(vcd, name):
    code = re.search(rf"\$var wire 1 (\S) {name} \$end", vcd)[1]
    return vcd.splitlines().count(f"1{code}")


class Lines(harness.TestCase):
    def setUp(self):
        self.shackd = self.daemon(RADIO)
        self.ctl = [harness.program("shackctl"), "-H", f"{harness.HOST}:{self.shackd.json_port}"]

    def test_a_line_is_shown_and_set_but_not_one_that_keys(self):
        self.assertRegex(harness.run(*self.ctl, "lines").stdout, r"(?m)^dcd +in +off")
        self.assertEqual(harness.run(*self.ctl, "lines", "data_out2", "off").returncode, 0)
        refused = harness.run(*self.ctl, "lines", "ptt_line", "on")
        self.assertEqual(refused.returncode, 1)
        self.assertIn("shackctl ptt", refused.stderr)

    def test_a_trace_is_saved_at_ctrl_c(self):
        path = self.folder / "lines.vcd"
        tracer = self.adopt(harness.Process(*self.ctl, "trace", path))
        tracer.wait_for_line("recording")
        client = self.shackd.json()
        client.call("set_freq", hz=145500000)
        client.call("set_ptt", on=True)
        client.call("set_ptt", on=False)
        tracer.stop(signal.SIGINT)
        vcd = path.read_text()
        self.assertEqual(rises(vcd, "ptt_line"), 1)
        self.assertGreater(rises(vcd, "data_out_0"), 0)
        times = [int(time) for time in re.findall(r"(?m)^#(\d+)$", vcd)]
        self.assertEqual(times, sorted(set(times)))

    def test_a_timed_trace_ends_by_itself_and_a_bad_path_fails_first(self):
        timed = harness.run(*self.ctl, "trace", "-", "--seconds", "0.1")
        self.assertEqual(timed.returncode, 0)
        self.assertIn("$enddefinitions", timed.stdout)
        self.assertIn("cannot write", harness.run(*self.ctl, "trace", self.folder / "a/b").stderr)


if __name__ == "__main__":
    harness.main()
