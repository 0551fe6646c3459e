"""The devices of the machine that gpio-vm boots. tests/vm/run puts harness.py beside this file."""

import contextlib
import ctypes
import os
import pathlib
import re
import subprocess
import sys

import harness

CHIP = "gpio-vm"
LINE_COUNT = 32
ADAPTER = "/dev/serial/by-id/usb-gpio-vm"
UART = "/dev/ttyS0"  # its data lines are wired to ADAPTER's
SYS_PIDFD_GETFD = 438


def _line_file(offset, name):
    (path,) = pathlib.Path("/sys/devices/platform").glob(f"gpio-sim.*/*/sim_gpio{offset}/{name}")
    return path


def chip_name():
    """It changes when the chip is removed while in use."""
    return _line_file(0, "value").parents[1].name


def level(offset):
    return int(_line_file(offset, "value").read_text())


def pull(offset, high):
    """Sets what a line shows while nobody drives it."""
    _line_file(offset, "pull").write_text("pull-up" if high else "pull-down")


def _switch(path, on):
    file = pathlib.Path(path)
    if int(file.read_text()) != on:
        file.write_text(str(int(on)))


def plug_chip(on):
    _switch("/sys/kernel/config/gpio-sim/vm/live", on)


def plug_adapter(on):
    _switch("/sys/bus/usb/devices/1-1/authorized", on)
    harness.wait_for("the adapter to follow", lambda: os.path.exists(ADAPTER) == on)


def uart_lines():
    """Those of RTS and DTR that are high on UART."""
    status = pathlib.Path("/proc/tty/driver/serial").read_text()
    return set(re.findall("RTS|DTR", re.search("(?m)^0:.*", status)[0]))


def adapter_history():
    """Every setting of ADAPTER's modem lines so far, such as "RTS=1"."""
    return subprocess.check_output(["modem-log"], text=True).split()


def adapter_lines():
    """Those of RTS and DTR that are high on ADAPTER."""
    last = dict(setting.split("=") for setting in adapter_history())
    return {name for name, value in last.items() if value == "1"}


@contextlib.contextmanager
def outputs_persisting(daemon):
    """Keeps the daemon's lines and ports open, so that its death does not reset their levels.

    That is how GPIO outputs behave on a Raspberry Pi.
    """
    pid = daemon.popen.pid
    with contextlib.ExitStack() as stack:
        process = os.pidfd_open(pid)
        stack.callback(os.close, process)
        for link in pathlib.Path(f"/proc/{pid}/fd").iterdir():
            if re.search("gpio|/dev/tty", os.path.realpath(link)):
                copy = ctypes.CDLL(None).syscall(SYS_PIDFD_GETFD, process, int(link.name), 0)
                stack.callback(os.close, copy)
        yield


class TestCase(harness.TestCase):
    def setUp(self):
        # Fresh memory then holds 0x55, so a field that a library leaves unset fails every time.
        os.environ["MALLOC_PERTURB_"] = "170"
        plug_adapter(True)
        plug_chip(True)
        for line in range(LINE_COUNT):  # an earlier test's simulator may have left one high
            pull(line, False)

    def crash(self, daemon, how):
        daemon.popen.send_signal(how)
        daemon.popen.wait(harness.PATIENCE)
        self.assertNotEqual(daemon.popen.returncode, 0)
        with contextlib.suppress(AssertionError):  # a sanitizer reports the signal
            daemon.wait()

    def keying_client(self, daemon, name):
        """A process that keys a radio through rigctld, and then waits to be killed."""
        script = ("import socket, sys\n"
                  "link = socket.create_connection((sys.argv[1], int(sys.argv[2])))\n"
                  "link.sendall(b'T 1\\n')\n"
                  "print(link.makefile().readline(), flush=True)\n"
                  "sys.stdin.read()\n")
        client = self.adopt(harness.Process(sys.executable, "-S", "-c", script, harness.HOST,
                                            daemon.ports[name]))
        self.assertEqual(client.wait_for_line("RPRT.*")[0], "RPRT 0")
        return client

    def make_safe(self, config):
        result = harness.run(harness.program("shackd"), "--safe", "-c", config.path)
        self.assertEqual(result.returncode, 0, result.stderr)
