"""Gpredict tunes the radio, and takes another's tuning as a turn of the dial.

Gpredict has no remote interface, so this clicks. The positions suit Gpredict 2.3.
"""

import time

from desktop import HOST, HZ1, HZ2, ProgramTest, harness

START_HZ = 145890000  # Gpredict's own; a transverter offset moves it into the radio's range
MODULE_MENU, ENGAGE_BUTTON = (0.972, 0.064), (0.784, 0.618)
SECONDS_BETWEEN_TRIES = 5


class Gpredict(ProgramTest):
    def start(self, hz):
        self.write(".config/Gpredict/gpredict.cfg", "[TLE]\nAUTO_UPDATE_FREQ=0\n")
        # Type 2 is a simplex transceiver. PTT 1 reads the PTT state with "t".
        self.write(".config/Gpredict/hwconf/rig.rig",
                   f"[Radio]\nHost={HOST}\nPort={self.tap.port}\nType=2\nPTT=1\n"
                   f"LO={START_HZ - hz}\nLO_UP={START_HZ - hz}\n")
        self.start_display()
        self.start_program("gpredict")

    def click(self, title, position):
        """Clicks at fractions of a window's width and height."""
        window = self.find_window(title)
        geometry = self.xdotool("getwindowgeometry", "--shell", window)
        size = dict(line.split("=") for line in geometry.split())
        self.xdotool("mousemove", "--window", window, int(position[0] * int(size["WIDTH"])),
                     int(position[1] * int(size["HEIGHT"])), "click", 1)

    def repeat_until(self, what, action, condition):
        """A window that is still being laid out misses a click, and gives no sign of that."""
        next_try = 0

        def attempt():
            nonlocal next_try
            if not condition() and time.monotonic() > next_try:
                action()
                next_try = time.monotonic() + SECONDS_BETWEEN_TRIES
            return condition()

        self.wait_for(what, attempt)

    def open_radio_control(self):
        def visible(*pattern):
            return len(self.xdotool("search", "--onlyvisible", *pattern).split())

        self.find_window("Gpredict")
        self.repeat_until("the module's menu", lambda: self.click("Gpredict:", MODULE_MENU),
                          lambda: visible("--class", "gpredict") > 1)
        self.xdotool("key", *["Up"] * 6, "Return")

    def engage(self, links):
        self.repeat_until(f"{links} links from Gpredict",
                          lambda: self.click("Radio Control", ENGAGE_BUTTON),
                          lambda: self.tap.open_connections == links)

    def check(self, radio, dial_hz=HZ1, own_hz=HZ2):
        self.start_station(radio, dial_hz)
        self.start(own_hz)
        self.open_radio_control()
        self.engage(1)
        self.wait_for(f"Gpredict to tune to {own_hz} Hz", lambda: self.freq() == own_hz)
        self.wait_until_settled(polls=2)
        self.tune(dial_hz)
        self.wait_until_settled(polls=2)
        self.engage(0)
        self.tune(own_hz)
        self.engage(1)
        self.wait_for("Gpredict to set what it had read", lambda: self.freq() == dial_hz)
        self.assertNotIn("RPRT -", self.tap.received)

    def test_stock(self):
        self.check(harness.STOCK)

    def test_ftplus(self):
        self.check(harness.FTPLUS)

    def test_ic255a(self):
        self.check(harness.IC255A, 145525000, 145575000)
