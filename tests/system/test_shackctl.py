"""shackctl against the real daemon."""

import json
import os
import re
import signal
import socket

import harness

REFUSED, USAGE, OFFLINE, UNREACHABLE, CUT_SHORT = range(1, 6)


class Case(harness.TestCase):
    port = None

    def start(self, radios):
        self.shackd = self.daemon(radios)
        self.port = self.shackd.json_port

    def command(self, line):
        return [harness.program("shackctl"), "-H", f"{harness.HOST}:{self.port}", *line.split()]

    def ctl(self, line, status=0):
        """What shackctl prints: its output if it succeeds, and otherwise its complaint."""
        result = harness.run(*self.command(line))
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return (result.stderr if status else result.stdout).strip()

    def background(self, line):
        return self.adopt(harness.Process(*self.command(line)))


class Tuning(Case):
    def setUp(self):
        self.start(harness.FTPLUS + harness.IC255A)

    def test_frequencies_as_people_type_them(self):
        for typed, hz in [("14.074M", 14074000), ("7,030 MHz", 7030000), ("+1k", 7031000),
                          ("-500", 7030500), ("3573", 3573000), ("21.074", 21074000)]:
            self.ctl(f"freq hf {typed}")
            self.assertEqual(self.shackd.state()["hz"], hz, typed)
        self.assertEqual(self.ctl("freq hf"), "21.074 MHz")

    def test_a_bad_frequency_changes_nothing(self):
        before = self.shackd.state("vhf")["hz"]
        self.assertIn("ambiguous", self.ctl("freq vhf 145,500 kHz", USAGE))
        self.assertIn("143.800", self.ctl("freq vhf 7M", REFUSED))
        self.assertIn("hf, vhf", self.ctl("freq 145.5M", USAGE))
        self.assertEqual(self.shackd.state("vhf")["hz"], before)

    def test_status_shows_what_was_set(self):
        self.ctl("freq hf B 14.025M")
        self.assertEqual(self.ctl("vfo hf b"), "B")
        self.assertEqual(self.ctl("mode hf cw"), "CW")
        self.assertEqual(self.ctl("split hf +2k"), "on, transmitting on VFO A at 14.027 MHz")
        self.assertEqual(self.ctl("rit hf -120"), "-120 Hz")
        self.assertEqual(self.ctl("xit hf"), "off")
        self.assertRegex(self.ctl("status"), r"\nhf +14.025 MHz +CW +B +receiving +split.*RIT -120")
        states = json.loads(self.ctl("status --json"))
        self.assertEqual([state["radio"] for state in states], ["hf", "vhf"])
        self.assertEqual(self.ctl("split hf off"), "off")

    def test_watch_follows_other_clients(self):
        watch = self.background("watch")
        watch.wait_for_line(r"Z  vhf")
        self.shackd.rigctld().set("F 10136000")
        watch.wait_for_line(r"hf  10\.136 MHz")
        watch.stop(signal.SIGINT)

    def test_abilities_and_calls(self):
        self.assertIn("143.800 to 148.195 MHz", self.ctl("radios vhf"))
        self.assertEqual(json.loads(self.ctl('call get_state {"radio":"vhf"}'))["radio"], "vhf")
        self.ctl("call no_such_method", USAGE)


class Functions(Case):
    def test_a_models_own_functions_are_listed_and_run(self):
        self.start(harness.STOCK)
        functions = json.loads(self.ctl("function --json"))
        listing = self.ctl("function")
        for function in functions:
            self.assertIn(function["name"], listing)
        plain = next(each for each in functions if not each["args"] and not each["warning"])
        self.assertEqual(self.ctl(f"function {plain['name']}"), "done")
        self.assertIn("did you mean", self.ctl(f"function {plain['name']}x", USAGE))


class Keying(Case):
    def hold(self, settings=""):
        self.start(harness.IC255A + settings)
        self.ctl("freq 145.5")
        holder = self.background("ptt on")
        holder.wait_for_line("is transmitting on 145.500 MHz")
        return holder

    def test_a_signal_lets_go_even_where_a_disconnection_would_not(self):
        for how in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP:
            holder = self.hold("on_disconnect = hold\n")
            self.assertEqual(self.ctl("ptt"), "on")
            holder.stop(how)
            self.assertFalse(self.shackd.state("vhf")["ptt"])
            self.shackd.stop()

    def test_a_killed_holder_leaves_the_radio_in_receive(self):
        self.hold().kill()
        self.shackd.wait_for_state("vhf", ptt=False)

    def test_a_second_holder_is_refused_and_stop_ends_the_first(self):
        holder = self.hold()
        self.ctl("ptt on", REFUSED)
        self.assertTrue(self.shackd.state("vhf")["ptt"])
        self.ctl("stop")
        self.assertEqual(holder.wait(), CUT_SHORT)
        self.assertFalse(self.shackd.state("vhf")["ptt"])

    def test_the_time_out_is_reported(self):
        holder = self.hold("tx_timeout = 1.5\n")
        self.assertEqual(holder.wait(), CUT_SHORT)
        self.assertRegex(holder.log, "has ended: .*time")


class Trouble(Case):
    def test_an_offline_radio(self):
        radio = harness.radio("hf", "ft757gx", device=self.folder / "unplugged")
        self.port = self.start_daemon(self.config(radio)).json_port
        harness.wait_for("the cause", lambda: "unplugged" in self.ctl("status"))
        self.assertIn("unplugged", self.ctl("freq", OFFLINE))
        self.ctl("freq 7.03M", OFFLINE)
        self.ctl("status hf", OFFLINE)

    def test_no_daemon(self):
        port = harness.free_port()
        result = harness.run(harness.program("shackctl"), "status",
                             env={**os.environ, "SHACKD_HOST": f"{harness.HOST}:{port}"})
        self.assertEqual(result.returncode, UNREACHABLE)
        self.assertIn(f":{port}: Connection refused", result.stderr)

    def test_a_silent_daemon(self):
        with socket.create_server((harness.HOST, 0)) as server:
            self.port = server.getsockname()[1]
            self.assertIn("did not answer", self.ctl("status --timeout 0.2", UNREACHABLE))

    def test_a_radio_before_the_command(self):
        self.port = harness.free_port()
        self.assertIn("as in shackctl freq hf", self.ctl("hf freq 7M", USAGE))
        self.assertIn("did you mean freq?", self.ctl("frq hf", USAGE))

    def test_a_generator_claims_no_time_out(self):
        self.start("[radio rb]\nmodel = fe5680a\nsimulate = yes\n" + harness.IC255A)
        self.assertNotIn("180 s", self.ctl("radios rb"))
        self.assertIn("180 s", self.ctl("radios vhf"))

    def test_radios_leaves_out_functions_that_cannot_run(self):
        self.start(harness.FTPLUS)
        self.assertIn("toggle_vfo", self.ctl("radios"))
        self.assertNotIn("toggle_split", self.ctl("radios"))

    def test_every_command_has_help_and_is_documented(self):
        self.port = harness.free_port()
        manual = (harness.ROOT / "docs/shackctl.md").read_text()
        names = re.findall(r"(?m)^  ([a-z]+)  ", self.ctl("--help"))
        self.assertIn("freq", names)
        for name in names:
            self.assertRegex(self.ctl(f"{name} --help"), rf"^Usage: shackctl {name}( \S.*)?\n")
            self.assertIn(f"`{name} ", manual)
        self.assertIn("did you mean --json?", self.ctl("status --jsno", USAGE))


if __name__ == "__main__":
    harness.main()
