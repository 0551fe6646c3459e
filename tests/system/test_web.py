"""web_port: pages, the WebSocket, TLS, and shackctl over them."""

import contextlib
import hashlib
import http.client
import json
import os
import pathlib
import select
import shutil
import signal
import socket
import sys
import threading
import unittest

import harness
import web_client
from web_client import WebSocketClient, fetch, frame

STATIC = harness.ROOT / "clients" / "panel" / "static"
FAR = "192.0.2.7"  # an address that is not loopback, in a network namespace of the tests' own
IN_NAMESPACE = os.environ.get("SHACKD_TEST_NAMESPACE")
TOKENS_ONLY = "[access tokens]\nfrom = any\n"


class WebCase(harness.TestCase):
    def setUp(self):
        self.environment = {}

    def serve(self, radios=harness.IC255A, **settings):
        self.port = harness.free_port()
        self.shackd = self.daemon(radios, web_port=self.port, **settings)
        return self.shackd

    def websocket(self, **options):
        client = WebSocketClient(self.port, **options)
        self.addCleanup(client.close)
        return client

    def ctl_command(self, *words):
        """shackctl, with a home of its own and no terminal."""
        return ["env", "-u", "SHACKD_TOKEN", f"XDG_CONFIG_HOME={self.folder}",
                *(f"{key}={value}" for key, value in self.environment.items()),
                harness.program("shackctl"), "--timeout", str(harness.PATIENCE), *words]

    def ctl(self, *words, status=0):
        result = harness.run(*self.ctl_command(*words))
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr if status else result.stdout

    def logged_fingerprint(self, start=0):
        return self.shackd.wait_for_line(r"fingerprint ([0-9A-F:]{95})", start)[1]

    def reload(self, old, new):
        path = self.shackd.config.path
        path.write_text(path.read_text().replace(old, new))
        self.shackd.popen.send_signal(signal.SIGHUP)


class Pages(WebCase):
    def test_serves_each_file_as_it_is_over_one_connection(self):
        self.serve()
        with contextlib.closing(http.client.HTTPConnection(harness.HOST, self.port)) as browser:
            for path in STATIC.iterdir():
                browser.request("GET", f"/{path.name}?x=1")
                self.assertEqual(browser.getresponse().read(), path.read_bytes(), path.name)
        page = fetch(self.port)
        self.assertEqual(page.body, (STATIC / "index.html").read_bytes())
        self.assertEqual(page.headers["content-type"], "text/html; charset=utf-8")
        self.assertEqual(page.headers["x-content-type-options"], "nosniff")
        self.assertIn("default-src 'none'", page.headers["content-security-policy"])
        self.assertNotIn("unsafe", page.headers["content-security-policy"])

        self.assertEqual(fetch(self.port, If_None_Match=page.headers["etag"]).status, 304)
        self.assertEqual(fetch(self.port, If_None_Match='"older"').status, 200)
        self.assertEqual(fetch(self.port, method="HEAD").headers["content-length"],
                         str(len(page.body)))
        self.assertEqual(fetch(self.port, "/../meson.build").status // 100, 4)
        self.assertEqual(fetch(self.port, "/absent.js").status, 404)
        self.assertEqual(fetch(self.port, "/ws").status, 400)
        self.assertEqual(fetch(self.port, method="POST").status, 405)

    def test_keeps_other_sites_out(self):
        self.serve(web_hosts="shack.example.org")
        own, other = f"127.0.0.1:{self.port}", f"other.example:{self.port}"
        for headers in [{"Origin": f"http://{own}"}, {"Host": "localhost:1"},
                        {"Host": "Shack.example.org", "Origin": "https://shack.example.org"}]:
            self.websocket(**headers).call("list_radios")
        for headers in [{"Origin": "http://other.example"}, {"Origin": "null"},
                        {"Origin": "http://127.0.0.1:1"}, {"Origin": "http://" + "a" * 2000},
                        {"Host": other, "Origin": f"http://{other}"}]:
            with self.subTest(headers), self.assertRaisesRegex(web_client.Refused, "403"):
                self.websocket(**headers)
        self.assertIn(b"add it to web_hosts", fetch(self.port, Host=other).body)
        with self.assertRaisesRegex(web_client.Refused, "404"):
            self.websocket(path="/")

    def test_limits_its_clients_and_drops_those_that_dawdle(self):
        self.serve(max_clients=4)
        staying = self.websocket()
        dawdlers = [web_client.connect(self.port) for _ in range(3)]
        dawdlers[1].sendall(b"GET / HTTP/1.1\r\nHost: loc")
        dawdlers[2].sendall(b"\x16\x03\x01\x02\x00\x01")
        with web_client.connect(self.port) as late:
            self.assertIn(b"raise max_clients", late.recv(1000))
        for dawdler in dawdlers:
            with dawdler, contextlib.suppress(ConnectionResetError):
                self.assertEqual(dawdler.recv(1000), b"")
        self.assertEqual(fetch(self.port).status, 200)
        staying.call("list_radios")


class WebSocket(WebCase):
    def test_two_clients_follow_each_other_and_leaving_unkeys(self):
        self.serve()
        watcher = self.websocket()
        watcher.call("subscribe")
        for goodbye in [b"", frame(b"\x03\xe9", web_client.CLOSE)]:
            operator = self.websocket()
            operator.call("set_freq", hz=145500000)
            operator.call("set_ptt", on=True)
            self.assertIn("web 127.0.0.1:", watcher.next_state(ptt=True)["tx"]["owner"])
            operator.socket.sendall(goodbye) if goodbye else operator.close()
            watcher.next_state(ptt=False, hz=145500000)

    def test_a_message_is_one_request_whatever_its_shape(self):
        self.serve()
        client = self.websocket()
        request = json.dumps({"id": "é", "method": "list_radios"}, indent=2,
                             ensure_ascii=False).encode()
        cut = request.index("é".encode()) + 1
        client.socket.sendall(frame(b"") + frame(request[:cut], final=False) +
                              frame(b"hi", web_client.PING) +
                              frame(request[cut:], web_client.CONTINUATION))
        frames = dict(client.read_frame() for _ in range(2))
        self.assertEqual(frames[web_client.PONG], b"hi")
        self.assertEqual(json.loads(frames[web_client.TEXT])["id"], "é")

        client.send("x" * 5_000_000)
        self.assertIn("at most", client.read_message()["error"]["message"])
        client.call("rpc.discover")
        client.socket.sendall(frame(b"{}", web_client.BINARY))
        self.assertEqual(client.read_frame(), (web_client.CLOSE, b"\x03\xebsend JSON as text"))

    def test_a_client_that_does_not_read_is_held_back_and_loses_nothing(self):
        self.serve()
        client, count = self.websocket(), 3000
        client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
        requests = [b'{"id":%d,"method":"get_state"}' % i for i in range(count)]
        requests.append(b'{"method":"set_freq","params":{"hz":145550000}}')
        sender = threading.Thread(target=client.socket.sendall,
                                  args=(b"".join(map(frame, requests)),))
        sender.start()
        for _ in range(100):
            self.assertNotEqual(self.shackd.state("vhf")["hz"], 145550000)
        self.assertEqual([client.read_message()["id"] for _ in range(count)], list(range(count)))
        sender.join()
        self.shackd.wait_for_state("vhf", hz=145550000)

    def test_shackctl_holds_the_key_only_while_its_heartbeats_come(self):
        self.serve()
        host = f"-Hws://127.0.0.1:{self.port}"
        self.ctl(host, "freq", "145.5")
        holder = harness.Process(*self.ctl_command(host, "ptt", "on"))
        self.addCleanup(holder.kill)
        holder.wait_for_line("is transmitting")
        holder.popen.send_signal(signal.SIGSTOP)
        self.shackd.wait_for_state("vhf", ptt=False)
        holder.popen.send_signal(signal.SIGCONT)
        self.assertEqual(holder.wait(), 5)
        self.assertIn("heartbeat", holder.log)

    def test_a_reload_moves_stops_and_starts_the_port(self):
        def answers():
            with contextlib.suppress(ConnectionError):
                return fetch(self.port).status == 200

        self.serve()
        client, old, self.port = self.websocket(), self.port, harness.free_port()
        self.reload(f"web_port = {old}", f"web_port = {self.port}")
        harness.wait_for("the new port", answers)
        client.call("set_freq", hz=145500000)
        client.call("set_ptt", on=True)
        self.reload(f"web_port = {self.port}", "web_port = off")
        self.shackd.wait_for_state("vhf", ptt=False)
        self.assertFalse(answers())
        self.reload("web_port = off", f"web_port = {self.port}")
        harness.wait_for("the port to open again", answers)
        self.websocket().call("set_ptt", on=True)
        self.shackd.stop()


@unittest.skipUnless(shutil.which("openssl"), "needs openssl")
class OwnCertificate(WebCase):
    def make(self, name, *kind):
        harness.run("openssl", "req", "-x509", "-nodes", "-newkey", *kind, "-subj", "/CN=N0CALL",
                    "-addext", "subjectAltName=DNS:localhost,DNS:shack.example.org", "-keyout",
                    f"{name}.key", "-out", f"{name}.pem", cwd=self.folder, check=True)

    def test_a_trusted_one_needs_no_pin_and_a_reload_replaces_it(self):
        self.make("old", "ec", "-pkeyopt", "ec_paramgen_curve:P-256")
        self.make("new", "rsa:2048")
        self.serve(web_certificate="old.pem", web_key="old.key")
        by_name, by_address = f"-Hwss://localhost:{self.port}", f"-Hwss://127.0.0.1:{self.port}"
        self.assertIn("is not trusted", self.ctl(by_name, "status", status=4))
        self.environment["SSL_CERT_FILE"] = self.folder / "old.pem"
        self.assertEqual(self.ctl(by_name, "freq", "145.525"), "145.525 MHz\n")
        self.assertIn("mismatch", self.ctl(by_address, "status", status=4))
        self.assertEqual(fetch(self.port, tls=True, Host="shack.example.org").status, 200)
        self.assertEqual(fetch(self.port, Host="shack.example.org").status, 403)

        self.reload("old.pem", "new.pem")
        self.shackd.wait_for_line(r"shackd.conf:\d+: web_key is not the key")
        start = len(self.shackd.lines)
        self.reload("old.key", "new.key")
        new = self.logged_fingerprint(start)
        self.assertEqual(self.ctl(by_name, "fingerprint"), new + "\n")
        self.ctl(by_address, "--fingerprint", new, "status")


@unittest.skipIf(IN_NAMESPACE, "is the one that started it")
class Namespace(unittest.TestCase):
    def test_beyond_loopback(self):
        enter = ["unshare", "--user", "--map-root-user", "--net", "sh", "-c",
                 f'ip link set lo up && ip address add {FAR}/32 dev lo && exec "$@"', "sh"]
        if not shutil.which("unshare") or harness.run(*enter, "true").returncode != 0:
            self.skipTest("needs ip, and the right to make a network namespace")
        inner = harness.Process(*enter, sys.executable, "-B", __file__, "-v", "BeyondLoopback",
                                env={**os.environ, "SHACKD_TEST_NAMESPACE": "1"})
        inner.popen.wait()
        self.assertEqual(inner.wait(), 0, inner.log)


@unittest.skipUnless(IN_NAMESPACE, "is run by Namespace")
class BeyondLoopback(WebCase):
    def serve_far(self, rules=TOKENS_ONLY, **settings):
        self.serve(harness.IC255A + rules, listen="0.0.0.0", **settings)
        self.wss, self.ws = f"-Hwss://{FAR}:{self.port}", f"-Hws://{FAR}:{self.port}"
        self.pin = self.logged_fingerprint()
        self.token = self.shackd.json().call("create_token", name="laptop",
                                             rights="view,tune,transmit")["secret"]

    def answer_on_terminal(self, words, *dialogue):
        """Runs shackctl on a terminal, types each answer at its question, and returns the rest."""
        def read_until(text, seen=b""):
            while text.encode() not in seen:
                self.assertTrue(select.select([ours], [], [], harness.PATIENCE)[0], seen)
                seen += os.read(ours, 4096)
            return seen.decode()

        ours, theirs = os.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        program = harness.Process("setsid", "-wc", "sh", "-c", '"$@" >&0 2>&0; echo "exit $?." >&0',
                                  "sh", *self.ctl_command(*words), stdin=theirs)
        self.addCleanup(program.kill)
        shown = ""
        for question, answer in dialogue:
            shown += read_until(question)
            os.write(ours, answer.encode() + b"\n")
        return shown + read_until(".\r\n", read_until("exit ").encode())

    def test_loopback_is_plain_and_the_rest_tls_with_a_certificate_that_lasts(self):
        self.serve_far()
        self.assertEqual(fetch(self.port).status, 200)
        self.assertEqual(fetch(self.port, host=FAR).headers["location"],
                         f"https://{FAR}:{self.port}/")
        self.assertIn(b"https://", fetch(self.port, "/ws", host=FAR).body)
        self.assertEqual(fetch(self.port, host=FAR, tls=True).status, 200)
        crowd = [web_client.connect(self.port, FAR) for _ in range(20)]
        for secured in map(web_client.secure, crowd):
            with secured:
                digest = hashlib.sha256(secured.getpeercert(True)).digest()
            self.assertEqual(digest.hex(":").upper(), self.pin)

        kept = self.shackd.config.state_dir / "web-certificate.pem"
        self.assertEqual(kept.stat().st_mode & 0o777, 0o600)
        self.shackd.stop()
        self.shackd = self.start_daemon(self.shackd.config)
        self.assertEqual(self.ctl(f"-Hwss://:{self.port}", "fingerprint"), self.pin + "\n")
        self.shackd.stop()
        kept.write_text("damaged")
        self.shackd = self.start_daemon(self.shackd.config)
        self.shackd.wait_for_line("web-certificate.pem is damaged")
        self.assertEqual((kept.read_text(), fetch(self.port).status), ("damaged", 200))
        self.ctl(self.wss, "fingerprint", status=4)

    def test_shackctl_asks_once_and_refuses_a_changed_certificate(self):
        self.serve_far()
        hosts = pathlib.Path(self.folder, "shackd", "hosts")
        self.assertIn(self.pin, self.ctl(self.wss, "status", status=4))
        self.assertIn("exit 4", self.answer_on_terminal([self.wss, "status"], ("paste", "no")))
        self.assertFalse(hosts.exists())
        self.assertIn("you may view no radio",
                      self.answer_on_terminal([self.wss, "status"], ("paste", "yes")))
        shown = self.answer_on_terminal([self.wss, "remember"], ("Token", self.token))
        self.assertIn("exit 0", shown)
        self.assertNotIn(self.token, shown + self.ctl("hosts") + self.shackd.log)
        self.assertEqual(hosts.stat().st_mode & 0o777, 0o600)
        self.assertEqual(self.ctl(self.wss, "freq", "145.525"), "145.525 MHz\n")

        self.shackd.stop()
        (self.shackd.config.state_dir / "web-certificate.pem").unlink()
        self.shackd = self.start_daemon(self.shackd.config)
        self.assertIn("HAS CHANGED", self.ctl(self.wss, "status", status=4))
        self.ctl(self.wss, "remember", "--fingerprint", self.logged_fingerprint())
        self.ctl(self.wss, "freq")
        self.ctl(self.wss, "forget")
        self.assertEqual(self.ctl("hosts", "--json"), "[]\n")

    def test_a_token_goes_in_the_clear_only_if_both_ends_say_so(self):
        self.serve_far(TOKENS_ONLY + "cleartext = yes\n")
        token_file = self.folder / "token"
        token_file.write_text(self.token + "\r\n", encoding="utf-16")
        for host in [self.ws, f"-H{FAR}:{self.shackd.json_port}"]:
            words = [host, "--token-file", token_file, "freq"]
            self.assertIn("--token-in-clear", self.ctl(*words, status=4))
            self.ctl(*words, "--token-in-clear")
        self.assertIn("cannot go there", self.ctl(self.ws, "--token", "x", "status", status=2))
        self.environment["SHACKD_TOKEN"] = "wrong"
        self.assertIn("token", self.ctl(self.wss, "--fingerprint", self.pin, "freq", status=4))

        plain = self.websocket(host=FAR)
        self.reload("cleartext = yes", "")
        self.assertRaises(ConnectionError, plain.read_line)

    def test_idle_strangers_give_way_and_a_revoked_token_is_cut_off(self):
        self.serve_far(max_clients=4)
        for _ in range(8):
            self.addCleanup(web_client.connect(self.port, FAR).close)
        operator = self.websocket(host=FAR, tls=True)
        self.assertRaises(harness.JsonError, operator.call, "set_freq", hz=145500000)
        operator.call("login", token=self.token)
        operator.call("set_freq", hz=145500000)
        operator.call("set_ptt", on=True)
        self.shackd.json().call("revoke_token", name="laptop")
        self.shackd.wait_for_state("vhf", ptt=False)
        self.assertRaises(ConnectionError, operator.next_state)

    def test_a_cut_network_unkeys(self):
        self.serve_far("[access lan]\nfrom = any\nrights = view,tune,transmit\n")
        operator = self.websocket(host=FAR, tls=True)
        operator.call("set_freq", hz=145500000)
        operator.call("set_ptt", on=True)
        harness.run("ip", "address", "del", f"{FAR}/32", "dev", "lo", check=True)
        self.addCleanup(harness.run, "ip", "address", "add", f"{FAR}/32", "dev", "lo")
        self.shackd.wait_for_state("vhf", ptt=False)


if __name__ == "__main__":
    harness.main()
