"""A file host on loopback that is slow to answer, and counts the files that it sends."""

import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread


class Host(ThreadingHTTPServer):
    """Serves `body` at every path after `delay` seconds, from the moment that it is made."""

    request_queue_size = 128

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.body, self.delay = b"", 0.0
        self.sent: list[str] = []
        Thread(target=self.serve_forever, daemon=True).start()


class _Handler(BaseHTTPRequestHandler):
    server: Host

    def do_GET(self) -> None:
        time.sleep(self.server.delay)
        unchanged = self.headers.get("If-None-Match") == '"1"'
        self.send_response(304 if unchanged else 200)
        self.send_header("ETag", '"1"')
        self.send_header("Content-Length", str(len(self.server.body)))
        self.end_headers()
        if not unchanged:
            self.server.sent.append(self.path)
            self.wfile.write(self.server.body)

    def log_message(self, format: str, *arguments: object) -> None:
        """Requests are counted instead."""
