"""What the tests of real client programs share: a home, a display, and a tap on the link."""

import contextlib
import ctypes
import os
import pathlib
import re
import select
import signal
import socket
import struct
import subprocess
import sys
import threading

sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "system"))
import harness  # noqa: E402

HOST = harness.HOST
HZ1, HZ2 = 14091230, 14087650


class Tap:
    """Relays a program's link to shackd, so that a test can wait for what the program does."""

    def __init__(self, server_port):
        self.connections = 0
        self.open_connections = 0
        self.sent = self.received = ""
        self._server_port = server_port
        self._listener = socket.create_server((HOST, 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                self.connections += 1
                self.open_connections += 1
                threading.Thread(target=self._relay, args=[client], daemon=True).start()

    def _relay(self, client):
        with client, contextlib.suppress(OSError), \
                socket.create_connection((HOST, self._server_port)) as server:
            for end in client, server:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := (source := select.select([client, server], [], [])[0][0]).recv(65536):
                if source is client:
                    self.sent += data.decode(errors="replace")
                    server.sendall(data)
                else:
                    self.received += data.decode(errors="replace")
                    client.sendall(data)
        self.open_connections -= 1

    def polls_since_last_set(self, start):
        """How often the program has read the frequency since sent[start] and its last set."""
        return len(re.findall(r"(?m)^f$", re.split(r"(?m)^[FMTSIX] ", self.sent[start:])[-1]))

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()


class Program(harness.Process):
    """Someone else's program, in a process group of its own. How it ends is its own affair."""

    def __init__(self, *command, **options):
        super().__init__(*command, start_new_session=True, **options)

    def stop(self):
        for how in signal.SIGTERM, signal.SIGKILL:
            with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
                os.killpg(self.popen.pid, how)
                self.popen.wait(3)
        self.wait()


class ProgramTest(harness.TestCase):
    """A subclass tests one program. It calls start_station(), then start_program()."""

    def start_station(self, radio, hz=HZ1):
        """shackd with one simulated radio. The program is to connect to `address`."""
        self.station = self.daemon(radio)
        self.addCleanup(lambda: self.assertEqual(self.station.violations(), []))
        self.radio, = self.station.ports
        self.control = self.station.rigctld(self.radio)
        self.tap = Tap(self.station.ports[self.radio])
        self.addCleanup(self.tap.close)
        self.address = f"{HOST}:{self.tap.port}"
        self.home = self.folder / "home"
        self.home.mkdir(0o700)
        self.environment = {
            "PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8", "TERM": "xterm", "NO_AT_BRIDGE": "1",
            "HOME": self.home, "TMPDIR": self.home, "XDG_RUNTIME_DIR": self.home,
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "RES_OPTIONS": "attempts:0",  # glibc then sends no DNS query
        }
        self.tune(hz)

    def start_display(self):
        # Without -noreset, the server drops a starting program whenever xdotool leaves.
        server = self.adopt(Program("Xvfb", "-displayfd", 1, "-nolisten", "tcp", "-noreset",
                                    "-screen", 0, "1280x1024x24"))
        self.environment["DISPLAY"] = ":" + server.wait_for_line(r"^\d+$")[0]

    def start_program(self, *command):
        self.addCleanup(self._remove_qt_memory)
        self.program = self.adopt(Program(*command, cwd=self.home, env=self.environment))

    def _remove_qt_memory(self):
        """Qt leaves System V memory and semaphores behind when it is killed."""
        for flag, pattern in ("-M", "qipc_sharedmemory_*"), ("-S", "qipc_systemsem_*"):
            for path in self.home.glob(pattern):
                harness.run("ipcrm", flag, ctypes.CDLL(None).ftok(bytes(path), ord("Q")))

    def write(self, name, text):
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)

    def xdotool(self, *arguments):
        return harness.run("xdotool", *arguments, env=self.environment).stdout

    def find_window(self, title):
        def search():
            return self.xdotool("search", "--onlyvisible", "--name", title).split()

        return self.wait_for(f"the {title} window", search)[-1]

    def wait_for(self, what, condition):
        """Gives up early if the program has ended. A failure shows the end of the traffic."""
        def checked():
            ended = self.program.popen.poll() is not None
            value = condition()
            self.assertTrue(value or not ended, f"{self.program.name} ended before {what}")
            return value

        try:
            return harness.wait_for(what, checked)
        except AssertionError as error:
            raise AssertionError(f"{error}\nsent: {self.tap.sent[-400:]!r}\n"
                                 f"received: {self.tap.received[-400:]!r}") from None

    def wait_until_settled(self, polls=3):
        """Programs go on setting things for a while after a change. Waits until it only polls."""
        start = len(self.tap.sent)
        self.wait_for("steady polling", lambda: self.tap.polls_since_last_set(start) >= polls)

    def assert_link_was_sound(self):
        """Hamlib programs hide the first error by reconnecting."""
        self.assertNotRegex(self.tap.received, "RPRT -", f"after sending {self.tap.sent!r}")
        self.assertEqual(self.tap.connections, 1)

    def tune(self, hz):
        self.station.json().call("set_freq", hz=hz)
        self.assertEqual(self.freq(), hz)

    def freq(self):
        return int(self.control.ask("f"))

    def is_keyed(self):
        return self.control.ask("t") == "1"

    def open_udp(self):
        """The socket on which WSJT-X and JS8Call report."""
        self.udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.addCleanup(self.udp.close)
        self.udp.bind((HOST, 0))
        self.udp.setblocking(False)
        self.peer = None

    def datagrams(self):
        with contextlib.suppress(BlockingIOError):
            while True:
                data, self.peer = self.udp.recvfrom(65536)
                yield data

    def qt_rig_settings(self):
        """The lines that WSJT-X and JS8Call have in common. Call open_udp() first."""
        return f"""[Configuration]
MyCall=N0CALL
MyGrid=AA00
Rig=Hamlib NET rigctl
CATNetworkPort={self.address}
Polling=1
PTTMethod={qt_enum("TransceiverFactory::PTTMethod", "PTT_method_CAT")}
DataMode={qt_enum("Configuration::DataMode", "data_mode_USB")}
PSKReporter=false
UDPServer={HOST}
UDPServerPort={self.udp.getsockname()[1]}
AcceptUDPRequests=true
"""


def qt_bytes(value):
    return struct.pack(">I", len(value)) + value


def qt_enum(kind, value):
    """An enum as Qt stores it in an .ini file."""
    raw = struct.pack(">I", 127) + b"".join(qt_bytes(x.encode() + b"\0") for x in (kind, value))
    return "@Variant(" + "".join(f"\\x{byte:x}" for byte in raw) + ")"
