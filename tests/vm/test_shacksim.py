"""shacksim as a program: its options, its link, its controls and its pseudo-terminal."""

import os
import select
import signal
import termios

import harness

KENWOOD = ("ft757gx", "--cpu", "1.6", "--cat=kenwood", "--baud", "9600")


class Shacksim(harness.TestCase):
    def setUp(self):
        self.link = self.folder / "radio"

    def shacksim(self, *arguments):
        return harness.run(harness.program("shacksim"), *arguments)

    def open_port(self):
        port = os.fdopen(os.open(self.link, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)
        self.addCleanup(port.close)
        return port

    def ask(self, command):
        reply = b""
        with self.open_port() as port:
            port.write(command)
            while not reply.endswith(b";"):
                self.assertTrue(select.select([port], [], [], harness.PATIENCE)[0])
                reply += port.read(1)
        return reply

    def test_answers_each_program_that_opens_the_link(self):
        radio = self.simulator(*KENWOOD, "--link", self.link)
        self.assertEqual(self.ask(b"FA;"), b"FA00014074000;")
        radio.control("dial 7030000")
        self.assertEqual(radio.view()["freq"], 7030000)
        self.assertEqual(self.ask(b"FA;"), b"FA00007030000;")
        radio.stop(signal.SIGINT)
        self.assertFalse(self.link.is_symlink())

    def test_the_wrong_rate_is_noise(self):
        radio = self.simulator(*KENWOOD, "--link", self.link)
        port = self.open_port()
        modes = termios.tcgetattr(port)
        modes[4] = modes[5] = termios.B4800
        termios.tcsetattr(port, termios.TCSANOW, modes)
        port.write(b"FA00007030000;" * 20)
        harness.wait_for("a violation", lambda: radio.view().get("violations"))
        self.assertEqual(radio.view()["freq"], 14074000)

    def test_a_bad_control_is_refused_and_the_end_of_input_is_not_the_end(self):
        radio = self.simulator(*KENWOOD, "--link", self.link)
        radio.type("explode")
        radio.wait_for_line('^error: .*"explode".* dial')
        radio.type("x" * 5000)
        radio.wait_for_line("^error: .*at most")
        radio.popen.stdin.write("dial 3573000")
        radio.popen.stdin.close()
        radio.wait_for_view(freq=3573000)
        self.assertEqual(self.ask(b"FA;"), b"FA00003573000;")

    def test_a_link_is_taken_over_and_then_left_to_its_new_owner(self):
        first = self.simulator(*KENWOOD, "--link", self.link)
        second = harness.Simulator(*KENWOOD, "--freq", "7030k", "--link", self.link)
        self.adopt(second).wait_for_line("ready")
        first.stop()
        self.assertEqual(self.ask(b"FA;"), b"FA00007030000;")

    def test_a_file_is_never_replaced(self):
        self.link.write_text("precious")
        result = self.shacksim("ft757gx", "--link", self.link)
        self.assertEqual(result.returncode, 1)
        self.assertIn("exists", result.stderr)
        self.assertEqual(self.link.read_text(), "precious")

    def test_takes_the_path_and_the_settings_from_a_configuration(self):
        config = self.config(harness.radio("hf", "ft757gx", cat="kenwood", device=self.link) +
                             harness.radio("spare", "ft757gx", simulate="yes"))
        self.assertIn("--radio", self.shacksim("ft757gx", "-c", config.path).stderr)
        self.assertIn("simulate", self.shacksim("-c", config.path, "--radio", "spare").stderr)
        self.simulator("-c", config.path, "--radio", "hf")
        self.assertEqual(self.ask(b"FA;"), b"FA00014074000;")

    def test_mistakes_are_explained(self):
        for arguments, cause in [((), "name a model"), (("ft1000",), "ft1000"),
                                 (("ft757gx", "--colour", "red"), "--colour"),
                                 (("ft757gx", "--cpu", "z80"), "stock"),
                                 (("ft757gx", "--link"), "needs a value"),
                                 (("ic255a",), "-c FILE")]:
            result = self.shacksim(*arguments)
            self.assertEqual(result.returncode, 2, arguments)
            self.assertIn(cause, result.stderr)

    def test_help_comes_from_the_tables(self):
        self.assertIn("ic255a", self.shacksim("--help").stdout)
        self.assertRegex(self.shacksim("FT-757GX", "--help").stdout, "(?s)--cpu.*dial HZ.*noise")
