"""shackd as a program: its options, its log, its ports and its stored state."""

import socket

import harness


def shackd(*arguments):
    return harness.run(harness.program("shackd"), *arguments)


class Options(harness.TestCase):
    def test_help_names_every_option(self):
        result = shackd("--help")
        self.assertEqual(result.returncode, 0)
        for option in "-c", "--check", "--demo", "--safe", "--version":
            self.assertIn(option, result.stdout)

    def test_version(self):
        result = shackd("--version")
        self.assertEqual(result.returncode, 0)
        self.assertRegex(result.stdout, r"^shackd \d+\.\d+\.\d+")

    def test_an_unknown_option_is_named(self):
        result = shackd("--loud")
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("--loud", result.stderr)

    def test_a_slip_gets_a_suggestion(self):
        for word in "--chek", "check":
            result = shackd(word)
            self.assertEqual(result.returncode, 2)
            self.assertIn("did you mean --check?", result.stderr)

    def test_help_goes_with_any_task(self):
        self.assertIn("Usage:", shackd("--setup", "--help").stdout)

    def test_a_missing_file_is_named(self):
        result = shackd("-c", self.folder / "none.conf")
        self.assertNotEqual(result.returncode, 0)
        self.assertRegex(result.stderr, "none.conf.*No such file")

    def test_check_prints_the_settings_and_opens_nothing(self):
        config = self.config(harness.radio("hf", "ft757gx", device=self.folder / "absent"))
        with socket.create_server((harness.HOST, config.json_port)):
            result = shackd("--check", "-c", config.path)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertRegex(result.stdout, r"(?m)^tx_timeout = 180")
        self.assertFalse(config.state_dir.exists())

    def test_a_bad_line_is_named_with_its_file_and_number(self):
        config = self.config(harness.STOCK + "tx_timeout = soon\n")
        line = len(config.path.read_text().splitlines())
        for options in ["--check"], []:
            result = shackd(*options, "-c", config.path)
            self.assertNotEqual(result.returncode, 0)
            self.assertRegex(result.stderr, f"{config.path}:{line}: .*tx_timeout")

    def test_safe_fails_if_it_cannot_reach_a_radio(self):
        config = self.config(harness.radio("hf", "ft757gx", cat="kenwood", ptt="cat",
                                           device=self.folder / "absent"))
        result = shackd("--safe", "-c", config.path)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("absent", result.stderr)


class Ports(harness.TestCase):
    def test_a_port_in_use_stops_the_start_and_is_named(self):
        config = self.config(harness.STOCK)
        for port in config.json_port, config.ports["hf"]:
            with socket.create_server((harness.HOST, port)):
                result = shackd("-c", config.path)
            self.assertNotEqual(result.returncode, 0)
            self.assertRegex(result.stderr, f"{port}.*in use")
            self.assertNotRegex(result.stderr, r"\bready\b")

    def test_a_second_start_leaves_the_first_daemon_alone(self):
        first = self.daemon(harness.FTPLUS)
        first.json().call("set_ptt", on=True)
        self.assertNotEqual(shackd("-c", first.config.path).returncode, 0)
        self.assertTrue(first.state()["ptt"])

    def test_an_absent_radio_does_not_stop_the_others(self):
        absent = harness.radio("old", "ft757gx", device=self.folder / "absent")
        daemon = self.start_daemon(self.config(absent + harness.FTPLUS))
        daemon.wait_for_state("hf", online=True)
        self.assertEqual(daemon.json().call("set_freq", radio="hf", hz=7030000)["hz"], 7030000)
        self.assertFalse(daemon.state("old")["online"])


class Log(harness.TestCase):
    def tune_and_key(self, **settings):
        daemon = self.daemon(harness.STOCK, **settings)
        client = daemon.json()
        client.call("set_freq", hz=14023450)
        client.call("set_ptt", on=True)
        daemon.stop()
        return daemon

    def test_trace_shows_each_byte_and_line_change(self):
        trace = [x for x in self.tune_and_key(log_level="trace").lines if "trace:" in x]
        self.assertRegex("\n".join(trace), r"(?is)\b45\b.*\b23\b.*\b40\b.*\b01\b.*\b0A\b.*ptt")

    def test_every_line_has_a_level_and_the_default_hides_the_trace(self):
        daemon = self.tune_and_key()
        self.assertIn("keyed", daemon.log)
        for line in daemon.lines:
            self.assertRegex(line, r"\b(info|warning): ")


class StoredState(harness.TestCase):
    def restart(self, daemon):
        daemon.stop()
        daemon = self.start_daemon(daemon.config)
        daemon.wait_until_online()
        return daemon

    def test_the_dial_outlasts_a_restart_and_the_key_does_not(self):
        daemon = self.daemon(harness.STOCK)
        client = daemon.rigctld()
        for command in "F 7030000", "M CW 0", "S 1 VFOB", "I 7032000", "J 120", "T 1":
            client.set(command)
        daemon = self.restart(daemon)
        daemon.wait_for_state(hz=7030000, mode="CW", split=True, ptt=False, assumed=True)
        self.assertEqual(daemon.rigctld().ask_lines("i j", 2), ["7032000", "120"])
        self.assertEqual(daemon.rigctld().ask("T 1"), "RPRT -9")  # the real dial may have moved

    def test_damaged_state_is_reported_and_replaced(self):
        daemon = self.daemon(harness.STOCK)
        start_hz = daemon.state()["hz"]
        daemon.json().call("set_freq", hz=7030000)
        daemon.stop()
        for path in daemon.config.state_dir.iterdir():
            path.write_bytes(path.read_bytes()[:20] + b"\xff")
        daemon = self.restart(daemon)
        daemon.wait_for_line("warning: ")
        self.assertEqual(daemon.state()["hz"], start_hz)
        daemon.json().call("set_freq", hz=3560000)
        self.assertEqual(self.restart(daemon).state()["hz"], 3560000)

    def test_a_state_dir_that_cannot_be_made_is_not_fatal(self):
        (self.folder / "file").touch()
        daemon = self.daemon(harness.STOCK, state_dir=self.folder / "file" / "state")
        self.assertEqual(daemon.json().call("set_freq", hz=7030000)["hz"], 7030000)
        daemon.wait_for_line("(warning|error): .*file/state")
