"""An FS5000's signals, as read from the kernel's GPIO lines."""

import contextlib
import glob
import itertools
import os
import time

import harness
import machine

DATA, FC, RXON, PTT, KEY = (0, 1, 2, 3), 4, 6, 8, 9
DIT = 0.060  # at 20 words a minute
PARIS = ".--. .- .-. .. ..."
TRIES = 5


def spy(**settings):
    """The latch is slow, so that a reader on an emulated machine sees every pulse."""
    return harness.radio("spy", "fs5000", chip=machine.CHIP, data_out="0 1 2 3", fc=FC, fman=5,
                         rxon=RXON, tdc=7, ptt_line=PTT, key_line=KEY, latch_ms=100, **settings)


class Recording:
    """Polls the lines until the transmitter has gone off and seven more digits have come."""

    def __init__(self):
        self.digits = {"before": [], "during": [], "after": []}
        self.edges = {PTT: [], KEY: []}
        (folder,) = glob.glob(f"/sys/devices/platform/gpio-sim.*/{machine.chip_name()}")
        with contextlib.ExitStack() as stack:
            self.files = {line: stack.enter_context(open(f"{folder}/sim_gpio{line}/value", "rb"))
                          for line in (*DATA, FC, PTT, KEY)}
            self.poll()

    def level(self, line):
        return int(os.pread(self.files[line].fileno(), 1, 0))

    def poll(self):
        levels = {FC: 0, PTT: 0, KEY: 0}
        give_up = time.monotonic() + harness.PATIENCE
        while len(self.digits["after"]) < 7 and time.monotonic() < give_up:
            for line, before in levels.items():
                levels[line] = self.level(line)
                if levels[line] != before and line != FC:
                    self.edges[line].append(time.monotonic())
                elif levels[line] > before:
                    digit = sum(self.level(pin) << bit for bit, pin in enumerate(DATA))
                    self.digits[list(self.digits)[len(self.edges[PTT])]].append(digit)
            time.sleep(0.001)

    def morse(self):
        """Each mark and space is taken for the nearer of one and three dits."""
        edges = self.edges[KEY]
        symbols = itertools.cycle([(".", "-"), ("", " ")])
        return "".join(next(symbols)[end - start > 2 * DIT] for start, end in zip(edges, edges[1:]))


class Fs5000(machine.TestCase):
    def start(self, **settings):
        shackd = self.daemon(spy(**settings))
        self.assertEqual(machine.level(RXON), 0)
        client = shackd.json()
        client.call("set_freq", hz=14030000)
        self.assertEqual(machine.level(RXON), 1)
        return client

    def check_paris(self, client):
        sending = client.request("send_morse", text="PARIS", wpm=20)
        seen = Recording()
        client.result(sending)
        client.call("stop")
        self.assertEqual(seen.digits, {"before": [1, 3, 8, 3, 0, 0, 0], "during": [],
                                       "after": [1, 4, 0, 3, 0, 0, 0]})
        self.assertEqual(seen.morse(), PARIS)
        (on, off), marks = seen.edges[PTT], seen.edges[KEY]
        self.assertGreater(marks[0] - on, 2.95)
        self.assertLess(marks[-1], off + DIT)
        self.assertAlmostEqual(marks[-1] - marks[0], 43 * DIT, delta=DIT)
        print(f"RF after {marks[0] - on:.3f} s; PARIS took {marks[-1] - marks[0]:.3f} s")

    def test_paris_on_14030(self):
        client = self.start(profile_checked="yes")
        # The machine may stall for longer than a dit, which spoils a recording.
        for _ in range(TRIES - 1):
            try:
                return self.check_paris(client)
            except AssertionError as failure:
                print(f"recording again: {failure}")
        return self.check_paris(client)

    def test_what_is_unchecked_or_unwired_is_refused(self):
        client = self.start()
        with self.assertRaisesRegex(harness.JsonError, "profile_checked"):
            client.call("set_ptt", on=True)
        with self.assertRaisesRegex(harness.JsonError, "add narrow"):
            client.call("set_mode", mode="CW", passband=500)
        with self.assertRaisesRegex(harness.JsonError, "add tune"):
            client.call("run_function", name="tune_aerial")
        self.assertEqual(client.call("set_freq", hz=7030000)["filter"], "wide")
        self.assertEqual((machine.level(PTT), machine.level(KEY)), (0, 0))
