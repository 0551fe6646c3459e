"""A daemon that crashes, hangs or is killed on the air, and faults of its disk and devices."""

import contextlib
import ctypes
import os
import pathlib
import resource
import signal
import time

import harness

PTRACE_SEIZE, PTRACE_INTERRUPT, PTRACE_DETACH = 0x4206, 0x4207, 17
STEADY_TONE = "60\n1\n8"

resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


class SafetyTest(harness.TestCase):
    def transceiver(self, cpu="1.6", **daemon):
        link = self.folder / f"cat{cpu}"
        self.radio = self.simulator("ft757gx", "--link", link, "--cpu", cpu, "--cat", "kenwood")
        self.section = harness.radio("hf", "ft757gx", cat="kenwood", device=link, ptt="cat",
                                     reply_timeout=1000)
        self.shackd = self.daemon(self.section, **daemon)

    def rubidium(self, **daemon):
        self.radio = self.simulator("fe5680a", "--link", self.folder / "rb")
        self.shackd = self.daemon(harness.radio("rb", "fe5680a", device=self.folder / "rb",
                                                reply_timeout=1000), **daemon)
        self.client = self.shackd.json()

    def key(self):
        self.shackd.json().call("set_ptt", on=True)
        self.radio.wait_for_view(ptt=1)

    def wait_for_tone(self):
        harness.wait_for("a tone", lambda: abs(self.radio.view()["freq"] - 10140000) < 10)

    def wait_for_death(self):
        self.assertNotEqual(self.shackd.popen.wait(harness.PATIENCE), 0)
        with contextlib.suppress(AssertionError):  # a sanitizer reports the signal
            self.shackd.wait()

    def crash(self, how=signal.SIGSEGV):
        self.shackd.popen.send_signal(how)
        self.wait_for_death()

    def trace(self, request):
        libc = ctypes.CDLL(None, use_errno=True)
        if libc.ptrace(request, self.shackd.popen.pid, None, None) != 0:
            self.skipTest(f"cannot use ptrace: {os.strerror(ctypes.get_errno())}")

    def hang(self):
        """Holds the thread of shackd's loop, and no other."""
        self.trace(PTRACE_SEIZE)
        self.trace(PTRACE_INTERRUPT)
        os.waitpid(self.shackd.popen.pid, 0)


class Crash(SafetyTest):
    def test_a_radio_that_was_keyed_by_cat_is_unkeyed(self):
        for cpu, how in ("1.3", signal.SIGSEGV), ("1.6", signal.SIGABRT):
            self.transceiver(cpu)
            self.key()
            self.crash(how)
            self.radio.wait_for_view(ptt=0, keyings=1, tunings=0)

    def test_so_it_is_by_a_signal_that_shackd_has_no_use_for(self):
        self.transceiver()
        self.key()
        self.crash(signal.SIGUSR1)
        self.radio.wait_for_view(ptt=0, keyings=1)

    def test_a_pattern_is_silenced(self):
        self.rubidium()
        self.client.call("start_pattern", script=STEADY_TONE, hz=10140000)
        self.wait_for_tone()
        self.crash()
        self.radio.wait_for_view(freq=0)

    def test_morse_on_the_rubidium_is_silenced(self):
        self.rubidium()
        self.client.call("set_freq", hz=10140000)
        self.client.call("set_key", on=True)
        self.wait_for_tone()
        self.crash()
        self.radio.wait_for_view(freq=0)

    def test_a_steady_output_is_left_alone_even_after_a_pattern(self):
        self.rubidium()
        self.client.call("start_pattern", script=STEADY_TONE, hz=10140000)
        self.wait_for_tone()
        self.client.call("stop")
        self.client.call("set_freq", hz=10140000)
        self.crash()
        self.radio.control("lock on")
        self.assertAlmostEqual(self.radio.view()["freq"], 10140000, delta=1)


class Hang(SafetyTest):
    def test_a_keyed_radio_is_unkeyed(self):
        self.transceiver(hang_timeout=1)
        self.key()
        self.hang()
        self.wait_for_death()
        self.assertIn("hang_timeout", self.shackd.log)
        self.radio.wait_for_view(ptt=0, keyings=1)

    def test_a_pattern_is_silenced(self):
        self.rubidium(hang_timeout=1)
        self.client.call("start_pattern", script=STEADY_TONE, hz=10140000)
        self.wait_for_tone()
        self.hang()
        self.wait_for_death()
        self.radio.wait_for_view(freq=0)

    def test_it_is_borne_while_no_radio_is_on_the_air(self):
        self.transceiver(hang_timeout=1)
        self.key()
        self.shackd.json().call("stop")
        self.shackd.state()
        self.hang()
        time.sleep(2)
        self.trace(PTRACE_DETACH)
        self.assertFalse(self.shackd.state()["ptt"])

    def test_being_stopped_and_continued_is_no_hang(self):
        self.transceiver(hang_timeout=1)
        self.key()
        self.shackd.popen.send_signal(signal.SIGSTOP)
        time.sleep(2)
        self.shackd.popen.send_signal(signal.SIGCONT)
        time.sleep(1.5)
        self.shackd.json().call("stop")
        self.radio.wait_for_view(ptt=0)

    def test_ctrl_z_works_only_in_receive(self):
        self.transceiver()
        self.key()
        self.shackd.popen.send_signal(signal.SIGTSTP)
        self.shackd.wait_for_line("Ctrl-Z is ignored")
        self.shackd.json().call("stop")
        self.shackd.state()
        self.shackd.popen.send_signal(signal.SIGTSTP)
        stat = pathlib.Path(f"/proc/{self.shackd.popen.pid}/stat")
        harness.wait_for("shackd to stop", lambda: ") T " in stat.read_text())
        self.shackd.popen.send_signal(signal.SIGCONT)
        self.assertFalse(self.shackd.state()["ptt"])


class Devices(SafetyTest):
    def test_a_second_shackd_is_refused_and_leaves_the_transmission_alone(self):
        self.transceiver()
        self.key()
        (self.folder / "second").mkdir()
        config = harness.Configuration(self.folder / "second", self.section)
        second = self.start_daemon(config)
        self.assertRegex(second.state()["offline_reason"], "in use by shackd")
        second.stop()
        safe = harness.run(harness.program("shackd"), "--safe", "-c", config.path)
        self.assertRegex(safe.stderr, "in use by shackd")
        self.assertNotEqual(safe.returncode, 0)
        self.assertEqual(self.radio.view()["ptt"], 1)
        self.assertEqual(self.shackd.state()["tx"]["state"], "transmitting")

    def test_an_inverted_key_line_is_warned_of(self):
        for key_line, warnings in ("!dtr", 1), ("dtr", 0):
            shackd = self.start_daemon(self.config(harness.radio(
                "hf", "ft757gx", device=self.folder / "absent", ptt="rts", key_line=key_line)))
            self.assertEqual(shackd.log.count("keyed whenever DTR is low"), warnings)


class Disk(harness.TestCase):
    """state_dir is a small file system that only shackd and this test can see."""

    def setUp(self):
        namespace = ["unshare", "--user", "--map-root-user", "--mount"]
        config = self.config(harness.IC255A)
        config.state_dir.mkdir()
        mount = 'mount -t tmpfs -o size=64k none "$0" && exec "$@"'
        probe = harness.run(*namespace, "sh", "-c", mount, config.state_dir, "true")
        if probe.returncode != 0:
            self.skipTest(f"cannot mount a file system: {probe.stderr.strip()}")
        self.shackd = self.adopt(harness.Process(*namespace, "sh", "-c", mount, config.state_dir,
                                                 harness.program("shackd"), "-c", config.path))
        self.shackd.wait_for_line(r"\bready\b")
        self.state_dir = config.state_dir
        self.client = harness.JsonClient(config.json_port)
        self.addCleanup(self.client.close)
        self.client.call("store_memory", number=1, name="first")

    def remount(self, options):
        enter = ["nsenter", "--target", self.shackd.popen.pid, "--user", "--mount",
                 "--preserve-credentials"]
        harness.wait_for(f"the remount as {options}", lambda: harness.run(
            *enter, "mount", "-o", f"remount,bind,{options}", self.state_dir).returncode == 0)

    def check_fault(self, advice, repair):
        for method, params in ("store_memory", {"number": 2}), ("set_correction", {"hz": 5000}):
            with self.assertRaisesRegex(harness.JsonError, advice) as caught:
                self.client.call(method, **params)
            self.assertEqual(caught.exception.reason, "storage")
        self.assertEqual(self.client.call("set_freq", hz=145300000)["hz"], 145300000)
        self.assertTrue(self.client.call("set_ptt", on=True)["ptt"])
        self.assertFalse(self.client.call("stop")["ptt"])
        self.assertEqual(self.client.call("list_memories")["total"], 1)
        repair()
        self.client.call("store_memory", number=2)
        self.assertEqual(self.client.call("list_memories")["total"], 2)

    def test_full(self):
        filler = pathlib.Path(f"/proc/{self.shackd.popen.pid}/root{self.state_dir}/filler")
        with self.assertRaisesRegex(OSError, "No space"):
            filler.write_bytes(bytes(100000))
        self.check_fault("free some space", filler.unlink)

    def test_a_limit_on_the_size_of_files(self):
        pid = self.shackd.popen.pid
        limits = resource.prlimit(pid, resource.RLIMIT_FSIZE)
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (1, limits[1]))
        self.check_fault("too large", lambda: resource.prlimit(pid, resource.RLIMIT_FSIZE, limits))

    def test_read_only(self):
        self.remount("ro")
        self.check_fault("a disk that can be written", lambda: self.remount("rw"))
