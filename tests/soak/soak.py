#!/usr/bin/env python3
"""Many clients that come and go, on four radios that keep failing.

Fails on a sanitizer's report, a lost or repeated reply, a dropped client, a radio that stays keyed,
a leaked descriptor or, in a run of two minutes or more, memory that grows.
The programs come from the build folder that SHACKD_BUILD names, or from build/.
"""

import argparse
import asyncio
import collections
import json
import os
import pathlib
import random
import resource
import signal
import socket
import statistics
import struct
import sys
import time
import unittest

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "system"))
import harness  # noqa: E402

START_HZ = {"hf": 14074000, "vhf": 145000000, "spy": 7030000, "rb": 10140000}
WARM_AFTER = 120  # seconds; a shorter run measures only how the allocator fills its pools
GROWTH_ALLOWED = 1.05
RUBBISH = [b"POST / HTTP/1.1\r\n\r\nT 1\n", b"[" * 100 + b"\n", b"x" * 70000, b"\0\xff\xfe\n" * 50,
           b'{"id":1,"method":"set_ptt","params":{"radio":"vhf","on":true}}\n{"id', b"T 1\nF 14",
           b'{"id":1,"method":"list_radios"}\n' * 300, b"\\dump_caps\n" * 300]


def any_hz(radio):
    return START_HZ[radio] + 5000 * random.randrange(8)


def any_json_request():
    radio = random.choice(list(START_HZ))
    choices = [(60, "get_state", {}), (4, "list_memories", {}), (2, "list_transmissions", {}),
               (6, "set_freq", {"hz": any_hz(radio)}), (1, "set_freq", {"hz": "high"}),
               (1, "set_ptt", {"on": True}), (1, "stop", {}), (1, "subscribe", {}),
               (0.3, "send_morse", {"text": "TEST"}),
               (0.3, "start_scan", {"channels": [any_hz(radio), any_hz(radio)]}),
               (0.3, "start_pattern", {"script": "1\n0.5\n89X"}),
               (0.1, "store_memory", {"number": random.randrange(1, 9)})]
    (_, method, params), = random.choices(choices, [choice[0] for choice in choices])
    return method, {"radio": radio, **params}


def any_rigctld_request(radio):
    choices = {"get_freq": 30, "get_mode": 10, "get_ptt": 10, f"set_freq {any_hz(radio)}": 4,
               "set_ptt 1": 0.5, "set_ptt 0": 1, "set_vfo VFOB": 0.3, "set_vfo VFOA": 0.5}
    return random.choices(list(choices), choices.values())[0]


async def read_line(reader):
    line = await reader.readline()
    assert line.endswith(b"\n"), "shackd dropped a client"
    return line


class Soak(harness.TestCase):
    seconds, clients = 0, 0

    def plug_in(self, name):
        model, *options = {"hf": ("ft757gx", "--cpu", "1.6", "--cat", "kenwood"),
                           "rb": ("fe5680a",)}[name]
        self.radios[name] = self.simulator(model, "--link", self.folder / name, *options)

    def setUp(self):
        self.counts = collections.Counter()
        self.radios = {}
        self.memory, self.descriptors = [], []
        self.plug_in("hf")
        self.plug_in("rb")
        self.shackd = self.daemon(
            harness.radio("hf", "ft757gx", cat="kenwood", device=self.folder / "hf", ptt="cat") +
            harness.radio("vhf", "ic255a", simulate="yes", tx_timeout=1) +
            harness.radio("spy", "fs5000", simulate="yes") +
            harness.radio("rb", "fe5680a", device=self.folder / "rb"),
            max_clients=2 * self.clients + 10)

    async def pause(self, mean):
        """False once the run is over."""
        await asyncio.sleep(min(random.expovariate(1 / mean), self.end - time.monotonic()))
        return time.monotonic() < self.end

    async def talk_json(self, reader, writer, _):
        awaited = {self.counts["ids"] + i for i in range(random.randint(1, 3))}
        self.counts["ids"] += len(awaited)
        for number in awaited:
            method, params = any_json_request()
            request = {"id": number, "method": method, "params": params}
            writer.write(json.dumps(request).encode() + b"\n")
        while awaited:
            line = await read_line(reader)
            if not line.startswith(b'{"jsonrpc":"2.0","method"'):
                awaited.remove(json.loads(line)["id"])
                self.counts["replies"] += 1

    async def talk_rigctld(self, reader, writer, radio):
        requests = [any_rigctld_request(radio) for _ in range(random.randint(1, 3))]
        writer.write("".join(f"+\\{request}\n" for request in requests).encode())
        for request in requests:
            line = await read_line(reader)
            self.assertEqual(line.decode().split(":")[0], request.split()[0])
            while not line.startswith(b"RPRT"):
                line = await read_line(reader)
            self.counts["replies"] += 1

    async def visit(self):
        radio = random.choice([None, random.choice(list(START_HZ))])
        talk = self.talk_rigctld if radio else self.talk_json
        reader, writer = await asyncio.open_connection(
            harness.HOST, self.shackd.ports[radio] if radio else self.shackd.json_port)
        self.counts["connections"] += 1
        if random.random() < 0.03:
            writer.transport.pause_reading()
            writer.write(random.choice(RUBBISH))
            await self.pause(5)
            writer.transport.abort()
            return
        while await self.pause(min(5, self.seconds / 4)) and random.random() < 0.85:
            await asyncio.wait_for(talk(reader, writer, radio), harness.PATIENCE)
        if random.random() < 0.3:
            writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER,
                                                       struct.pack("ii", 1, 0))
        writer.close()

    async def be_client(self):
        await self.pause(1)
        while time.monotonic() < self.end:
            await self.visit()

    def strike(self):
        name = random.choice(list(self.radios))
        fault = random.choice([["lose 2"], ["lose-reply 5"], ["noise 40"], "unplug", "reload",
                               ["power off", "power on"], ["cable off", "cable on"]])
        if fault == "unplug":
            self.radios[name].stop()
            time.sleep(random.random())
            self.plug_in(name)
        elif fault == "reload":
            self.shackd.popen.send_signal(signal.SIGHUP)
        else:
            for control in fault:
                self.radios[name].control(control)
                time.sleep(2 * random.random())

    async def cause_faults(self):
        while await self.pause(min(3, self.seconds / 8)):
            await asyncio.to_thread(self.strike)
            self.counts["faults"] += 1

    async def measure(self):
        while await self.pause(self.seconds / 200):
            self.memory.append(self.shackd_kib())
            self.descriptors.append(self.shackd_descriptors())

    def shackd_kib(self):
        pages = pathlib.Path(f"/proc/{self.shackd.popen.pid}/statm").read_text().split()[1]
        return int(pages) * resource.getpagesize() // 1024

    def shackd_descriptors(self):
        return len(os.listdir(f"/proc/{self.shackd.popen.pid}/fd"))

    async def run_all(self):
        self.end = time.monotonic() + self.seconds
        await asyncio.gather(self.cause_faults(), self.measure(),
                             *(self.be_client() for _ in range(self.clients)))

    def test_soak(self):
        at_start = self.shackd_descriptors()
        asyncio.run(self.run_all())
        self.shackd.wait_until_online()
        harness.wait_for("the descriptors to be given back",
                         lambda: self.shackd_descriptors() <= at_start)
        for name in START_HZ:
            self.shackd.wait_for_state(name, ptt=False)
        self.radios["hf"].wait_for_view(ptt=0)

        self.counts["transmissions"] = self.shackd.log.count("transmission by")
        del self.counts["ids"]
        print("\n" + ", ".join(f"{count} {what}" for what, count in self.counts.items()))
        print(f"descriptors: {at_start} before, {self.shackd_descriptors()} after")
        if self.seconds >= WARM_AFTER:
            print("descriptors, by fifths of the run:", *by_fifths(self.descriptors))
            print("resident KiB, by fifths of the run:", *(memory := by_fifths(self.memory)))
            self.assertLess(memory[-1], memory[2] * GROWTH_ALLOWED)


def by_fifths(samples):
    size = len(samples) // 5
    return [round(statistics.median(samples[i * size:(i + 1) * size])) for i in range(5)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float)
    parser.add_argument("--clients", type=int, default=1000)
    arguments = parser.parse_args()
    Soak.seconds, Soak.clients = arguments.seconds, arguments.clients
    resource.setrlimit(resource.RLIMIT_NOFILE, 2 * resource.getrlimit(resource.RLIMIT_NOFILE)[1:])
    # ASan holds back 256 MiB of freed memory by default, which would look like growth.
    os.environ["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=16"
    unittest.main(argv=sys.argv[:1], verbosity=2)


if __name__ == "__main__":
    main()
