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
    return measured([*COMMAND, *arguments], _environment(data, engine))


def output(data: Path, *arguments: str) -> str:
    return subprocess.check_output([*COMMAND, *arguments], env=_environment(data, "tantivy"), text=True)


@dataclass(frozen=True)
class Timing:
    count: int
    median: float
    p95: float

    def row(self, name: str) -> str:
        return f"| {name} | {self.count} | {self.median:.1f} | {self.p95:.1f} |"


class Client:
    def __init__(self, port: int, pid: int) -> None:
        self.port = port
        self.pid = pid

    def _ask(self, path: str) -> tuple[HTTPResponse, bytes]:
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=600)) as connection:
            connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
            response = connection.getresponse()
            return response, response.read()

    def location(self, path: str) -> str:
        return self._ask(path)[0].headers["Location"]

    def get(self, path: str) -> bytes:
        response, body = self._ask(path)
        if response.status != 200:
            raise ConnectionError(f"{path} answered {response.status}")
        return gzip.decompress(body) if response.headers["Content-Encoding"] else body

    def json(self, path: str) -> Any:
        return json.loads(self.get(path))

    def time(self, paths: Iterable[str]) -> Timing:
        """In milliseconds, one request at a time."""
        spent = []
        for path in paths:
            started = time.perf_counter()
            self.get(path)
            spent.append(1000 * (time.perf_counter() - started))
        return Timing(len(spent), statistics.median(spent), sorted(spent)[int(0.95 * (len(spent) - 1) + 0.5)])


@contextmanager
def serving(data: Path, engine: str = "tantivy") -> Iterator[Client]:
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
