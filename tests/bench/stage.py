"""Starts the programs that a row compares, and ends them all afterwards."""

import contextlib
import os
import pathlib
import re
import sys
import tempfile
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "system"))
import harness  # noqa: E402

TOOLS = harness.BUILD / "tests" / "bench"


class TimedLines(list):
    """A program's output, with the time at which each line came."""

    def __init__(self):
        super().__init__()
        self.times = []

    def append(self, line):
        self.times.append(time.monotonic())
        super().append(line)


class Server:
    """shackd, rigctld or the limit. `port` speaks the rigctld protocol."""

    def __init__(self, process, port, json_port=None, probe_log=None):
        self.process, self.port, self.json_port = process, port, json_port
        self.probe_log = probe_log
        self.proc = pathlib.Path(f"/proc/{process.popen.pid}")

    def peak_kib(self):
        return int(re.search(r"VmHWM:\s*(\d+)", (self.proc / "status").read_text())[1])

    def _scheduled(self, column):
        return sum(int(path.read_text().split()[column])
                   for path in self.proc.glob("task/*/schedstat"))

    def cpu_seconds(self):
        return self._scheduled(0) / 1e9

    def wake_ups(self):
        return self._scheduled(2)

    def probed(self, event, since):
        """When the probe saw "rts", "dtr" or "word", in seconds on the monotonic clock."""
        stamps = re.findall(rf"{event} (\d+)\n", self.probe_log.read_text())
        return [at for at in (int(stamp) / 1e9 for stamp in stamps) if at >= since]


class Stage(contextlib.ExitStack):
    def folder(self):
        return pathlib.Path(self.enter_context(tempfile.TemporaryDirectory(prefix="shackd-bench-")))

    def start(self, *command, **options):
        process = harness.Process(*command, **options)
        self.callback(process.kill)
        return process

    def client(self, server):
        return self.enter_context(contextlib.closing(harness.RigctldClient(server.port)))

    def json(self, server):
        return self.enter_context(contextlib.closing(harness.JsonClient(server.json_port)))

    def _probe(self, wanted):
        if not wanted:
            return None, None
        log = self.folder() / "probe"
        return log, {**os.environ, "LD_PRELOAD": str(TOOLS / "probe.so"), "PROBE_LOG": str(log)}

    def shackd(self, radios, probe=False, **daemon):
        """With all its radios online and no client. Its port is the first radio's."""
        config = harness.Configuration(self.folder(), radios, max_clients=2048, **daemon)
        log, env = self._probe(probe)
        process = self.start(harness.program("shackd"), "-c", config.path, env=env)
        process.wait_for_line(r"\bready\b")
        with contextlib.closing(harness.JsonClient(config.json_port)) as client:
            for name in config.ports:
                harness.wait_for(name, lambda: client.call("get_state", radio=name)["online"])
        return Server(process, next(iter(config.ports.values())), config.json_port, log)

    def rigctld(self, *arguments, probe=False):
        """One idle client stays, since rigctld closes the radio when the last one leaves."""
        port = harness.free_port()
        log, env = self._probe(probe)
        process = self.start("rigctld", "-T", harness.HOST, "-t", port, *arguments, env=env)
        server = Server(process, port, probe_log=log)

        def answers():
            with contextlib.suppress(ConnectionRefusedError):
                return self.client(server).ask("f").isdigit()

        harness.wait_for("rigctld to answer", answers)
        return server

    def limit(self, name):
        port = harness.free_port()
        process = self.start(TOOLS / name, port)
        process.wait_for_line("ready")
        return Server(process, port, port)

    def simulator(self, *arguments):
        link = self.folder() / "radio"
        process = self.start(harness.program("shacksim"), *arguments, "--link", link)
        process.wait_for_line("^freq=")
        process.lines, process.link = TimedLines(), link
        return process

    def on_ftplus(self, program, more_radios="", probe=False, **daemon):
        """shackd or rigctld on an FTPLUS 1.6 of its own, in Kenwood mode at 4800 baud."""
        radio = self.simulator("ft757gx", "--cpu", "1.6", "--cat", "kenwood")
        if program == "shackd":
            lines = {"ptt": "rts", "key_line": "dtr"} if probe else {}
            section = harness.radio("hf", "ft757gx", cat="kenwood", device=radio.link, **lines)
            server = self.shackd(section + more_radios, probe, **daemon)
        else:
            lines = ["-P", "RTS", "-p", radio.link] if probe else []
            server = self.rigctld("-m", 2025, "-r", radio.link, "-s", 4800, *lines, "-C",
                                  "write_delay=0,post_write_delay=0,cache_timeout=500", probe=probe)
        server.radio = radio
        return server

    def load(self, port, clients, seconds, rate=0, request="f"):
        """The running load generator, once all its clients are connected."""
        process = self.start(TOOLS / "load", port, clients, int(seconds * 1000), rate, request)
        process.wait_for_line("^ready")
        return process


def numbers_from(process):
    """Waits for one of the small programs, and returns what it printed."""
    if process.wait() != 0:
        raise AssertionError(f"{process.name} failed: {process.lines[-3:]}")
    return [float(word) for line in process.lines if line != "ready" for word in line.split()]
