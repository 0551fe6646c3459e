"""shackctl doctor, against shacksim behind a pseudo-terminal."""

import json
import os
import pty
import shutil

import harness

NOBODY = 65534


class Doctor(harness.TestCase):
    def setUp(self):
        self.link = self.folder / "radio"
        self.configure()

    def configure(self, **settings):
        settings = {"device": self.link, "cat": "kenwood", **settings}
        self.conf = self.config(harness.radio("hf", "ft757gx", **settings))

    def radio(self, cpu="1.6", cat="yaesu", baud=4800):
        return self.simulator("ft757gx", "--link", self.link, "--cpu", cpu, "--cat", cat,
                              "--baud", baud)

    def command(self, *words):
        return [harness.program("shackctl"), "-H", f"{harness.HOST}:{self.conf.json_port}",
                "doctor", "-c", self.conf.path, *words]

    def doctor(self, *words, troubles=()):
        """The findings by check, as "message; fix"."""
        result = harness.run(*self.command("--json", *words))
        findings = json.loads(result.stdout)["findings"]
        self.assertEqual([x["check"] for x in findings if x["verdict"] == "trouble"],
                         list(troubles), result.stdout)
        self.assertEqual(result.returncode, 1 if troubles else 0)
        return {x["check"]: f"{x['message']}; {x['fix']}" for x in findings}

    def test_without_a_terminal_it_only_looks(self):
        self.configure(baud=9600)
        self.radio()
        self.assertIn("--probe", self.doctor()["not_probed"])
        port = os.open(self.link, os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, port)
        self.assertIn("4800", harness.run("stty", "speed", stdin=port).stdout)

    def test_on_a_terminal_it_says_why_and_asks(self):
        radio = self.radio()
        for answer, outcome in (("", "was not probed"), ("y", "the radio answers")):
            keyboard, terminal = pty.openpty()
            self.addCleanup(os.close, keyboard)
            self.addCleanup(os.close, terminal)
            os.write(keyboard, f"{answer}\n".encode())
            result = harness.run(*self.command(), stdin=terminal)
            self.assertIn("raises RTS and DTR", " ".join(result.stderr.split()))
            self.assertIn(outcome, result.stdout)
        radio.wait_for_view(keyings=0, tunings=0)

    def test_a_bad_or_missing_file_or_device(self):
        self.assertIn("plug it in", self.doctor(troubles=["device"])["device"])
        self.assertEqual(harness.run(*self.command("vhf")).returncode, 2)
        self.configure(baud=9601)
        self.assertRegex(self.doctor(troubles=["config"])["config"], r"conf:\d+: baud")
        self.conf.path.unlink()
        self.assertIn("--setup", self.doctor(troubles=["no_config"])["no_config"])

    def test_a_simulator_that_has_not_been_started(self):
        self.configure(device=self.folder / "shackd.conf.hf.pty")
        self.assertIn("shacksim -c", self.doctor(troubles=["device"])["device"])

    def test_a_radio_that_was_added_without_a_reload(self):
        self.conf = self.config(harness.STOCK)
        self.start_daemon(self.conf).wait_until_online()
        with self.conf.path.open("a") as file:
            file.write(harness.IC255A)
        self.assertIn("reload", self.doctor()["not_served"])

    def test_a_group_that_the_user_is_not_in(self):
        if os.geteuid() != 0:
            self.skipTest("only root can be another user")
        self.radio()
        shutil.chown(self.link, group="dialout")
        self.link.chmod(0o660)
        self.folder.chmod(0o755)
        self.conf.path.chmod(0o644)
        shackd = shutil.copy(harness.program("shackd"), self.folder)
        result = harness.run(shackd, "--doctor", "-c", self.conf.path,
                             user=NOBODY, group=NOBODY, extra_groups=[])
        self.assertEqual(result.returncode, 1)
        self.assertIn("sudo usermod -aG dialout nobody", result.stdout)

    def test_a_port_that_another_program_has_open(self):
        self.radio()
        port = os.open(self.link, os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, port)
        found = self.doctor("--probe", troubles=["port_busy"])
        self.assertIn(f"(process {os.getpid()})", found["port_busy"])

    def test_a_running_daemon_is_no_trouble_and_is_asked(self):
        radio = self.radio()
        daemon = self.start_daemon(self.conf)
        daemon.wait_until_online()
        self.assertLessEqual({"served", "online"}, self.doctor("--search").keys())
        radio.control("power off")
        daemon.wait_for_state(online=False)
        self.assertIn("does not answer", self.doctor(troubles=["offline"])["offline"])

    def test_the_wrong_baud_rate(self):
        self.radio(baud=9600)
        self.assertIn("--search", self.doctor("--probe", troubles=["no_reply"])["not_probed"])
        self.assertIn("set baud = 9600 in [radio hf]",
                      self.doctor("--search", troubles=["settings"])["settings"])

    def test_the_wrong_rate_leaves_a_1_6_its_mode(self):
        self.configure(cat="ftplus")
        self.radio(baud=9600)
        self.assertIn("set baud = 9600 in",
                      self.doctor("--search", troubles=["settings"])["settings"])

    def test_the_wrong_cat_mode(self):
        self.configure(cat="ftplus")
        self.radio("1.3", "kenwood")
        self.assertIn("set cat = kenwood in",
                      self.doctor("--search", troubles=["settings"])["settings"])

    def test_a_radio_set_up_as_stock_is_searched_only_by_name(self):
        self.configure(cat="yaesu")
        self.radio("1.3", "kenwood", 9600)
        self.assertIn("unheard", self.doctor("--search"))
        self.assertIn("set cat = kenwood and baud = 9600",
                      self.doctor("hf", "--search", troubles=["settings"])["settings"])

    def test_a_missing_reply_wire(self):
        radio = self.radio()
        radio.control("replies off")
        self.assertIn("reply wire from the FTPLUS",
                      self.doctor("--search", troubles=["no_reply"])["no_reply"])
        radio.wait_for_view(keyings=0)

    def test_ptt_on_a_line_that_is_keyed_at_boot_or_absent(self):
        self.radio()
        for pin, bad in (("GPIO4", True), ("14", True), ("!GPIO17", True), ("GPIO17", False)):
            self.configure(ptt_line=pin)
            self.assertEqual("while the Pi starts" in harness.run(*self.command()).stdout, bad, pin)
        self.configure(ptt="rts")
        self.doctor(troubles=["modem_line"])


if __name__ == "__main__":
    harness.main()
