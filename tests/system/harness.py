"""Real processes and small clients for the system tests.

    class Example(harness.TestCase):
        def test_tunes(self):
            daemon = self.daemon(harness.FTPLUS)
            daemon.json().call("set_freq", hz=14074000)
            self.assertEqual(daemon.rigctld("hf").ask("f"), "14074000")

The programs come from the build folder that SHACKD_BUILD names, or from build/.
"""

import collections
import contextlib
import json
import os
import pathlib
import re
import signal
import socket
import subprocess
import tempfile
import threading
import time
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("SHACKD_BUILD", ROOT / "build")).resolve()
HOST = "127.0.0.1"
PATIENCE = 60  # seconds; only a failing test waits this long
LONG_VFO_SETTLE_MS = 10000  # on a busy machine, rigctl's look at VFO B can outlast the default
SANITIZER_REPORT = re.compile(r"(ERROR|WARNING): \w+Sanitizer|: runtime error: ")
PROGRAM_FOLDERS = {"shackd": "daemon", "shacksim": "daemon", "shackctl": "clients"}


def radio(name, model, **settings):
    """A radio's section of a configuration."""
    lines = [f"[radio {name}]", f"model = {model}"]
    return "\n".join(lines + [f"{key} = {value}" for key, value in settings.items()]) + "\n"


STOCK = radio("hf", "ft757gx", cat="yaesu", simulate="yes")
FTPLUS = radio("hf", "ft757gx", cat="kenwood", simulate="yes")
IC255A = radio("vhf", "ic255a", simulate="yes")


def program(name):
    """The path of shackd, shacksim or shackctl."""
    for path in sorted((BUILD / PROGRAM_FOLDERS[name]).rglob(name)):
        if path.is_file():
            return str(path)
    raise FileNotFoundError(f"{name} is not in {BUILD}: build it, or set SHACKD_BUILD")


def run(*command, **options):
    """Runs a command to its end. The result has returncode, stdout and stderr."""
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                            errors="replace", timeout=PATIENCE, **options)
    if SANITIZER_REPORT.search(result.stderr):
        raise AssertionError(f"sanitizer report from {command}:\n{result.stderr}")
    return result


def wait_for(what, condition, limit=PATIENCE):
    """Polls until condition() gives something true, and returns that."""
    deadline = time.monotonic() + limit
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited {limit} s in vain for {what}")
        time.sleep(0.02)
    return value


_reservations = []


def free_port():
    """A TCP port that stays ours: only a server that is told its number can listen on it."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind((HOST, 0))
    port = holder.getsockname()[1]
    _reservations.append(holder.detach())
    return port


class Process:
    """A running program, with its standard output and error gathered in `lines`."""

    def __init__(self, *command, **options):
        self.name = os.path.basename(command[0])
        self.lines = []
        options.setdefault("stdin", subprocess.PIPE)
        self.popen = subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE,
                                      stderr=subprocess.STDOUT, text=True, errors="replace",
                                      **options)
        self._reader = threading.Thread(target=self._gather, daemon=True)
        self._reader.start()

    def _gather(self):
        with self.popen.stdout as output:
            for line in output:
                self.lines.append(line.rstrip("\n"))

    @property
    def log(self):
        return "\n".join(self.lines)

    def wait_for_line(self, pattern, start=0):
        """The first match of a regular expression in lines[start:], once there is one."""
        def search():
            ended = not self._reader.is_alive()
            match = next(filter(None, (re.search(pattern, x) for x in self.lines[start:])), None)
            if ended and not match:
                raise AssertionError(f"{self.name} ended without printing {pattern!r}")
            return match

        return wait_for(f"{self.name} to print {pattern!r}", search)

    def type(self, line):
        self.popen.stdin.write(line + "\n")
        self.popen.stdin.flush()

    def wait(self):
        """The exit status, once the program has ended and all its output is in."""
        try:
            status = self.popen.wait(PATIENCE)
        finally:
            self.popen.kill()
            self.popen.wait()
            if self.popen.stdin:
                with contextlib.suppress(BrokenPipeError):
                    self.popen.stdin.close()
        self._reader.join(PATIENCE)
        if SANITIZER_REPORT.search(self.log):
            raise AssertionError(f"sanitizer report from {self.name}:\n{self.log}")
        return status

    def kill(self):
        self.popen.kill()
        self.wait()

    def stop(self, how=signal.SIGTERM):
        """Ends the program, which must exit with 0. Does nothing after wait() or kill()."""
        if self.popen.returncode is not None:
            return
        self.popen.send_signal(how)
        if (status := self.wait()) != 0:
            raise AssertionError(f"{self.name} ended with status {status}:\n{self.log}")


class Configuration:
    """A configuration file in `folder`. Each radio gets a free port, in `ports`.

    `radios` is the text of the radios' sections. The keywords go into [daemon].
    """

    def __init__(self, folder, radios, **daemon):
        self.path = pathlib.Path(folder) / "shackd.conf"
        self.ports = {}
        daemon = {"listen": HOST, "json_port": free_port(),
                  "state_dir": pathlib.Path(folder) / "state", **daemon}
        self.json_port = daemon["json_port"]
        self.state_dir = pathlib.Path(daemon["state_dir"])
        settings = "".join(f"{key} = {value}\n" for key, value in daemon.items())
        radios = re.sub(r"(?m)^\s*\[radio (\S+)\].*$", self._add_port, radios)
        self.path.write_text(f"[daemon]\n{settings}\n" + re.sub(r"(?m)^[ \t]+", "", radios))

    def _add_port(self, header):
        self.ports[header[1]] = free_port()
        return f"{header[0]}\nrigctld_port = {self.ports[header[1]]}"


class Connection:
    """A TCP client that speaks in lines."""

    def __init__(self, port, host=HOST):
        self.socket = socket.create_connection((host, port), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._input = self.socket.makefile("rb")

    def send(self, data):
        """Sends text or bytes as they are."""
        self.socket.sendall(data.encode() if isinstance(data, str) else data)

    def read_line(self):
        line = self._input.readline()
        if not line.endswith(b"\n"):
            raise AssertionError(f"the server closed the connection after {line!r}")
        return line[:-1].decode()

    def read_to_end(self):
        """Says that nothing more will be sent, and returns all that is still to come."""
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_WR)
        return self._input.read().decode()

    def close(self):
        self._input.close()
        self.socket.close()


class RigctldClient(Connection):
    def ask(self, command):
        """Sends a command and returns the first line of the reply."""
        self.send(command + "\n")
        return self.read_line()

    def ask_lines(self, command, count):
        return [self.ask(command)] + [self.read_line() for _ in range(count - 1)]

    def set(self, command):
        """Sends a command that must succeed."""
        if (reply := self.ask(command)) != "RPRT 0":
            raise AssertionError(f"{command!r} was answered {reply!r}")


class JsonError(AssertionError):
    def __init__(self, error):
        super().__init__(str(error))
        self.code = error["code"]
        self.message = error["message"]
        self.reason = error.get("data", {}).get("reason")


class JsonClient(Connection):
    def __init__(self, port, host=HOST):
        super().__init__(port, host)
        self._last_id = 0
        self.replies = {}  # by id: those that have come and have not been taken
        self.notifications = collections.deque()

    def request(self, method, **params):
        """Sends a request without waiting, and returns its id for result()."""
        self._last_id += 1
        self.send(json.dumps({"id": self._last_id, "method": method, "params": params}) + "\n")
        return self._last_id

    def read_message(self):
        return json.loads(self.read_line())

    def _sort_message(self):
        message = self.read_message()
        if "id" in message:
            self.replies[message["id"]] = message
        else:
            self.notifications.append(message)

    def result(self, request_id):
        """Waits for the reply to a request. An error is raised as JsonError."""
        while request_id not in self.replies:
            self._sort_message()
        reply = self.replies.pop(request_id)
        if "error" in reply:
            raise JsonError(reply["error"])
        return reply["result"]

    def call(self, method, **params):
        return self.result(self.request(method, **params))

    def next_state(self, **fields):
        """The next pushed state that has these fields. Those before it are dropped."""
        while True:
            while not self.notifications:
                self._sort_message()
            message = self.notifications.popleft()
            if message["method"] == "state" and fields.items() <= message["params"].items():
                return message["params"]


class Daemon(Process):
    def __init__(self, config, *arguments):
        super().__init__(program("shackd"), "-c", config.path, *arguments)
        self.config = config
        self.json_port = config.json_port
        self.ports = config.ports
        self._clients = contextlib.ExitStack()
        self._observer = None

    def json(self):
        """A new JSON client."""
        return self._clients.enter_context(contextlib.closing(JsonClient(self.json_port)))

    def rigctld(self, name="hf"):
        """A new rigctld client of one radio."""
        return self._clients.enter_context(contextlib.closing(RigctldClient(self.ports[name])))

    def state(self, name="hf"):
        self._observer = self._observer or self.json()
        return self._observer.call("get_state", radio=name)

    def wait_for_state(self, name="hf", **fields):
        def matching():
            state = self.state(name)
            return fields.items() <= state.items() and state

        return wait_for(f"{name} to show {fields}", matching)

    def wait_until_online(self):
        for name in self.ports:
            self.wait_for_state(name, online=True)

    def violations(self):
        """What the simulated radios have had to complain of."""
        return [line for line in self.lines if re.search("warning: .*violation", line)]

    def wait(self):
        with self._clients:
            return super().wait()


class Simulator(Process):
    def __init__(self, *arguments):
        super().__init__(program("shacksim"), *arguments)

    def control(self, line):
        """Works a control, such as "dial 14074000", which must be answered "ok"."""
        start = len(self.lines)
        self.type(line)
        if (answer := self.wait_for_line(r"^(ok|error:.*)$", start)[0]) != "ok":
            raise AssertionError(f"{line!r} was answered {answer!r}")

    def view(self):
        """The last that the radio showed: freq, ptt, keyings, tunings and violations."""
        line = next((x for x in reversed(self.lines) if x.startswith("freq=")), "")
        return {key: int(value) for key, value in re.findall(r"(\w+)=(\d+)\b", line)}

    def wait_for_view(self, **fields):
        wait_for(f"the simulator to show {fields}", lambda: fields.items() <= self.view().items())


class TestCase(unittest.TestCase):
    """Stops what a test has started, checks that it ended cleanly, and shows logs on failure."""

    def run(self, result=None):
        self._processes = []
        result = result or self.defaultTestResult()
        faults = len(result.errors) + len(result.failures)
        with tempfile.TemporaryDirectory(prefix="shackd-test-") as folder:
            self.folder = pathlib.Path(folder)
            super().run(result)
        if len(result.errors) + len(result.failures) > faults:
            for process in self._processes:
                print(f"\n--- {self.id()}: the last output of {process.name}",
                      *process.lines[-100:], sep="\n", flush=True)
        return result

    def adopt(self, process):
        """Has a process stopped at the end of the test, the last started first."""
        self._processes.append(process)
        self.addCleanup(process.stop)
        return process

    def config(self, radios, **daemon):
        return Configuration(self.folder, radios, **daemon)

    def start_daemon(self, config, *arguments):
        """shackd, once it listens."""
        daemon = self.adopt(Daemon(config, *arguments))
        daemon.wait_for_line(r"\bready\b")
        return daemon

    def daemon(self, radios, **daemon):
        """shackd with these radios, once all of them are online."""
        started = self.start_daemon(self.config(radios, **daemon))
        started.wait_until_online()
        return started

    def simulator(self, *arguments):
        """shacksim, once it is ready."""
        simulator = self.adopt(Simulator(*arguments))
        simulator.wait_for_line(r"\bready\b")
        return simulator


main = unittest.main
