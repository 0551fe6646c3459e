"""Each limit on input is refused by name, and clients that misbehave cost only themselves."""

import contextlib
import os
import pathlib
import resource
import signal
import unittest.mock

import harness

MIB = 1024 * 1024
RUBIDIUM = harness.radio("rb", "fe5680a", simulate="yes")


class Limits(harness.TestCase):
    def assert_refused(self, client, limit, method, **params):
        with self.assertRaisesRegex(harness.JsonError, str(limit)) as caught:
            client.call(method, **params)
        self.assertEqual(caught.exception.reason, "limit")

    def assert_line_refused(self, client, limit, line):
        client.send(line + "\n")
        error = client.read_message()["error"]
        self.assertEqual(error["data"]["reason"], "limit")
        self.assertIn(str(limit), error["message"])
        client.call("list_radios")

    def test_the_shape_of_a_json_line(self):
        client = self.daemon(harness.IC255A).json()
        self.assert_line_refused(client, 4 * MIB, '{"id":"' + "x" * 4 * MIB + '"}')
        self.assert_line_refused(client, "32 levels", "[" * 100000)
        self.assert_line_refused(client, "256 keys",
                                 "{" + ",".join(f'"{i}":0' for i in range(257)) + "}")

    def test_the_limit_on_open_files_is_raised_and_radios_keep_their_share(self):
        shackd = self.daemon(harness.IC255A, web_port=harness.free_port())
        resource.prlimit(shackd.popen.pid, resource.RLIMIT_NOFILE, (100, 500))
        shackd.popen.send_signal(signal.SIGHUP)
        clients = int(shackd.wait_for_line(r"room for only (\d+) clients$")[1])
        shackd.wait_for_line("room for only 16 clients on web_port")
        self.assertEqual(resource.prlimit(shackd.popen.pid, resource.RLIMIT_NOFILE), (500, 500))
        self.assertIn(clients, range(400, 470))

    def test_the_length_of_a_rigctld_request(self):
        shackd = self.daemon(harness.IC255A)
        client = shackd.rigctld("vhf")
        client.send("F " + "1" * 5000)
        shackd.wait_for_line("4096")
        self.assertNotIn("RPRT 0", client.read_to_end())

    def test_clients(self):
        shackd = self.daemon(harness.IC255A, max_clients=3)
        admitted = [shackd.json(), shackd.json()]
        for client in admitted:
            client.call("get_state")
        self.assertIn("already has 3 clients; raise max_clients", shackd.json().read_line())
        self.assertEqual(shackd.rigctld("vhf").read_to_end(), "")
        admitted[0].read_to_end()
        shackd.state("vhf")
        self.assertEqual(shackd.rigctld("vhf").ask("t"), "0")

    def refusals_of(self, requests):
        """The stock radio is slow, so the requests pile up. The exit answers those that wait."""
        shackd = self.daemon(harness.radio("hf", "ft757gx", simulate="yes", byte_gap=500))
        client = shackd.json()
        for method, params in requests:
            client.request(method, **params)
        client.call("list_radios")  # any refusal comes before this is answered
        errors = [reply["error"] for reply in client.replies.values() if "error" in reply]
        self.assertEqual({error["data"]["reason"] for error in errors}, {"limit"})
        return errors[0]["message"]

    def test_the_commands_that_wait_for_a_radio(self):
        requests = [("set_freq", {"hz": 7030000}), ("swap_vfos", {})] * 60
        self.assertIn("64 commands waiting", self.refusals_of(requests))

    def test_the_requests_that_wait_on_a_connection(self):
        requests = [("set_freq", {"hz": 7000000 + 10 * i}) for i in range(2200)]
        self.assertIn("2048 requests waiting", self.refusals_of(requests))

    def test_patterns_morse_scans_and_files(self):
        client = self.daemon(harness.IC255A + RUBIDIUM).json()
        for limit, radio, method, params in [
                (MIB, "rb", "start_pattern", {"script": "1\n1\n" + "8" * MIB}),
                (1000000, "rb", "start_pattern", {"script": "1\n1\n" + "89" * 500001}),
                (4096, "rb", "send_morse", {"text": "E" * 4097}),
                (1000, "vhf", "start_scan", {"channels": [145000000] * 1001}),
                (3 * MIB, "vhf", "import_memories", {"csv": "x" * (3 * MIB + 1)})]:
            with self.subTest(method=method, limit=limit):
                self.assert_refused(client, limit, method, radio=radio, **params)

    def test_the_size_of_the_configuration(self):
        path = self.folder / "huge.conf"
        path.write_text("; padding\n" * 110000)
        for name in path, "/dev/zero":
            result = harness.run(harness.program("shackd"), "--check", "-c", name)
            self.assertNotEqual(result.returncode, 0)
            self.assertIn("1024 KiB", result.stderr)

    def test_a_web_page_cannot_post_commands(self):
        shackd = self.daemon(harness.IC255A)
        before = shackd.state("vhf")["hz"]
        for client, body in [(shackd.rigctld("vhf"), "F 145325000"),
                             (shackd.json(), '{"method":"set_freq","params":{"hz":145325000}}')]:
            client.send(f"POST / HTTP/1.1\r\nContent-Type: text/plain\r\n\r\n{body}\n")
            self.assertEqual(client.read_to_end(), "")
        self.assertEqual(shackd.state("vhf")["hz"], before)


class RudeClients(harness.TestCase):
    def setUp(self):
        # ASan holds back 256 MiB of freed memory by default, which would look like growth.
        options = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=1"
        with unittest.mock.patch.dict(os.environ, ASAN_OPTIONS=options):
            self.shackd = self.daemon(harness.IC255A)
        self.requests = [(self.shackd.json(), '{"id":1,"method":"get_state"}\n'),
                         (self.shackd.rigctld("vhf"), "+f\n")]

    def memory(self):
        pages = pathlib.Path(f"/proc/{self.shackd.popen.pid}/statm").read_text().split()[1]
        return int(pages) * resource.getpagesize()

    def test_one_that_never_reads_is_not_read(self):
        for client, request in self.requests:
            block = request * (64 * 1024 // len(request))
            before = self.memory()
            client.socket.settimeout(1)
            with self.assertRaises(TimeoutError):
                for _ in range(1000):
                    client.send(block)
                    self.assertLess(self.memory() - before, 16 * MIB)
            self.shackd.json().call("set_freq", hz=145300000)
            self.assertLess(self.memory() - before, 16 * MIB)

    def test_a_flood_grows_no_memory_and_others_are_served_meanwhile(self):
        for port, request in [(self.shackd.json_port, self.requests[0][1]),
                              (self.shackd.ports["vhf"], "f\n")]:
            flood = self.adopt(harness.Process(
                "sh", "-c", 'yes "$0" | nc "$1" "$2" | awk "NR % 5000 == 0 { print; fflush() }"',
                request.strip(), harness.HOST, port, start_new_session=True))
            self.addCleanup(self.end_group, flood)
            harness.wait_for("the flood to rise", lambda: len(flood.lines) >= 2)
            before = self.memory()
            goal = len(flood.lines) + 6
            harness.wait_for("the flood to go on",
                             lambda: self.shackd.state("vhf") and len(flood.lines) >= goal)
            self.assertLess(self.memory() - before, 4 * MIB)
            self.end_group(flood)

    def end_group(self, process):
        if process.popen.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.popen.pid, signal.SIGKILL)
            process.wait()
