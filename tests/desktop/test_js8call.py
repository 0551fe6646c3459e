"""JS8Call follows the radio and tunes it."""

import json

from desktop import HOST, HZ1, HZ2, ProgramTest, harness


class Js8call(ProgramTest):
    def start(self):
        self.open_udp()
        self.reported_hz = None
        self.write(".config/JS8Call.ini", self.qt_rig_settings() + f"""SpotToAPRS=false
CheckForUpdates=false
aprsServer={HOST}
AutoreplyOnAtStartup=false
TCPEnabled=false
UDPEnabled=true
""")
        self.start_display()
        self.start_program("js8call")

    def send(self, kind, **params):
        message = {"type": kind, "value": "", "params": params}
        self.udp.sendto(json.dumps(message).encode(), self.peer)

    def dial(self):
        """The frequency in the newest report. Asks for another."""
        for message in map(json.loads, self.datagrams()):
            if message["type"] == "RIG.FREQ":
                self.reported_hz = message["params"]["DIAL"]
        if self.peer:
            self.send("RIG.GET_FREQ")
        return self.reported_hz

    def check(self, radio):
        self.start_station(radio)
        self.start()
        self.wait_for(f"JS8Call to show {HZ1} Hz", lambda: self.dial() == HZ1)
        self.wait_until_settled()
        self.send("RIG.SET_FREQ", DIAL=HZ2)
        self.wait_for(f"JS8Call to tune to {HZ2} Hz", lambda: self.dial() == self.freq() == HZ2)
        self.wait_until_settled()
        self.tune(HZ1)
        self.wait_for(f"JS8Call to follow to {HZ1} Hz", lambda: self.dial() == HZ1)
        self.assert_link_was_sound()

    def test_stock(self):
        self.check(harness.STOCK)

    def test_ftplus(self):
        self.check(harness.FTPLUS)
