"""Keying lines that would outlast shackd, and the station's own lines."""

import ctypes
import os
import signal

import harness
import machine

PTT, KEY, INHIBIT, WATCHDOG = 8, 9, 20, 21
SPY = harness.radio("spy", "fs5000", chip=machine.CHIP, data_out="0 1 2 3", fc=4, fman=5, rxon=6,
                    tdc=7, tune=10, ptt_line=PTT, key_line=KEY, profile_checked="yes")

# What is asked for, and the line that shows that it has begun.
ACTIVITIES = [("set_ptt", {"on": True}, PTT),  # which changes over for 3 s
              ("send_morse", {"text": "0" * 40, "wpm": 5}, KEY),
              ("run_function", {"name": "tune_aerial"}, KEY)]


def wait_for_level(line, level):
    harness.wait_for(f"line {line} to be {level}", lambda: machine.level(line) == level)


class Safety(machine.TestCase):
    def start(self, method, params, line, **daemon):
        self.shackd = self.daemon(SPY, **daemon)
        self.client = self.shackd.json()
        self.client.call("set_freq", hz=7030000)
        self.client.request(method, **params)
        wait_for_level(line, 1)

    def assert_idle(self):
        self.assertEqual((machine.level(PTT), machine.level(KEY)), (0, 0))

    def test_a_crash_in_each_activity_leaves_the_lines_idle(self):
        for activity in ACTIVITIES:
            self.start(*activity)
            with machine.outputs_persisting(self.shackd):
                self.crash(self.shackd, signal.SIGSEGV)
                self.assert_idle()

    def test_a_hang_in_each_activity_leaves_the_lines_idle(self):
        for activity in ACTIVITIES:
            self.start(*activity, hang_timeout=2)
            with machine.outputs_persisting(self.shackd):
                self.hang()
                self.assertEqual(machine.level(PTT), 1)
                self.crash(self.shackd, 0)
                self.assert_idle()

    def hang(self):
        for request in 0x4206, 0x4207:  # PTRACE_SEIZE and PTRACE_INTERRUPT, for one thread
            self.assertEqual(ctypes.CDLL(None).ptrace(request, self.shackd.popen.pid, 0, 0), 0)
        os.waitpid(self.shackd.popen.pid, 0)

    def test_the_inhibit_input_unkeys_and_blocks(self):
        self.start(*ACTIVITIES[1], chip=machine.CHIP, inhibit=INHIBIT)
        machine.pull(INHIBIT, True)
        wait_for_level(PTT, 0)
        self.assert_idle()
        with self.assertRaisesRegex(harness.JsonError, "inhibit input is active"):
            self.client.call("set_ptt", on=True)
        machine.pull(INHIBIT, False)
        harness.wait_for("the end", lambda: self.shackd.state("spy")["tx"]["state"] == "ready")
        self.client.call("set_ptt", on=True)

    def test_the_watchdog_line_toggles_only_while_the_loop_turns(self):
        self.start(*ACTIVITIES[0], chip=machine.CHIP, watchdog_line=WATCHDOG, watchdog_interval=50)
        for level in 0, 1, 0, 1:
            wait_for_level(WATCHDOG, level)
        self.shackd.popen.send_signal(signal.SIGSTOP)
        os.waitpid(self.shackd.popen.pid, os.WUNTRACED)
        frozen = machine.level(WATCHDOG)
        with self.assertRaises(AssertionError):
            harness.wait_for("a change", lambda: machine.level(WATCHDOG) != frozen, limit=1)
        self.shackd.popen.send_signal(signal.SIGCONT)
        wait_for_level(WATCHDOG, 1 - frozen)
