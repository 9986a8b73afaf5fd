"""A real portal to measure: imported by the command, served by the server, asked through HTTP."""

import gzip
import json
import os
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPResponse
from pathlib import Path
from typing import Any

from benchmarks.processes import Cost, measured

COMMAND = [sys.executable, "-c", "from portal.cli import main; main()"]


def _environment(data: Path, engine: str) -> dict[str, str]:
    return os.environ | {"TARINASTO_DATA": str(data), "TARINASTO_SEARCH": engine}


def run(data: Path, *arguments: str, engine: str = "tantivy") -> Cost:
    """Run a `tarinasto` command on the data folder, and return the time and memory that it took."""
    return measured([*COMMAND, *arguments], _environment(data, engine))


def output(data: Path, *arguments: str) -> str:
    """Run a `tarinasto` command on the data folder, and return what it printed."""
    return subprocess.check_output([*COMMAND, *arguments], env=_environment(data, "tantivy"), text=True)


@dataclass(frozen=True)
class Timing:
    """How long some requests took, in milliseconds."""

    count: int
    median: float
    p95: float

    def row(self, name: str) -> str:
        """Return the figures as a row of a Markdown table."""
        return f"| {name} | {self.count} | {self.median:.1f} | {self.p95:.1f} |"


class Client:
    """An HTTP client for a portal on loopback. `pid` is that of the server's main process."""

    def __init__(self, port: int, pid: int) -> None:
        self.port = port
        self.pid = pid

    def _request(self, path: str) -> tuple[HTTPResponse, bytes]:
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=600)) as connection:
            connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
            response = connection.getresponse()
            return response, response.read()

    def location(self, path: str) -> str:
        """Return the address that a path redirects to."""
        return self._request(path)[0].headers["Location"]

    def get(self, path: str) -> bytes:
        """Return the body at a path, which must answer 200."""
        response, body = self._request(path)
        if response.status != 200:
            raise ConnectionError(f"{path} answered {response.status}")
        return gzip.decompress(body) if response.headers["Content-Encoding"] else body

    def json(self, path: str) -> Any:
        """Return the parsed JSON at a path."""
        return json.loads(self.get(path))

    def time(self, paths: Iterable[str]) -> Timing:
        """Request the paths one at a time, and return how long they took."""
        spent = []
        for path in paths:
            started = time.perf_counter()
            self.get(path)
            spent.append(1000 * (time.perf_counter() - started))
        p95 = sorted(spent)[int(0.95 * (len(spent) - 1) + 0.5)]
        return Timing(len(spent), statistics.median(spent), p95)


@contextmanager
def serving(data: Path, engine: str = "tantivy") -> Iterator[Client]:
    """Serve the data folder with two workers while the block runs, and yield a client for it."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [*COMMAND, "serve", "--port", str(port), "--workers", "2"]
    server = subprocess.Popen(command, env=_environment(data, engine), stdout=subprocess.PIPE, text=True)
    try:
        # It may have an index to build first, and says when it is ready.
        assert server.stdout
        if not any("http://" in line for line in server.stdout):
            raise SystemExit("The server did not start.")
        client = Client(port, server.pid)
        client.get("/healthz")
        yield client
    finally:
        server.terminate()
        server.wait()
