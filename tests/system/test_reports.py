"""RadioInfo datagrams and logbook posts, to listeners and servers on loopback."""

import http.client
import http.server
import json
import os
import queue
import signal
import socket
import ssl
import threading
import unittest.mock
import xml.etree.ElementTree

import harness

KEY = "wl0123456789abcdef"
SUCCESS = (200, {}, '{"status":"success"}')
BRISK = {"wavelog_settle": "0", "wavelog_interval": "0.1", "wavelog_timeout": "120"}

# Takes the place of the system's resolver for two names, so that no test asks a name server.
RESOLVER = r"""
#define _GNU_SOURCE
#include <dlfcn.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>
int getaddrinfo(const char *name, const char *port, const struct addrinfo *hints,
                struct addrinfo **out)
{
    __typeof__(getaddrinfo) *real = dlsym(RTLD_NEXT, "getaddrinfo");
    if (!name || !strstr(name, ".invalid"))
        return real(name, port, hints, out);
    if (!(hints->ai_flags & AI_NUMERICHOST) && strstr(name, "stuck") && write(2, "stuck\n", 6))
        sleep(1000);
    return EAI_NONAME;
}
"""


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_POST(self):
        answer = self.server.answer
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.posts.put({"path": self.path, "headers": self.headers, **body})
        self.server.awake.wait()
        self.close_connection = True
        if isinstance(answer, bytes):
            self.wfile.write(answer)
            return
        status, headers, text = answer
        self.send_response(status)
        for name, value in {"Content-Length": len(text), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *arguments):
        pass


class Logbook(http.server.ThreadingHTTPServer):
    def __init__(self, identity=None, port=0):
        super().__init__((harness.HOST, port), Handler)
        self.posts = queue.Queue()
        self.answer = SUCCESS
        self.awake = threading.Event()
        self.awake.set()
        self.url = f"{'https' if identity else 'http'}://localhost:{self.server_port}"
        if identity:
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            tls.load_cert_chain(*identity)
            self.socket = tls.wrap_socket(self.socket, server_side=True,
                                          do_handshake_on_connect=False)
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def handle_error(self, request, address):
        pass

    def next_post(self, **fields):
        while not fields.items() <= (post := self.posts.get(timeout=harness.PATIENCE)).items():
            pass
        return post

    def close(self):
        self.awake.set()
        self.shutdown()
        self.server_close()


class Reports(harness.TestCase):
    def logbook(self, *arguments, **keywords):
        logbook = Logbook(*arguments, **keywords)
        self.addCleanup(logbook.close)
        return logbook

    def listener(self, host):
        listener = socket.socket(type=socket.SOCK_DGRAM)
        self.addCleanup(listener.close)
        listener.bind((host, 0))
        listener.settimeout(harness.PATIENCE)
        return listener

    def next_info(self, listener, **fields):
        while True:
            info = {x.tag: x.text for x in xml.etree.ElementTree.fromstring(listener.recv(1472))}
            if fields.items() <= info.items():
                return info

    def radio(self, url, name="hf", model="ft757gx", **settings):
        (self.folder / "key").write_text(KEY + "\n")
        return harness.radio(name, model, simulate="yes", wavelog_url=url,
                             wavelog_key_file="key", **{**BRISK, **settings})

    def identity(self, name):
        files = self.folder / f"{name}.pem", self.folder / f"{name}.key"
        made = harness.run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                           "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}", "-addext",
                           "subjectAltName=DNS:localhost", "-out", files[0], "-keyout", files[1])
        self.assertEqual(made.returncode, 0, made.stderr)
        return files

    def reload(self, daemon, old, new):
        start = len(daemon.lines)
        daemon.config.path.write_text(daemon.config.path.read_text().replace(old, new))
        daemon.popen.send_signal(signal.SIGHUP)
        daemon.wait_for_line("configuration is in force", start)

    def test_radio_info_reaches_a_name_and_a_broadcast_address_and_follows_a_reload(self):
        named, later = self.listener(harness.HOST), self.listener(harness.HOST)
        broadcast = self.listener("127.255.255.255")
        places = f"localhost:{named.getsockname()[1]}, 127.255.255.255:{broadcast.getsockname()[1]}"
        daemon = self.daemon(harness.FTPLUS + f"n1mm_to = {places}\nn1mm_station = Bö & <Co>\n")
        daemon.rigctld().set("F 3522110")
        for listener in named, broadcast:
            info = self.next_info(listener, Freq="352211", TXFreq="352211", IsConnected="True")
            self.assertEqual(info["StationName"], "Bö & <Co>")
        self.reload(daemon, places, f"{harness.HOST}:{later.getsockname()[1]}")
        self.next_info(named, IsConnected="False")
        self.next_info(later, IsConnected="True")

    def test_a_slow_logbook_gets_only_the_newest_tuning(self):
        logbook = self.logbook()
        logbook.awake.clear()
        daemon = self.daemon(self.radio(logbook.url + "/log/", wavelog_radio='The "757"'))
        post = logbook.next_post(key=KEY, radio='The "757"', path="/log/index.php/api/radio")
        self.assertEqual(post["headers"]["Content-Type"], "application/json")
        self.assertEqual(post["headers"]["Host"], f"localhost:{logbook.server_port}")
        client = daemon.json()
        client.call("set_mode", mode="CW")
        for hz in 7010000, 7020000, 7030000:
            client.call("set_freq", hz=hz)
        logbook.awake.set()
        post = logbook.next_post()
        self.assertEqual((post["frequency"], post["mode"]), (7030000, "CW"))

    def test_nothing_is_posted_while_a_scan_passes_channels(self):
        logbook = self.logbook()
        daemon = self.daemon(self.radio(logbook.url, "vhf", "ic255a"))
        client = daemon.json()
        client.call("set_freq", hz=145525000)
        logbook.next_post(frequency=145525000)
        client.call("start_scan", channels=[145200000, 145300000, 145400000])
        harness.wait_for("four visits", lambda: daemon.state("vhf")["scan"]["visits"] > 4)
        self.assertTrue(logbook.posts.empty())
        client.call("stop")
        client.call("set_freq", hz=145550000)
        logbook.next_post(frequency=145550000)

    def test_each_failure_is_logged_once_and_the_key_never(self):
        port, elsewhere = harness.free_port(), self.logbook()
        moved = (307, {"Location": elsewhere.url + "/api/radio"}, "")
        answers = {
            "refuses the API key": (401, {}, json.dumps({"status": "failed", "reason": KEY})),
            "redirects to http://localhost": moved,
            "is not a logbook's": (200, {}, "<html>" * 9000),
            "HTTP 503": (503, {}, ""),
            "hangs up": b"",
        }
        logbooks = {cause: self.logbook() for cause in answers}
        for cause, logbook in logbooks.items():
            logbook.answer = answers[cause]
        radios = [self.radio(x.url, f"r{i}") for i, x in enumerate(logbooks.values())]
        config = self.config("".join(radios) + self.radio(f"http://{harness.HOST}:{port}"))
        daemon = self.start_daemon(config, "-v")
        for cause in [*answers, "takes no connection"]:
            daemon.wait_for_line(f"debug: .*{cause}")
            self.assertEqual(sum("warning" in x and cause in x for x in daemon.lines), 1, cause)
        self.logbook(port=port).next_post()
        daemon.wait_for_line("radio hf: the logbook .* takes its posts")
        self.assertTrue(elsewhere.posts.empty())
        checked = harness.run(harness.program("shackd"), "--check", "-c", config.path)
        self.assertIn("wavelog_key_file", checked.stdout)
        self.assertNotIn(KEY, daemon.log + checked.stdout + checked.stderr)

    def test_replies_may_be_chunked_or_end_with_the_connection(self):
        chunked, plain = self.logbook(), self.logbook()
        chunked.answer = (b'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n'
                          b'a\r\n{"status":\r\na\r\n"success"}\r\n0\r\n\r\n')
        plain.answer = b'HTTP/1.0 200 OK\r\n\r\n{"status":"success"}'
        daemon = self.daemon(self.radio(chunked.url, "a") + self.radio(plain.url, "b"))
        for name in "ab":
            daemon.wait_for_line(f"radio {name}: the logbook .* takes its posts")

    def test_https_needs_a_trusted_certificate_for_that_name_and_leaves_the_panel_alone(self):
        own, public = self.identity("own"), self.identity("public")
        (authorities := self.folder / "authorities").mkdir()
        (authorities / "public.pem").write_bytes(public[0].read_bytes())
        harness.run("openssl", "rehash", authorities)
        good, known, bad, plain = map(self.logbook, [own, public, own, None])
        plain.RequestHandlerClass = lambda request, *_: request.sendall(b"HTTP/1.1 400 No\r\n\r\n")
        radios = [self.radio(good.url, wavelog_ca=own[0]), self.radio(known.url, "known"),
                  self.radio(bad.url, "unknown"),
                  self.radio(bad.url, "other", wavelog_ca=public[0]),
                  self.radio(bad.url.replace("localhost", harness.HOST), "misnamed",
                             wavelog_ca=own[0]),
                  self.radio(plain.url.replace("http", "https"), "plain"),
                  self.radio(f"https://{harness.HOST}:{harness.free_port()}", "dead")]
        web_port = harness.free_port()
        with unittest.mock.patch.dict(os.environ, SSL_CERT_DIR=str(authorities)):
            daemon = self.daemon("".join(radios), web_port=web_port, web_certificate=own[0],
                                 web_key=own[1])
        panel = http.client.HTTPSConnection("localhost", web_port, timeout=harness.PATIENCE,
                                            context=ssl.create_default_context(cafile=own[0]))
        self.addCleanup(panel.close)
        for hz in 7010000, 7020000:
            daemon.rigctld().set(f"F {hz}")
            good.next_post(frequency=hz)
            panel.request("GET", "/")
            self.assertIn(b"<html", panel.getresponse().read())
        for line in ["known: .* takes its posts", "unknown: .*certificate is refused.*wavelog_ca",
                     "other: .*certificate is refused", "misnamed: .*mismatch",
                     "plain: .*handshake fails", "dead: .*takes no connection"]:
            daemon.wait_for_line("radio " + line)
        self.assertTrue(bad.posts.empty())

    def test_a_silent_server_times_out_and_holds_up_neither_a_reload_nor_the_exit(self):
        logbook = self.logbook()
        logbook.awake.clear()
        mute = socket.create_server((harness.HOST, 0))
        self.addCleanup(mute.close)
        daemon = self.daemon(self.radio(logbook.url, wavelog_radio="before")
                             + self.radio(f"https://{harness.HOST}:{mute.getsockname()[1]}", "mute")
                             + self.radio(logbook.url, "hasty", wavelog_timeout="0.2"))
        daemon.wait_for_line("radio hasty: .*does not answer in time")
        logbook.next_post(radio="before")
        self.reload(daemon, "= before", "= after")
        logbook.next_post(radio="after")
        daemon.stop()

    def test_a_stuck_name_server_holds_up_neither_a_reload_nor_the_exit(self):
        library = self.folder / "resolver.so"
        built = harness.run("cc", "-shared", "-fPIC", "-xc", "-", "-o", library, input=RESOLVER)
        self.assertEqual(built.returncode, 0, built.stderr)
        stuck = " ".join(f"stuck{i}.invalid" for i in range(6))
        radios = (self.radio("http://stuck.invalid", n1mm_to=stuck, wavelog_radio="before")
                  + self.radio("http://none.invalid", "lost", n1mm_to="none.invalid"))
        sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        with unittest.mock.patch.dict(os.environ, LD_PRELOAD=str(library), ASAN_OPTIONS=sanitizer):
            daemon = self.daemon(radios)
        daemon.wait_for_line("radio lost: .*its name is not found")
        daemon.wait_for_line("radio lost: cannot find none.invalid")
        harness.wait_for("every look-up to stick", lambda: daemon.lines.count("stuck") == 7)
        daemon.rigctld().set("F 7030000")
        self.reload(daemon, "= before", "= after")
        daemon.stop()


if __name__ == "__main__":
    harness.main()
