"""fldigi follows the radio, tunes it and keys it."""

import contextlib
import http.client
import os
import socket
import xmlrpc.client

from desktop import HOST, HZ1, HZ2, ProgramTest, harness

# fldigi opens its XML-RPC port on every interface, whatever it is told, so it allows only these.
ALLOWED_CALLS = r"^(main\.([gs]et_frequency|tune|abort)|rig\.get_mode|fldigi\.terminate)$"

socket.setdefaulttimeout(harness.PATIENCE)  # xmlrpc.client has no time-out of its own


class Fldigi(ProgramTest):
    def start(self):
        settings = dict(
            MYCALL="N0CALL", CONFIRMEXIT=0, AUDIOIO=3,  # 3 is file I/O: no sound card
            CHKUSEHAMLIBIS=1, HAMRIGMODEL=2, HAMRIGDEVICE=self.address, HAMLIBCMDPTT=1,
            HAMLIBTIMEOUT=os.environ.get("FLDIGI_TIMEOUT_MS", 10000),
            CHECK_FOR_UPDATES=0, USEPSKREP=0, PSKREP_AUTOSTART=0, DXC_AUTO_CONNECT=0,
            CLIENT_TO_FLRIG=0, CONNECT_TO_N3FJP=0, CONNECT_TO_MACLOGGER=0, TCP_UDP_AUTO_CONNECT=0)
        elements = "".join(f"<{key}>{value}</{key}>\n" for key, value in settings.items())
        self.write(".fldigi/fldigi_def.xml", f"<FLDIGI_DEFS>\n{elements}</FLDIGI_DEFS>\n")
        self.rpc_port = harness.free_port()
        ipc_key = 0x5F000000 + 2 * self.rpc_port
        self.start_display()
        self.start_program(
            "fldigi", "--rx-ipc-key", ipc_key, "--tx-ipc-key", ipc_key + 1,
            "--xmlrpc-server-address", HOST, "--xmlrpc-server-port", self.rpc_port,
            "--xmlrpc-allow", ALLOWED_CALLS,
            "--arq-server-address", HOST, "--arq-server-port", harness.free_port())

    def call(self, method, *arguments):
        """None while fldigi does not answer."""
        with contextlib.suppress(OSError, http.client.HTTPException, xmlrpc.client.Error), \
                xmlrpc.client.ServerProxy(f"http://{HOST}:{self.rpc_port}") as fldigi:
            return getattr(fldigi, method)(*arguments)
        return None

    def wait_until_shown(self, hz):
        self.wait_for(f"fldigi to show {hz} Hz", lambda: self.call("main.get_frequency") == hz)
        self.wait_until_settled()

    def check(self, radio):
        self.start_station(radio)
        self.start()
        self.wait_until_shown(HZ1)
        self.call("main.set_frequency", float(HZ2))
        self.wait_for(f"fldigi to tune to {HZ2} Hz", lambda: self.freq() == HZ2)
        self.wait_until_settled()
        self.tune(HZ1)
        self.wait_until_shown(HZ1)
        mode = self.station.state()["mode"]
        self.wait_for(f"fldigi to show {mode}", lambda: self.call("rig.get_mode") == mode)
        self.call("main.tune")
        self.wait_for("fldigi to key", self.is_keyed)
        self.call("main.abort")
        self.wait_for("fldigi to unkey", lambda: not self.is_keyed())
        self.call("fldigi.terminate", 0)
        self.wait_for("fldigi to leave", lambda: self.tap.open_connections == 0)
        self.assert_link_was_sound()

    def test_stock(self):
        self.check(harness.STOCK)

    def test_ftplus(self):
        self.check(harness.FTPLUS)
