"""HTTP and WebSocket clients for the tests of web_port."""

import base64
import http.client
import os
import socket
import ssl
import struct

import harness

CONTINUATION, TEXT, BINARY, CLOSE, PING, PONG = 0, 1, 2, 8, 9, 10


def connect(port, host=harness.HOST, tls=False):
    plain = socket.create_connection((host, port), harness.PATIENCE)
    plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return secure(plain) if tls else plain


def secure(plain):
    """Starts TLS and accepts any certificate: the tests compare fingerprints."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    return context.wrap_socket(plain)


def fetch(port, path="/", method="GET", host=harness.HOST, tls=False, **headers):
    """The response, with its `body`. A keyword such as If_None_Match is a header."""
    connection = http.client.HTTPConnection(host, port)
    connection.sock = connect(port, host, tls)
    try:
        connection.request(method, path,
                           headers={key.replace("_", "-"): x for key, x in headers.items()})
        response = connection.getresponse()
        response.body = response.read()
        return response
    finally:
        connection.close()


def frame(payload, opcode=TEXT, final=True):
    """A client's frame. Its mask is all zeroes."""
    size = len(payload)
    length = (struct.pack("!B", 0x80 | size) if size < 126 else
              struct.pack("!BH", 0xFE, size) if size < 65536 else struct.pack("!BQ", 0xFF, size))
    return bytes([0x80 * final | opcode]) + length + bytes(4) + payload


class Refused(AssertionError):
    def __init__(self, status):
        super().__init__(f"the upgrade was answered {status}")
        self.status = status


class WebSocketClient(harness.JsonClient):
    """A JsonClient at /ws. Keywords are further headers."""

    def __init__(self, port, host=harness.HOST, tls=False, path="/ws", **headers):
        super().__init__(port, host)
        if tls:
            self._input.close()
            self.socket = secure(self.socket)
            self._input = self.socket.makefile("rb")
        headers = {"Host": f"{host}:{port}", "Upgrade": "websocket", "Connection": "Upgrade",
                   "Sec-WebSocket-Key": base64.b64encode(os.urandom(16)).decode(),
                   "Sec-WebSocket-Version": "13", **headers}
        lines = [f"GET {path} HTTP/1.1", *(f"{key}: {x}" for key, x in headers.items()), "", ""]
        self.socket.sendall("\r\n".join(lines).encode())
        status = int(self._input.readline().split()[1])
        http.client.parse_headers(self._input)
        if status != 101:
            self.close()
            raise Refused(status)

    def send(self, data):
        self.socket.sendall(frame(data.rstrip("\n").encode()))

    def _read(self, count):
        if len(data := self._input.read(count)) < count:
            raise ConnectionError("the server closed the connection")
        return data

    def read_frame(self):
        """The opcode and the payload."""
        first, size = self._read(2)
        if size >= 126:
            size = int.from_bytes(self._read(2 if size == 126 else 8), "big")
        return first & 15, self._read(size)

    def read_line(self):
        opcode, payload = self.read_frame()
        if opcode != TEXT:
            raise ConnectionError(f"the server sent opcode {opcode}: {payload!r}")
        return payload.decode()
