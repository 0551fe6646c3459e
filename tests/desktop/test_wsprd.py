"""WSJT-X's wsprd decodes sound made from the words and times that a simulated rubidium received.

One test uses the virtual clock. With SHACKD_REAL_TIME=1 another does the same with shackd and
shacksim over a pseudo-terminal, which takes up to four minutes.
"""

import array
import math
import os
import random
import re
import time
import unittest
import wave

from desktop import harness

RATE = 12000
SLOT = 120
DIAL = 10138700
REFERENCE = 50255057.012932
WORD = re.compile(r"word=([0-9A-F]{8}) .*at=([\d.]+)")


def words_in(log, utc_offset=0):
    """(time of day, word) for each word in a simulator's log."""
    return [(float(at) + utc_offset, int(word, 16)) for word, at in WORD.findall(log)]


def sound_of(words):
    """What a receiver hears, with some noise, in the slot in which the first tone begins."""
    slot = next(at for at, word in words if word) // SLOT * SLOT
    samples = array.array("h")
    noise = random.Random(1)
    phase = 0
    for (_, word), (end, _) in zip([(slot, 0)] + words, words + [(slot + SLOT, 0)]):
        turn = 2 * math.pi * (word * REFERENCE / 2**32 - DIAL) / RATE
        for _ in range(round((end - slot) * RATE) - len(samples)):
            phase += turn
            samples.append(round((300 * math.sin(phase) if word else 0) + noise.gauss(0, 2000)))
    return samples


class Wsprd(harness.TestCase):
    def assert_decodes(self, words):
        path = self.folder / "260101_0000.wav"
        with wave.open(str(path), "wb") as file:
            file.setparams((1, 2, RATE, 0, "NONE", ""))
            file.writeframes(sound_of(words).tobytes())
        output = harness.run("wsprd", "-f", DIAL / 1e6, path, cwd=self.folder).stdout
        print(output)
        _, _, late, megahertz, drift, *message = output.splitlines()[0].split()
        self.assertEqual(message, ["K1ABC", "FN42", "37"])
        self.assertAlmostEqual(float(megahertz) * 1e6, 10140200, delta=1.1)
        self.assertLess(abs(float(late)), 0.5)
        self.assertEqual(drift, "0")

    def test_on_the_virtual_clock(self):
        result = harness.run(harness.BUILD / "tests/unit/test_pattern_wspr_on_air")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assert_decodes(words_in(result.stderr))

    @unittest.skipUnless(os.environ.get("SHACKD_REAL_TIME"), "set SHACKD_REAL_TIME=1")
    def test_in_real_time_over_a_pseudo_terminal(self):
        link = self.folder / "rubidium"
        unit = self.simulator("fe5680a", "--link", link, "--log_words=yes")
        daemon = self.daemon(harness.radio("rb", "fe5680a", device=link))
        daemon.json().call("start_wspr", call="K1ABC", locator="FN42", dbm=37, band="30m",
                           once=True, ignore_clock=True)
        harness.wait_for("the message", lambda: not daemon.state("rb")["pattern"], 3 * SLOT)
        unit.wait_for_view(freq=0)
        print(unit.view())  # on a busy machine the simulator wakes late, and counts violations
        self.assert_decodes(words_in(unit.log, time.time() - time.monotonic()))
