"""fldigi, as a client of the flrig port, follows the radio, tunes it and keys it."""

import test_fldigi
from desktop import HOST, HZ1, HZ2, ProgramTest, Tap, harness

TOO_HIGH = 50100000


class FldigiByFlrig(ProgramTest):
    call = test_fldigi.Fldigi.call

    def start(self):
        port = harness.free_port()
        self.start_station(harness.FTPLUS + f"flrig_port = {port}\n")
        self.tap = Tap(port)
        self.addCleanup(self.tap.close)
        settings = dict(
            MYCALL="N0CALL", CONFIRMEXIT=0, AUDIOIO=3,  # 3 is file I/O: no sound card
            CLIENT_TO_FLRIG=1, FLRIG_IP_ADDRESS=HOST, FLRIG_IP_PORT=self.tap.port,
            CHECK_FOR_UPDATES=0, USEPSKREP=0, PSKREP_AUTOSTART=0, DXC_AUTO_CONNECT=0,
            CONNECT_TO_N3FJP=0, CONNECT_TO_MACLOGGER=0, TCP_UDP_AUTO_CONNECT=0)
        elements = "".join(f"<{key}>{value}</{key}>\n" for key, value in settings.items())
        self.write(".fldigi/fldigi_def.xml", f"<FLDIGI_DEFS>\n{elements}</FLDIGI_DEFS>\n")
        self.rpc_port = harness.free_port()
        ipc_key = 0x5F000000 + 2 * self.rpc_port
        for key in ipc_key, ipc_key + 1:  # a killed fldigi leaves its queues behind
            self.addCleanup(harness.run, "ipcrm", "-Q", key)
        self.start_display()
        self.start_program(
            "fldigi", "--rx-ipc-key", ipc_key, "--tx-ipc-key", ipc_key + 1,
            "--xmlrpc-server-address", HOST, "--xmlrpc-server-port", self.rpc_port,
            "--xmlrpc-allow", test_fldigi.ALLOWED_CALLS,
            "--arq-server-address", HOST, "--arq-server-port", harness.free_port())

    def wait_until_shown(self, hz):
        self.wait_for(f"fldigi to show {hz} Hz", lambda: self.call("main.get_frequency") == hz)

    def test_tunes_keys_and_is_unkeyed_when_killed(self):
        self.start()
        self.wait_until_shown(HZ1)
        self.call("main.set_frequency", float(HZ2))
        self.wait_for(f"fldigi to tune to {HZ2} Hz", lambda: self.freq() == HZ2)
        self.wait_for("fldigi to read it back", lambda: f">{HZ2}<" in self.tap.received)
        self.tune(HZ1)
        self.wait_until_shown(HZ1)
        mode = self.station.state()["mode"]
        self.wait_for(f"fldigi to show {mode}", lambda: self.call("rig.get_mode") == mode)

        self.call("main.set_frequency", float(TOO_HIGH))
        self.wait_for("the refusal", lambda: "hf tunes" in self.tap.received)
        self.wait_until_shown(HZ1)
        self.assertEqual(self.freq(), HZ1)

        self.call("main.tune")
        self.wait_for("fldigi to key", self.is_keyed)
        self.call("main.abort")
        self.wait_for("fldigi to unkey", lambda: not self.is_keyed())
        self.call("main.tune")
        self.wait_for("fldigi to key", self.is_keyed)
        self.program.popen.kill()
        self.station.wait_for_line("not come back within flrig_lease")
        self.station.wait_for_state(ptt=False)
