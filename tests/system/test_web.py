"""web_port on loopback: pages, the WebSocket, and its limits."""

import contextlib
import http.client
import json
import signal
import socket
import threading

import harness
import web_client
from web_client import WebSocketClient, fetch, frame

STATIC = harness.ROOT / "clients" / "panel" / "static"


class WebCase(harness.TestCase):
    def serve(self, radios=harness.IC255A, **settings):
        self.port = harness.free_port()
        self.shackd = self.daemon(radios, web_port=self.port, **settings)
        return self.shackd

    def websocket(self, **options):
        client = WebSocketClient(self.port, **options)
        self.addCleanup(client.close)
        return client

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


if __name__ == "__main__":
    harness.main()
