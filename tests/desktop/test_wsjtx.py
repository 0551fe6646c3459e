"""WSJT-X follows the radio, tunes it and keys it, with each kind of split operation."""

import struct

from desktop import HZ1, HZ2, ProgramTest, harness, qt_bytes, qt_enum

MAGIC, SCHEMA = 0xADBCCBDA, 2
STATUS, CLOSE, HALT_TX, CONFIGURE = 1, 6, 8, 15

# With split, WSJT-X moves the dial in steps of 500 Hz to keep its audio between 1500 and 2000 Hz.
# These keys raise the audio from 1500 Hz to between 2000 and 2500 Hz.
RAISE_AUDIO_KEYS, SPLIT_SHIFT_HZ = ["shift+F12"] * 10, 500
TUNE_KEY = "alt+t"


class Wsjtx(ProgramTest):
    def start(self, split):
        self.open_udp()
        self.reported_hz = None
        split_mode = qt_enum("TransceiverFactory::SplitMode", f"split_mode_{split}")
        self.write(".config/WSJT-X.ini",
                   "[Common]\nMode=FT8\nUploadSpots=false\n"
                   f"{self.qt_rig_settings()}SplitMode={split_mode}\n")
        # WSJT-X downloads this list unless the file exists.
        self.write(".local/share/WSJT-X/lotw-user-activity.csv", "N0CALL,2000-01-01,00:00:00\n")
        self.start_display()
        self.start_program("wsjtx")

    def dial(self):
        """The frequency in the newest status message."""
        for data in self.datagrams():
            kind, length = struct.unpack_from(">II", data, 8)
            self.instance = data[16:16 + length]
            if kind == STATUS:
                self.reported_hz, = struct.unpack_from(">Q", data, 16 + length)
        return self.reported_hz

    def send(self, kind, body=b""):
        header = struct.pack(">III", MAGIC, SCHEMA, kind) + qt_bytes(self.instance)
        self.udp.sendto(header + body, self.peer)

    def check_follows(self, hz):
        self.wait_until_settled()
        self.tune(hz)
        self.wait_for(f"WSJT-X to follow to {hz} Hz", lambda: self.dial() == hz)

    def check_tunes(self):
        """A change of mode takes WSJT-X to that mode's frequency in the band."""
        same_number, same_text = b"\xff" * 4, qt_bytes(b"")
        self.send(CONFIGURE, qt_bytes(b"FT4") + same_number + same_text + b"\0"
                  + same_number * 2 + same_text * 2 + b"\0")
        self.wait_for("WSJT-X to tune to FT4", lambda: self.dial() == self.freq() == 14080000)

    def check_keys(self, on_air_hz):
        self.wait_until_settled()
        self.xdotool("windowfocus", "--sync", self.find_window("K1JT"), "key", *RAISE_AUDIO_KEYS)
        self.wait_until_settled(polls=2)
        self.xdotool("key", TUNE_KEY)
        self.wait_for("WSJT-X to key", self.is_keyed)
        self.wait_for("a poll while keyed", lambda: "\nt\n" in self.tap.sent.partition("T 1")[2])
        self.assertEqual(self.station.state()["tx_hz"], on_air_hz, self.tap.sent[-400:])
        self.send(HALT_TX, b"\0")
        self.wait_for("WSJT-X to unkey", lambda: not self.is_keyed())
        self.wait_until_settled(polls=2)
        self.wait_for("the receive frequency", lambda: self.dial() == self.freq() == HZ1)

    def check(self, radio, split):
        self.start_station(radio)
        self.start(split)
        self.wait_for(f"WSJT-X to show {HZ1} Hz", lambda: self.dial() == HZ1)
        self.check_follows(HZ2)
        self.check_tunes()
        self.check_follows(HZ1)
        self.check_keys(HZ1 if split == "none" else HZ1 + SPLIT_SHIFT_HZ)
        self.send(CLOSE)
        self.wait_for("WSJT-X to leave", lambda: self.tap.open_connections == 0)
        self.assert_link_was_sound()

    def test_stock(self):
        self.check(harness.STOCK, "none")

    def test_stock_with_rig_split(self):
        self.check(harness.STOCK, "rig")

    def test_stock_with_fake_split(self):
        self.check(harness.STOCK, "emulate")

    def test_ftplus(self):
        self.check(harness.FTPLUS, "none")

    def test_ftplus_with_rig_split(self):
        self.check(harness.FTPLUS, "rig")

    def test_ftplus_with_fake_split(self):
        self.check(harness.FTPLUS, "emulate")
