"""Dire Wolf keys the radio for one beacon, which goes to a null sound device."""

from desktop import HZ1, ProgramTest, harness


class Direwolf(ProgramTest):
    def check(self, radio, hz=HZ1):
        self.start_station(radio, hz)
        self.write("direwolf.conf", f"""ADEVICE stdin null
CHANNEL 0
MYCALL TEST-1
MODEM 1200
PTT RIG 2 {self.address}
FULLDUP ON
TXDELAY 100
TXTAIL 50
AGWPORT 0
KISSPORT 0
CBEACON delay=0:02 every=30 info="test"
""")
        watcher = self.station.json()
        watcher.call("subscribe")
        self.start_program("direwolf", "-t", 0, "-c", "direwolf.conf")
        watcher.next_state(ptt=True)
        watcher.next_state(ptt=False)
        self.assertRegex(self.tap.sent, r"(?s)\nT 1\n.*T 0\n")
        self.assert_link_was_sound()

    def test_stock(self):
        self.check(harness.STOCK)

    def test_ftplus(self):
        self.check(harness.FTPLUS)

    def test_ic255a(self):
        self.check(harness.IC255A, 144800000)
