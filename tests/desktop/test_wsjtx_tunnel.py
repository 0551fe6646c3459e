"""WSJT-X through the tunnel, across two network namespaces with 150 ms of delay each way."""

import json
import pathlib
import sys
import types

import test_wsjtx
from desktop import HZ1, HZ2, harness

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "netns"))
from far_station import FarStation, on_the_laptop  # noqa: E402


class WsjtxTunnel(test_wsjtx.Wsjtx):
    def daemon(self, _):
        """Stands in for the near station of the other tests."""
        self.far = FarStation(self)
        return types.SimpleNamespace(ports={"hf": self.far.port}, rigctld=lambda _: None,
                                     violations=self.violations, state=self.state)

    def violations(self):
        return [x for x in self.far.radio.lines if "violation" in x.replace("violations=0", "")]

    def state(self):
        return json.loads(self.far.ctl("--json", "call", "get_state"))

    def tune(self, hz):
        self.far.ctl("freq", f"{hz}Hz")

    def freq(self):
        return self.state()["hz"]

    def is_keyed(self):
        return self.far.radio.view()["ptt"] == 1

    def press_tune(self):
        self.xdotool("windowfocus", "--sync", self.find_window("K1JT"), "key", test_wsjtx.TUNE_KEY)
        self.wait_for("WSJT-X to key", self.is_keyed)
        self.wait_for("a poll while keyed", lambda: "\nt\n" in self.tap.sent.rpartition("T 1")[2])

    def dismiss_dialogs(self):
        """One opens at the first transmission, presumably for want of a sound card."""
        def none_is_left():
            windows = self.xdotool("search", "--onlyvisible", "--name", "^WSJT-X$").split()
            for window in windows:
                self.xdotool("windowfocus", window, "key", "Return")
            return not windows

        self.wait_for("the dialogs to close", none_is_left)

    def halt(self):
        start = len(self.tap.sent)
        self.send(test_wsjtx.HALT_TX, b"\0")
        self.wait_for("WSJT-X to unkey", lambda: "T 0" in self.tap.sent[start:])
        self.wait_until_settled(polls=2)

    @on_the_laptop
    def test_rig_split(self):
        self.check(None, "rig")

    @on_the_laptop
    def test_fake_split(self):
        self.check(None, "emulate")

    @on_the_laptop
    def test_a_cut_while_keyed(self):
        self.start_station(None)
        self.start("rig")
        self.wait_for(f"WSJT-X to show {HZ1} Hz", lambda: self.dial() == HZ1)
        self.wait_until_settled()
        self.press_tune()
        self.far.cut_while_keyed()
        self.halt()
        self.far.mend()
        self.check_follows(HZ2)
        self.assertEqual(self.far.radio.view()["keyings"], 1)
        self.dismiss_dialogs()
        self.press_tune()
        self.halt()
        self.wait_for("the radio to receive", lambda: not self.is_keyed())
        self.assert_link_was_sound()


def load_tests(_, __, ___):
    """Only its own, and none that it inherits."""
    names = [name for name in vars(WsjtxTunnel) if name.startswith("test_")]
    return harness.unittest.TestSuite(map(WsjtxTunnel, names))
