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
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

COMMAND = [sys.executable, "-c", "from portal.cli import main; main()"]


def _environment(data: Path, engine: str) -> dict[str, str]:
    return os.environ | {"TARINASTO_DATA": str(data), "TARINASTO_SEARCH": engine}


def run(data: Path, *arguments: str, engine: str = "tantivy") -> tuple[float, float]:
    """The seconds and the peak gigabytes that a command took."""
    started = time.monotonic()
    process = subprocess.Popen([*COMMAND, *arguments], env=_environment(data, engine))
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"tarinasto {arguments[0]} failed.")
    return time.monotonic() - started, usage.ru_maxrss / 2**20


@dataclass(frozen=True)
class Timing:
    count: int
    median: float
    p95: float

    def row(self, name: str) -> str:
        return f"| {name} | {self.count} | {self.median:.1f} | {self.p95:.1f} |"


class Client:
    def __init__(self, port: int) -> None:
        self.port = port

    def get(self, path: str) -> bytes:
        connection = HTTPConnection("127.0.0.1", self.port, timeout=600)
        try:
            connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
            response = connection.getresponse()
            body = response.read()
        finally:
            connection.close()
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
        client = Client(probe.getsockname()[1])
    command = [*COMMAND, "serve", "--port", str(client.port), "--workers", "2"]
    server = subprocess.Popen(command, env=_environment(data, engine), stdout=subprocess.PIPE, text=True)
    try:
        # It may have an index to build first, and says when it is ready.
        assert server.stdout
        if not any("http://" in line for line in server.stdout):
            raise SystemExit("The server did not start.")
        client.get("/healthz")
        yield client
    finally:
        server.terminate()
        server.wait()
