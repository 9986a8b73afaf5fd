"""The time and the memory that processes take. Memory is read from /proc, so it needs Linux."""

import os
import re
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    """What a command took: time by the clock, processor time, and peak memory."""

    seconds: float
    processor_seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.0f} s ({self.processor_seconds:.0f} s of processor), {self.gigabytes:.2f} GB"


def children(pid: int) -> list[int]:
    """Return the IDs of a process's direct children."""
    found: list[int] = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            found += map(int, listing.read_text().split())
    return found


def megabytes(pid: int, part: str = "VmRSS") -> float:
    """Return a process's resident memory. The part "Pss" divides each shared page among its sharers."""
    with suppress(OSError):
        listing = Path(f"/proc/{pid}/{'smaps_rollup' if part == 'Pss' else 'status'}")
        if found := re.search(rf"{part}:\s*(\d+)", listing.read_text()):
            return int(found[1]) / 1024
    return 0


def measured(command: Sequence[str], environment: Mapping[str, str] | None = None) -> Cost:
    """Run a command, and return its cost. The memory is the peak of it and its children together."""
    started, peak = time.monotonic(), 0.0
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        peak = max(peak, sum(map(megabytes, [process.pid, *children(process.pid)])))
        time.sleep(0.1)
    _, process.returncode, usage = ended
    if process.returncode:
        raise SystemExit(f"{command[-2:]} failed: {process.communicate()[1].decode()}")
    peak = max(peak, usage.ru_maxrss / 1024)
    return Cost(time.monotonic() - started, usage.ru_utime + usage.ru_stime, peak / 1024)
