"""shackd and shacksim ic255a, joined only by the kernel's GPIO lines."""

import harness
import machine

PTT = 17

# Some pins of each kind are inverted, and some are given by offset. The times allow for a
# simulator that an emulated machine leaves waiting.
VHF = harness.radio(
    "vhf", "ic255a", chip=machine.CHIP,
    data_out="GPIO5 !GPIO6 12 !13", data_in="!GPIO16 GPIO19 !20 21",
    dbc="GPIO22", rt="!GPIO23", dv="!GPIO24", dcd="GPIO25", tx_sense="!GPIO26",
    ptt_line=f"GPIO{PTT}",
    timing="long", long_address=400, long_gap=200, long_setup=50, dv_timeout=10000)


class Ic255a(machine.TestCase):
    def setUp(self):
        super().setUp()
        config = self.config(VHF)
        self.radio = self.simulator("ic255a", "-c", config.path,
                                    "--patience", 0, "--fast_setup", 0)
        self.shackd = self.start_daemon(config)
        self.shackd.wait_until_online()
        self.client = self.shackd.json()

    def tune(self, hz):
        self.assertEqual(self.client.call("set_freq", hz=hz)["hz"], hz)
        self.radio.wait_for_view(freq=hz)

    def test_tunes_reads_and_keys(self):
        self.shackd.wait_for_state("vhf", hz=self.radio.view()["freq"])
        self.radio.wait_for_view(tunings=0, keyings=0)
        self.tune(147365000)

        self.radio.control("dial 144980000")
        self.shackd.wait_for_state("vhf", hz=144980000)
        self.assertEqual(self.shackd.rigctld("vhf").ask("f"), "144980000")

        for switch in ("on", "off"):
            self.radio.control(f"signal {switch}")
            self.shackd.wait_for_state("vhf", dcd=switch == "on")

        for on in (1, 0):
            self.client.call("set_ptt", on=bool(on))
            self.assertEqual(machine.level(PTT), on)
            self.radio.wait_for_view(ptt=on, keyings=1)
        self.assertEqual(self.radio.view()["violations"], 0)

    def test_a_killed_client_leaves_the_radio_in_receive(self):
        self.tune(145500000)
        client = self.keying_client(self.shackd, "vhf")
        self.radio.wait_for_view(ptt=1)
        client.kill()
        self.radio.wait_for_view(ptt=0, keyings=1)

    def test_a_removed_chip_is_found_again(self):
        machine.plug_chip(False)
        self.shackd.wait_for_state("vhf", online=False)
        self.radio.wait_for_line("chip has gone")
        machine.plug_chip(True)
        self.radio.wait_for_line("chip is back")
        self.shackd.wait_until_online()
        self.tune(146520000)
