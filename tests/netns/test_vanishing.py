"""The owner's network vanishes without a word, and the radio comes back to receive.

shackd and its client each get a new, unnamed network namespace. A veth pair joins the two and
nothing else, and all of it ends with the test's processes.
"""

import json
import pathlib
import re
import shutil
import sys
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "system"))
import harness  # noqa: E402

STATION, OWNER = "192.0.2.1", "192.0.2.2"
PROMISE = 5  # seconds
TRIES = 3  # a busy machine can add to the time, but never take from it
NEW_NAMESPACES = ["unshare", "--user", "--map-root-user", "--net"]
WAIT = ["sh", "-c", "echo ready; exec cat"]
KEY_BY_JSON = json.dumps({"id": 1, "method": "set_ptt", "params": {"on": True}})


class Vanishing(harness.TestCase):
    def setUp(self):
        for tool in "unshare", "nsenter", "ip", "nc":
            if not shutil.which(tool):
                self.skipTest(f"{tool} is not installed")
        probe = harness.run(*NEW_NAMESPACES, "ip", "link", "add", "type", "veth")
        if probe.returncode != 0:
            self.skipTest(f"cannot make network namespaces: {probe.stderr.strip()}")

        self.at_station, _ = self.hold_namespace(*NEW_NAMESPACES)
        self.at_owner, pid = self.hold_namespace(*self.at_station, "unshare", "--net")
        self.ip(self.at_station, f"link add wire type veth peer name wire netns {pid}")
        for place, address in (self.at_station, STATION), (self.at_owner, OWNER):
            self.ip(place, f"address add {address}/24 dev wire")
            self.ip(place, "link set wire up")
            self.ip(place, "link set lo up")

        link = self.folder / "cat"
        self.radio = self.simulator("ft757gx", "--link", link, "--cpu", "1.6", "--cat", "kenwood")
        self.settings = self.config(
            harness.radio("hf", "ft757gx", cat="kenwood", device=link, ptt="cat",
                          reply_timeout=2000) +
            f"[access pair]\nfrom = {STATION} {OWNER}\nrights = all\n", listen=STATION)
        self.shackd = self.adopt(harness.Process(*self.at_station, harness.program("shackd"),
                                                 "-c", self.settings.path))
        self.shackd.wait_for_line(r"\bready\b")
        self.shackd.wait_for_line("hf: online")

    def start(self, *command):
        process = self.adopt(harness.Process(*command))
        self.addCleanup(process.kill)
        return process

    def hold_namespace(self, *maker):
        """The words that run a command in it, and the process that keeps it alive."""
        holder = self.start(*maker, *WAIT)
        holder.wait_for_line("ready")
        pid = holder.popen.pid
        return ["nsenter", "--target", pid, "--user", "--net", "--preserve-credentials"], pid

    def ip(self, place, words):
        result = harness.run(*place, "ip", *words.split())
        self.assertEqual(result.returncode, 0, result.stderr)

    def key(self, port, *requests):
        owner = self.start(*self.at_owner, "nc", STATION, port)
        for request in requests:
            owner.type(request)
        owner.wait_for_line('RPRT 0|"id":1,"result"')
        self.radio.wait_for_view(ptt=1)
        return owner

    def time_to_unkey(self, meanwhile):
        """With its address gone the owner drops every packet, and the link stays up."""
        start = len(self.shackd.lines)
        self.ip(self.at_owner, "address flush dev wire")
        vanished = time.monotonic()
        meanwhile()
        self.radio.wait_for_view(ptt=0)
        took = time.monotonic() - vanished
        self.shackd.wait_for_line(f"the connection to .*{re.escape(OWNER)}.* has ended", start)
        self.ip(self.at_owner, f"address add {OWNER}/24 dev wire")
        self.ip(self.at_station, "neighbour flush dev wire")
        print(f"unkeyed after {took:.1f} s", end=" ", flush=True)
        return took

    def check(self, port, *requests, meanwhile=lambda: None):
        for _ in range(TRIES):
            self.key(port, *requests)
            if self.time_to_unkey(meanwhile) < PROMISE:
                return
        self.fail(f"never unkeyed within {PROMISE} s")

    def push_a_state(self):
        """A change that the owner has subscribed to, and will never acknowledge."""
        self.locked = not getattr(self, "locked", False)
        request = json.dumps({"id": 1, "method": "set_lock", "params": {"on": self.locked}})
        reply = harness.run(*self.at_station, "nc", "-N", STATION, self.settings.json_port,
                            input=request + "\n")
        self.assertIn('"result"', reply.stdout)

    def check_unacknowledged(self, after):
        subscribe = json.dumps({"id": 2, "method": "subscribe"})
        self.check(self.settings.json_port, subscribe, KEY_BY_JSON,
                   meanwhile=lambda: (time.sleep(after), self.push_a_state()))

    def test_an_idle_rigctld_owner(self):
        self.check(self.settings.ports["hf"], "T 1")

    def test_an_idle_json_owner(self):
        self.check(self.settings.json_port, KEY_BY_JSON)

    def test_an_owner_with_unacknowledged_data(self):
        self.check_unacknowledged(after=0)

    def test_data_that_is_sent_just_before_the_last_probe(self):
        """Data stops the kernel's probes, and starts its time limit afresh."""
        self.check_unacknowledged(after=2.4)

    def test_an_owner_that_is_only_quiet_keeps_the_key(self):
        self.key(self.settings.ports["hf"], "T 1")
        time.sleep(PROMISE + 1)
        self.assertEqual(self.radio.view()["ptt"], 1)
