"""A station and a laptop in two new network namespaces, with shackctl tunnel between them.

A test's own process must be the laptop, so `on_the_laptop` runs each test again in a namespace. Not
every kernel has netem, so this file, run as a program, is a relay that delays each direction.
"""

import contextlib
import functools
import os
import pathlib
import queue
import shutil
import socket
import subprocess
import sys
import threading
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "system"))
import harness  # noqa: E402

STATION, LAPTOP, RELAY = "192.0.2.1", "192.0.2.2", "198.51.100.1"
DELAY = 0.15  # seconds, each way
INSIDE = "SHACKD_TEST_LAPTOP"
NEW_NAMESPACES = ["unshare", "--user", "--map-root-user", "--net"]


def on_the_laptop(test):
    @functools.wraps(test)
    def wrapped(self):
        if os.environ.get(INSIDE):
            return test(self)
        if not all(map(shutil.which, ["unshare", "nsenter", "ip"])):
            self.skipTest("needs unshare, nsenter and ip")
        probe = harness.run(*NEW_NAMESPACES, "ip", "link", "add", "type", "veth")
        if probe.returncode != 0:
            self.skipTest(f"cannot make network namespaces: {probe.stderr.strip()}")
        folder = pathlib.Path(sys.modules[test.__module__].__file__).parent
        again = [*NEW_NAMESPACES, sys.executable, "-B", "-m", "unittest", self.id()]
        result = subprocess.run(again, cwd=folder, env={**os.environ, INSIDE: "1"}, text=True,
                                stderr=subprocess.PIPE)
        self.assertEqual(result.returncode, 0, result.stderr)

    return wrapped


class FarStation:
    """An FT-757GX on shacksim, as `radio`. The laptop has a token, and finds it on `port`."""

    def __init__(self, case):
        self.case = case
        holder = self.start("unshare", "--net", "sh", "-c", "echo ready; exec cat")
        self.there = ["nsenter", "--target", holder.popen.pid, "--net"]
        self.ip([], f"link add wire type veth peer name wire netns {holder.popen.pid}")
        for place, address in (self.there, STATION), ([], LAPTOP):
            self.ip(place, f"address add {address}/24 dev wire")
            self.ip(place, "link set wire up")
            self.ip(place, "link set lo up")
        self.ip(self.there, f"address add {RELAY}/32 dev lo")

        link, web_port = case.folder / "cat", harness.free_port()
        self.radio = case.simulator("ft757gx", "--link", link, "--cpu", "1.6", "--cat", "kenwood")
        self.config = case.config(
            harness.radio("hf", "ft757gx", cat="kenwood", device=link, ptt="cat",
                          reply_timeout=2000, vfo_settle=harness.LONG_VFO_SETTLE_MS) +
            "[access tokens]\nfrom = any\n",
            listen="0.0.0.0", web_port=web_port)
        self.port = self.config.ports["hf"]
        self.shackd = case.adopt(harness.Process(*self.there, harness.program("shackd"), "-c",
                                                 self.config.path))
        self.shackd.wait_for_line(r"\bready\b")
        self.shackd.wait_for_line("hf: online")
        pin = self.shackd.wait_for_line(r"fingerprint ([0-9A-F:]{95})")[1]
        token = self.ctl("token", "add", "laptop", "hf:tune,transmit").split()[0]

        slow_port = harness.free_port()
        self.start(*self.there, sys.executable, "-B", __file__, slow_port, web_port)
        self.tunnel = case.adopt(harness.Process(
            harness.program("shackctl"), f"-Hwss://{STATION}:{slow_port}", "--fingerprint", pin,
            "tunnel", env={**os.environ, "SHACKD_TOKEN": token, "XDG_CONFIG_HOME": case.folder}))
        self.tunnel.wait_for_line("^ready")

    def start(self, *command):
        process = self.case.adopt(harness.Process(*command))
        self.case.addCleanup(process.kill)
        process.wait_for_line("ready")
        return process

    def run(self, *command):
        result = harness.run(*command)
        self.case.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def ip(self, place, words):
        self.run(*place, "ip", *words.split())

    def ctl(self, *words):
        """shackctl on the station's own computer."""
        return self.run(*self.there, "env", "-u", "SHACKD_TOKEN", harness.program("shackctl"),
                        f"-H{harness.HOST}:{self.config.json_port}", *words)

    def cut_while_keyed(self):
        """With its address gone the station drops every packet. Gives the seconds to the unkey."""
        self.radio.wait_for_view(ptt=1)
        self.before_cut = len(self.tunnel.lines)
        self.ip(self.there, "address flush dev wire")
        cut = time.monotonic()
        self.radio.wait_for_view(ptt=0)
        took = time.monotonic() - cut
        print(f"unkeyed after {took:.2f} s", end=" ", flush=True)
        self.tunnel.wait_for_line("lost the connection", self.before_cut)
        return took

    def mend(self):
        self.ip(self.there, f"address add {STATION}/24 dev wire")
        self.tunnel.wait_for_line("^reconnected", self.before_cut)


def delay(source, sink):
    """A source that breaks is only silent: the station must notice by itself."""
    def deliver():
        with contextlib.suppress(OSError):
            while (packet := packets.get())[1]:
                time.sleep(max(0, packet[0] - time.monotonic()))
                sink.sendall(packet[1])
            sink.shutdown(socket.SHUT_WR)

    packets = queue.Queue()
    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    threading.Thread(target=deliver, daemon=True).start()
    with contextlib.suppress(OSError):
        while data := source.recv(65536):
            packets.put((time.monotonic() + DELAY, data))
        packets.put((0, b""))


def relay(port, web_port):
    """It calls from an address of its own, so that the tunnel gets no rights of loopback."""
    listener = socket.create_server((STATION, port))
    print("ready", flush=True)
    while True:
        laptop, _ = listener.accept()
        station = socket.create_connection((harness.HOST, web_port), source_address=(RELAY, 0))
        for ends in (laptop, station), (station, laptop):
            threading.Thread(target=delay, args=ends, daemon=True).start()


if __name__ == "__main__":
    relay(*map(int, sys.argv[1:]))
