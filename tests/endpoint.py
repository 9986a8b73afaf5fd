"""Outside triple stores on loopback: a real Oxigraph server, and a front for it that can misbehave."""

import base64
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tests.servers import wait_for
from tests.shared import missing

PASSWORD = "s3cret/word"


@dataclass(frozen=True)
class Endpoint:
    port: int

    @property
    def query_url(self):
        return f"http://127.0.0.1:{self.port}/query"

    @property
    def update_url(self):
        return f"http://127.0.0.1:{self.port}/update"

    def post(self, path, body, content_type, accept="*/*"):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request("POST", path, body, {"Content-Type": content_type, "Accept": accept})
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def load(self, path, target="default"):
        """Puts Turtle straight into the server, blank nodes and all."""
        status, body = self.post(f"/store?{target}", path.read_bytes(), "text/turtle")
        assert status < 300, body


@contextmanager
def oxigraph(*arguments):
    """An empty server that keeps its data in memory."""
    program = Path(sys.executable).with_name("oxigraph")
    if not program.exists():
        missing("needs the oxigraph package")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [program, "serve", "--bind", f"127.0.0.1:{port}", *arguments]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:

        def listening():
            assert process.poll() is None, "oxigraph did not start"
            with socket.socket() as client:
                return client.connect_ex(("127.0.0.1", port)) == 0

        try:
            wait_for(listening)
            yield Endpoint(port)
        finally:
            process.kill()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        with suppress(OSError):
            getattr(self, self.server.manner)(body)

    do_GET = do_POST

    def log_message(self, *arguments):
        pass

    def send(self, status, body=b"", **headers):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def working(self, body, **headers):
        if self.headers["Authorization"] != "Basic " + base64.b64encode(f"lib:{PASSWORD}".encode()).decode():
            return self.send(401)
        asked = self.path.partition("?")[0], body, self.headers["Content-Type"], self.headers["Accept"]
        return self.send(*self.server.behind.post(*asked), **headers)

    def closing(self, body):
        pass

    def hanging(self, body):
        self.server.finished.wait()

    def dripping_headers(self, body, start=b"HTTP/1.0 200 OK\r\nX-Slow: "):
        self.wfile.write(start)
        while not self.server.finished.wait(0.02):
            self.wfile.write(b" ")

    def dripping_body(self, body):
        self.dripping_headers(body, b"HTTP/1.0 200 OK\r\n\r\n")

    def failing(self, body):
        self.send(502)

    def web_page(self, body):
        self.send(200, b"<html>Welcome</html>")

    def cutting(self, body):
        self.working(body, X_SPARQL_MaxRows=1)

    def redirecting(self, body):
        self.send(*([200] if self.path == "/moved" else [302]), Location="/moved")

    def ignoring_updates(self, body):
        (self.web_page if self.path.startswith("/update") else self.working)(body)

    def failing_to_commit(self, body):
        (self.failing if b"ADD+" in body else self.working)(body)


class Front(ThreadingHTTPServer):
    """Asks for a password, and answers in its `manner`: the name of a method of the handler."""

    def __init__(self, behind):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.behind, self.manner, self.finished = behind, "working", threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def url(self, path):
        return f"http://lib:{PASSWORD.replace('/', '%2F')}@127.0.0.1:{self.server_port}/{path}?key=s3cret"

    def __exit__(self, *error):
        self.finished.set()
        self.shutdown()
        self.server_close()
