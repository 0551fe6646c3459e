"""tlf shows the radio's frequency, and tunes it to one typed into the call field."""

import contextlib
import os
import re
import termios

from desktop import ProgramTest, harness


class Tlf(ProgramTest):
    def start(self):
        self.write("logcfg.dat", "RULES=qso\nCALL=N0CALL\nLOGFILE=qso.log\nRADIO_CONTROL\n"
                   f"RIGMODEL=2\nRIGPORT={self.address}\nRIGSPEED=4800\n")
        self.write("rules/qso", "CONTEST=qso\nLOGFILE=qso.log\n")
        self.write("qso.log", "")
        self.write(".paras", "")
        self.terminal, inside = os.openpty()
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(os.close, inside)
        termios.tcsetwinsize(inside, (25, 80))
        os.set_blocking(self.terminal, False)
        self.drawn = b""
        # -n: no packet cluster
        self.start_program("sh", "-c", 'exec tlf -n <"$0" >"$0"', os.ttyname(inside))

    def screen(self):
        """All that tlf has drawn so far, without the escape sequences."""
        with contextlib.suppress(BlockingIOError):
            while data := os.read(self.terminal, 65536):
                self.drawn += data
        return re.sub(r"\x1b(\[[0-9;?]*[A-Za-z]|\(B)", "", self.drawn.decode(errors="replace"))

    def check(self, radio):
        self.start_station(radio, 14041200)
        self.start()
        self.wait_for("tlf to show 14041.2 kHz", lambda: "14041.2" in self.screen())
        self.wait_until_settled(polls=2)
        os.write(self.terminal, b"14037\r")
        self.wait_for("tlf to tune to 14037 kHz", lambda: self.screen() and self.freq() == 14037000)
        self.assert_link_was_sound()

    def test_stock(self):
        self.check(harness.STOCK)

    def test_ftplus(self):
        self.check(harness.FTPLUS)
