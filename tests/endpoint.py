"""Outside triple stores on loopback: a real Oxigraph server, a real Virtuoso, and a front that can misbehave."""

import base64
import fcntl
import json
import os
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from graph.stores.protocol import Service
from tests.servers import wait_for
from tests.shared import skip_unless_in_ci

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
        skip_unless_in_ci("needs the oxigraph package")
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


@dataclass(frozen=True)
class Virtuoso:
    """Anyone may query it, and updates need a password by digest, as on a new installation."""

    root: str

    @property
    def query_url(self):
        return f"http://127.0.0.1:{urlsplit(self.root).port}/sparql"

    @property
    def update_url(self):
        return f"{self.root}/sparql-auth"

    def load(self, path, target="default"):
        graph = target.removeprefix("graph=") if target != "default" else "urn:books"
        Service(f"{self.root}/sparql-graph-crud-auth", 60).upload(graph, path.read_text(encoding="utf-8"))

    def graphs(self):
        """Other than its own."""
        answer = Service(self.query_url, 60).send("SELECT DISTINCT ?g WHERE { GRAPH ?g { ?s ?p ?o } }")
        names = (row["g"]["value"] for row in json.loads(answer.body)["results"]["bindings"])
        return {name for name in names if name.startswith("urn:")}


@contextmanager
def virtuoso():
    """The server at TEST_VIRTUOSO_URL, emptied. Starting one takes seconds, so tests take turns on it."""
    if not (root := os.environ.get("TEST_VIRTUOSO_URL")):
        skip_unless_in_ci("needs TEST_VIRTUOSO_URL: see .ci/services")
    with (Path(tempfile.gettempdir()) / f"tarinasto-virtuoso-{urlsplit(root).port}.lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        server = Virtuoso(root)
        for graph in server.graphs():
            Service(server.update_url, 60).send(f"CLEAR GRAPH <{graph}>")
        yield server


STORES = {"plain": oxigraph, "union": lambda: oxigraph("--union-default-graph"), "virtuoso": virtuoso}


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

    def passed_on(self, body):
        if self.headers["Authorization"] != "Basic " + base64.b64encode(f"lib:{PASSWORD}".encode()).decode():
            return 401, b""
        asked = self.path.partition("?")[0], body, self.headers["Content-Type"], self.headers["Accept"]
        return self.server.behind.post(*asked)

    def working(self, body, **headers):
        self.send(*self.passed_on(body), **headers)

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

    def giving_up(self, body):
        self.working(body, X_SQL_State="S1TAT")

    def cutting(self, body):
        """At 500 rows, and without a word."""
        answer = json.loads(self.passed_on(body)[1])
        del answer["results"]["bindings"][500:]
        self.send(200, json.dumps(answer).encode())

    def cutting_unsteadily(self, body):
        """Pages overlap unless they are sorted."""
        is_sorted = "ORDER BY" in parse_qs(body.decode())["query"][0]
        (self.cutting if is_sorted else self.cutting_to_the_first_page)(body)

    def cutting_to_the_first_page(self, body):
        self.cutting(body.replace(b"OFFSET+500", b"OFFSET+0"))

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
