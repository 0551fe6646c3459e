"""shackd --setup, answered as a user would."""

import os
import re
import shlex
import signal

import harness


class Setup(harness.TestCase):
    def setUp(self):
        self.path = self.folder / "my shack" / "shackd.conf"
        self.link = self.folder / "radio"
        self.env = {**os.environ, "HOME": str(self.folder), "XDG_CONFIG_HOME": "",
                    "STATE_DIRECTORY": str(self.folder / "state")}

    def setup(self, *answers, options=(), status=0):
        """All that setup says to these answers, as one line."""
        result = harness.run(harness.program("shackd"), "--setup", "-c", self.path, *options,
                             input="".join(f"{x}\n" for x in answers), env=self.env)
        self.assertEqual(result.returncode, status, result.stderr)
        self.commands = [shlex.split(x) for x in re.findall(r"(?m)^    (/.* -c .*)", result.stderr)]
        return " ".join(result.stderr.split())

    def settings(self):
        result = harness.run(harness.program("shackd"), "--check", "-c", self.path)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout.splitlines()

    def start(self, command):
        process = self.adopt(harness.Process(*command, env=self.env))
        process.wait_for_line(r"\bready\b")
        return process

    def test_the_commands_that_it_prints_lead_to_a_radio_that_hamlib_tunes_and_keys(self):
        port = harness.free_port()
        said = self.setup("FT-757GX", "hf", "shacksim", "kenwood", "", "", "no", "1",
                          "no", port, harness.free_port(), "off")
        self.assertIn(f"Hamlib NET rigctl Network Server localhost:{port} PTT Method CAT", said)
        simulator, daemon, doctor = self.commands
        radio = self.start(simulator)
        self.start(daemon).wait_for_line("online")
        harness.run("rigctl", "-m", 2, "-r", f"{harness.HOST}:{port}", "F", 7074000, "T", 1, "T", 0)
        radio.wait_for_line("freq=7074000 ptt=0 keyings=1 .* violations=0")
        result = harness.run(*doctor, env=self.env)
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertIn("the daemon has it online", result.stdout)

    def test_a_typed_path_is_taken_and_the_stock_radio_is_sent_nothing(self):
        radio = self.simulator("ft757gx", "--link", self.link)
        said = self.setup("ft757gx", "", self.link, "", "", "", "", "", options=["--search"])
        self.assertIn("PTT Method VOX", said)
        self.assertIn(f"device = {self.link}", self.settings())
        self.assertEqual(radio.view()["violations"], 0)

    def test_a_search_corrects_the_baud_rate_but_only_when_allowed(self):
        self.simulator("ft757gx", "--link", self.link, "--cpu", "1.6", "--baud", 9600)
        radio = ["ft757gx", "hf", self.link, "kenwood", "4800", "cat"]
        self.assertIn("was not probed", self.setup(*radio, "", "", ""))
        self.setup("yes", *radio, "yes", "", "", "", options=["--search"])
        self.assertIn("baud = 9600", self.settings())

    def test_proposed_pins_suit_the_manual_and_each_other(self):
        self.setup("ic255a", "vhf", "header", *[""] * 8, "yes",
                   "fs5000", "spy", "header", "", "none", "GPIO25 18 9 10", "", "5", "no", "",
                   "", "")
        settings = self.settings()
        for line in ("ptt_line = GPIO17", "data_in = !GPIO16 !GPIO19 !GPIO20 !GPIO21",
                     "fc = GPIO11", "rigctld_port = 4534"):
            self.assertIn(line, settings)

    def test_every_model_can_be_set_up(self):
        self.setup("ft757gx", "", "simulate", "", "y", "ic255a", "", "simulate", "y",
                   "fs5000", "", "simulate", "", "y", "fe5650a", "", "simulate", "y",
                   "rigctld", "", "", harness.free_port(), "", "", "", "")
        self.assertEqual(sum(x.startswith("[radio") for x in self.settings()), 5)

    def test_each_slip_is_explained_and_asked_again(self):
        said = self.setup("ft575gx", "99", "1", "my radio", "\x1b[A", "x" * 500, "hf",
                          "COM3", self.folder, self.link, "maybe", "y", "kenwod", "kenwood",
                          "9601", "9600", "gpoi", "gpio", "header", "GPIO4", "no", "17 18", "17",
                          "yes", "GPIO17", *[""] * 5, "no", "4", "2", "")
        for part in ("Did you mean ft757gx?", "A name is", "control character", "at most 399",
                     "not a serial port", "Answer yes or no", "Did you mean gpio?",
                     "while the Pi starts", "takes 1 pin", "taken by ptt_line"):
            self.assertIn(part, said)
        self.assertLessEqual({"baud = 9600", "ptt_line = 17", "region = 2"}, set(self.settings()))

    def test_an_old_file_is_replaced_only_by_leave_and_is_kept(self):
        radio = ["ic255a", "", "simulate", "", "", ""]
        self.path.parent.mkdir()
        self.path.write_text("old")
        self.path.chmod(0o640)
        self.setup("", self.folder / "other.conf", *radio)
        self.assertEqual(self.path.read_text(), "old")
        self.setup("yes", *radio)
        self.setup("yes", *radio)
        self.assertEqual(self.path.with_suffix(".conf.old-1").read_text(), "old")
        self.assertEqual(self.path.stat().st_mode & 0o777, 0o640)
        self.assertIn("model = ic255a", self.settings())

    def test_the_end_of_input_and_ctrl_c_write_nothing(self):
        answers = ["ic255a", "", "header", *[""] * 11]
        for count in range(len(answers)):
            self.assertIn("Nothing was written", self.setup(*answers[:count], status=1))
        setup = self.adopt(harness.Process(harness.program("shackd"), "--setup", "-c", self.path))
        setup.wait_for_line("Which radio")
        setup.popen.send_signal(signal.SIGINT)
        self.assertEqual(setup.wait(), 130)
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    harness.main()
