"""The HTTP client against servers on loopback. Retries are tested with the harvester."""

import gzip
import shutil
import socket
import socketserver
import ssl
import subprocess
import threading
import time
from contextlib import suppress

import pytest

from graph.runtime.http_client import HttpClient, RequestFailed, TemporaryFailure

OK = b"HTTP/1.1 200 OK\r\n\r\n"


class Handler(socketserver.StreamRequestHandler):
    """Notes the request, and sends the next answer: bytes, or an iterator of them."""

    def handle(self):
        with suppress(OSError):
            lines = iter(lambda: self.rfile.readline().strip(), b"")
            self.server.requests.append([line.decode() for line in lines])
            answer = self.server.answers.pop(0)
            for piece in [answer] if isinstance(answer, bytes) else answer:
                self.wfile.write(piece)


@pytest.fixture
def serve(monkeypatch):
    """Return a function that starts a server with the given answers."""
    for name in ("http_proxy", "https_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
    servers = []

    def start(*answers, tls=None):
        server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler)
        server.daemon_threads = True
        server.answers = list(answers)
        server.requests = []
        server.address = f"127.0.0.1:{server.server_address[1]}"
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def get(address, timeout=20, scheme="http"):
    client = HttpClient(f"{scheme}://{address}/api?key=secret", timeout=timeout, max_bytes=2**20)
    return client.get({"q": "yö & päivä"}, "/search")


def endless(start, piece, pause=0):
    yield start
    for _ in range(1000):
        time.sleep(pause)
        yield piece


def test_the_path_and_parameters_are_added_to_the_address(serve):
    server = serve(OK + b"body")
    assert get(server.address) == b"body"
    assert server.requests[0][0] == "GET /api/search?key=secret&q=y%C3%B6%20%26%20p%C3%A4iv%C3%A4 HTTP/1.1"


@pytest.mark.parametrize(
    "answer",
    [
        OK + gzip.compress(b"body"),
        b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n" + gzip.compress(b"body"),
        b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\nbody",
        b"HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nbody",
        b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nbody\r\n0\r\n\r\n",
    ],
    ids=["unmarked gzip", "gzip", "false gzip", "false length", "chunked"],
)
def test_the_body_is_read_whatever_the_headers_claim(serve, answer):
    assert get(serve(answer).address) == b"body"


@pytest.mark.parametrize("start", [b"HTTP/1.1 200 OK\r\nX-Slow: ", OK], ids=["headers", "body"])
def test_the_deadline_holds_against_an_answer_that_drips(serve, start):
    server = serve(endless(start, b"x", pause=0.02))
    with pytest.raises(TemporaryFailure, match=r"did not answer in 0\.3 seconds"):
        get(server.address, timeout=0.3)


@pytest.mark.parametrize("packed", [False, True])
def test_a_large_body_is_refused(serve, packed):
    answer = OK + gzip.compress(b" " * 2**21) if packed else endless(OK, b" " * 2**14)
    with pytest.raises(RequestFailed, match="more than 1 MiB"):
        get(serve(answer).address)


def test_the_body_of_a_redirect_is_not_read(serve):
    redirect = endless(b"HTTP/1.1 302 Found\r\nLocation: /next\r\n\r\n", b"x", pause=0.1)
    assert get(serve(redirect, OK + b"body").address) == b"body"


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (b"", r"its answer was broken \(RemoteDisconnected\)"),
        (b"Hello\r\n", r"its answer was broken \(BadStatusLine\)"),
        (OK + b"\x1f\x8bnot gzip at all", r"its answer was broken \(error\)"),
        (b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n9\r\nbo", r"broken \(IncompleteRead\)"),
        (b"HTTP/1.1 302 Found\r\nLocation: http://127.0.0.1:x/?key=secret\r\n\r\n", "is malformed"),
        (b"HTTP/1.1 404 Not Found\r\nno header\r\n\r\n", "answered HTTP 404"),
    ],
)
def test_a_failure_names_its_cause_and_no_secret(serve, caplog, answer, message):
    with pytest.raises(RequestFailed, match=message) as raised:
        get(f"me:secret@{serve(answer).address}")
    assert "secret" not in str(raised.value)
    assert "secret" not in caplog.text


@pytest.mark.usefixtures("serve")
def test_a_refused_connection_is_a_temporary_failure():
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        with pytest.raises(TemporaryFailure, match=r"could not be reached \(.* Connection refused\)$"):
            get(f"127.0.0.1:{not_listening.getsockname()[1]}")


@pytest.mark.parametrize("scheme", ["http://", ""])
def test_the_proxy_of_the_environment_is_used(serve, monkeypatch, scheme):
    server = serve()
    proxy = serve(OK + b"proxied")
    monkeypatch.setenv("http_proxy", f"{scheme}me:a%40b@{proxy.address}")
    assert get(server.address) == b"proxied"
    assert proxy.requests[0][0].startswith(f"GET http://{server.address}/api/search")
    assert "Proxy-Authorization: Basic bWU6YUBi" in proxy.requests[0]


def test_no_proxy_is_obeyed(serve, monkeypatch):
    monkeypatch.setenv("http_proxy", serve(OK + b"proxied").address)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert get(serve(OK + b"direct").address) == b"direct"


def test_a_tunnel_does_not_show_the_password_to_the_proxy(serve, monkeypatch):
    server = serve()
    proxy = serve(b"HTTP/1.1 403 Forbidden\r\n\r\n")
    monkeypatch.setenv("https_proxy", proxy.address)
    with pytest.raises(TemporaryFailure, match="Tunnel connection failed: 403"):
        get(f"me:secret@{server.address}", scheme="https")
    assert proxy.requests[0][0].startswith(f"CONNECT {server.address}")
    assert "Authorization" not in str(proxy.requests)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")
def test_a_certificate_must_be_one_that_the_system_trusts(serve, tmp_path, monkeypatch):
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert"
    names = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command.split(), *names], cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    server = serve(b"HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\nbody", tls=context)
    with pytest.raises(RequestFailed, match=r"has a bad certificate: self.signed"):
        get(server.address, scheme="https")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "cert"))
    assert get(server.address, scheme="https") == b"body"
