"""What shackd tells systemd, and the unit as systemd's own tools judge it.

tests/package/machine runs the unit under a real systemd.
"""

import os
import re
import shutil
import signal
import socket
import subprocess
import unittest
import xml.etree.ElementTree

import harness

FOLDER = harness.ROOT / "systemd"


class Notifications(harness.TestCase):
    def start(self, abstract=False, **environment):
        name = f"{'@' * abstract}{self.folder}/notify"
        self.inbox = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(self.inbox.close)
        self.inbox.bind(re.sub("^@", "\0", name))
        self.inbox.settimeout(harness.PATIENCE)
        self.settings = self.config(harness.IC255A)
        return self.adopt(harness.Process(
            harness.program("shackd"), "-c", self.settings.path,
            env={**os.environ, "NOTIFY_SOCKET": name, **environment}))

    def message(self):
        return dict(line.split("=", 1) for line in self.inbox.recv(4096).decode().splitlines())

    def test_start_reloads_and_stop(self):
        daemon = self.start()
        self.assertIn("READY", self.message())
        harness.Connection(self.settings.json_port).close()
        for addition, status in [("tx_timeout = 60\n", "new"), ("nonsense = 1\n", "old")]:
            self.settings.path.write_text(self.settings.path.read_text() + addition)
            daemon.popen.send_signal(signal.SIGHUP)
            self.assertLessEqual({"RELOADING", "MONOTONIC_USEC"}, self.message().keys())
            ready = self.message()
            self.assertEqual(ready["READY"], "1")
            self.assertIn(f"{status} settings", ready["STATUS"])
        daemon.stop()
        self.assertIn("STOPPING", self.message())

    def test_signs_of_life_go_on_and_a_full_queue_loses_no_news(self):
        daemon = self.start(abstract=True, WATCHDOG_USEC="3000")
        daemon.wait_for_line("ready")
        while "READY" not in self.message():
            pass
        for _ in range(20):
            self.assertEqual(self.message(), {"WATCHDOG": "1"})
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as other:
            other.setblocking(False)
            with self.assertRaises(BlockingIOError):
                while True:
                    other.sendto(b"X=1", self.inbox.getsockname())
            daemon.popen.send_signal(signal.SIGHUP)
            daemon.wait_for_line("reading .* again")
        while "READY" not in self.message():
            pass

    def test_the_watchdog_of_another_process_is_not_fed(self):
        daemon = self.start(WATCHDOG_USEC="3", WATCHDOG_PID=str(os.getpid()))
        self.assertIn("READY", self.message())
        daemon.stop()
        self.assertIn("STOPPING", self.message())


class Journal(harness.TestCase):
    def log_of(self, stream):
        """What --safe logs about a radio that is absent, with JOURNAL_STREAM naming `stream`."""
        absent = harness.radio("hf", "ft757gx", device=self.folder / "absent", ptt="rts")
        config = self.config(absent + harness.IC255A)
        with open(self.folder / "log", "w") as log:
            status = stream.stat()
            subprocess.run([harness.program("shackd"), "--safe", "-c", config.path], stderr=log,
                           env={**os.environ, "JOURNAL_STREAM": f"{status.st_dev}:{status.st_ino}"},
                           timeout=harness.PATIENCE)
        return (self.folder / "log").read_text()

    def test_lines_carry_their_priority(self):
        log = self.log_of(self.folder / "log")
        self.assertRegex(log, "(?m)^<3>radio hf: the unkey is not confirmed")
        self.assertRegex(log, "(?m)^<6>radio vhf: unkeyed")

    def test_but_not_where_the_log_goes_elsewhere(self):
        self.assertRegex(self.log_of(self.folder), r"(?m)^[\d:.]+ info: radio vhf: unkeyed")


@unittest.skipUnless(shutil.which("systemd-analyze"), "needs systemd-analyze")
class Unit(harness.TestCase):
    def analyze(self, *arguments):
        unit = self.folder / "shackd.service"
        unit.write_text((FOLDER / "shackd.service.in").read_text().replace(
            "@bindir@", os.path.dirname(harness.program("shackd"))))
        result = harness.run("systemd-analyze", *arguments, unit)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def test_is_valid(self):
        self.analyze("verify", "--man=no", "--recursive-errors=no")

    def test_exposure_is_at_most_2_5(self):
        self.analyze("security", "--offline=true", "--threshold=25")


class Avahi(unittest.TestCase):
    def test_announces_the_usual_ports(self):
        settings = harness.run(harness.program("shackd"), "--demo", "--check").stdout
        ports = xml.etree.ElementTree.parse(FOLDER / "shackd.avahi.xml").iter("port")
        self.assertEqual({port.text for port in ports},
                         set(re.findall(r"(?m)^(?:json|web)_port = (\d+)", settings)))
