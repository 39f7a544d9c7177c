"""A real HTTP server on loopback, which answers as each test tells it to."""

import hashlib
import re
import socket
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Exchange(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *_):
        pass

    def setup(self):
        super().setup()
        write = self.wfile.write

        def counted(data):
            self.server.sent += len(data)
            return write(data)

        self.wfile.write = counted

    def answer(self):
        self.server.received += len(self.raw_requestline) + len(str(self.headers).replace("\n", "\r\n"))
        self.server.respond(self)

    do_GET = do_HEAD = do_POST = do_PATCH = do_PUT = do_DELETE = answer

    def start(self, status, headers):
        self.server.log.append((self.command, self.path, status))
        self.send_response(status)
        for name, value in ({"Content-Type": "application/octet-stream"} | headers).items():
            self.send_header(name, value)
        self.end_headers()

    def send(self, status=200, body=b"", headers=None):
        body = body.encode() if isinstance(body, str) else body
        self.start(status, {"Content-Length": len(body)} | (headers or {}))
        self.wfile.write(body)

    def send_file(self, data):
        """With validators and single ranges, as a file host has them."""
        etag = f'"{hashlib.sha256(data).hexdigest()}"' if "Range" not in self.headers else '"range"'
        if self.headers.get("If-None-Match") == etag:
            self.start(304, {})
        elif asked := re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", "")):
            first, last = int(asked[1]), min(int(asked[2]), len(data) - 1)
            span = {"Content-Range": f"bytes {first}-{last}/{len(data)}"}
            self.send(206, data[first : last + 1], span) if first <= last else self.send(416)
        else:
            self.send(200, data, {"ETag": etag})

    def drop(self):
        self.close_connection = True
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_RDWR)


class Server(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, respond, tls=None):
        super().__init__(("127.0.0.1", 0), Exchange)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self.server_port}"
        self.respond, self.log = respond, []
        self.sent = self.received = 0
        """Bytes, headers included."""
        self.stopping = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.stopping.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, address):
        """Clients hang up on purpose."""


class Web(Server):
    def __init__(self, tls=None):
        super().__init__(self._respond, tls)
        self.routes = {}

    def serve(self, path, *answers):
        """Each answer is a file's contents, a status or a function of the exchange. The last one repeats."""
        self.routes[path] = list(answers)
        return self.url + path

    def serve_folder(self, folder, prefix="/files"):
        for path in folder.iterdir():
            self.serve(f"{prefix}/{path.name}", path.read_bytes())
        return self.url + prefix

    def statuses(self, path):
        return [status for _, asked, status in self.log if asked == path]

    def _respond(self, exchange):
        answers = self.routes.get(exchange.path.partition("?")[0], [404])
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        if callable(answer):
            answer(exchange)
        elif isinstance(answer, int):
            exchange.send(answer)
        else:
            exchange.send_file(answer.encode() if isinstance(answer, str) else answer)


def redirect(location, status=302):
    return lambda exchange: exchange.send(status, headers={"Location": location})


def endless(chunk, pause=0):
    def answer(exchange):
        exchange.start(200, {"Connection": "close"})
        while not exchange.server.stopping.wait(pause):
            exchange.wfile.write(chunk)

    return answer


def silent(exchange):
    exchange.server.stopping.wait()
    exchange.drop()
