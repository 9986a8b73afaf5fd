"""A snapshot's seal: the size, time and checksum that each of its files had when it was published.

A quick look reads only the files whose time has changed. A thorough one reads all, and so finds decay too.
"""

import json
import os
import sqlite3
import time
import zlib
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graph import extensions
from graph.errors import Lost
from graph.snapshots.sqlite import ReadOnlyDatabase
from graph.stores.embedded import EmbeddedStore

FILE = "seal"
MANIFEST = "manifest.json"
STORE = "store"
_PIECE_BYTES = 2**18


class Seal(NamedTuple):
    # In nanoseconds, and later than the previous snapshot's even if the clock was set back.
    time: int
    # A spare copy.
    manifest: str
    # By path in the snapshot: size, time of modification, and CRC-32.
    files: dict[str, list[int]]


def original_names() -> set[str]:
    """Name the files and folders of a snapshot that cannot be rebuilt. All else in it is derived."""
    databases = (database.name for database in extensions.databases if not database.is_derived)
    return {STORE, *extensions.kept_folders, *databases}


def costly_names() -> set[str]:
    """Name the derived files that take so long to make that they are backed up. Pages do not read them."""
    return {database.name for database in extensions.databases if database.is_derived}


def originals(paths: Iterable[str]) -> set[str]:
    """Choose, of paths in a snapshot, those that cannot be rebuilt."""
    names = original_names()
    return {path for path in paths if path.partition("/")[0] in names}


def contents(folder: Path) -> Iterator[str]:
    """The paths of the files, less the locks and logs that engines keep for themselves."""
    for at, _, names in os.walk(folder):
        prefix = f"{at}/"[len(str(folder)) + 1 :]
        for name in names:
            if not (name.lower().endswith("lock") or name.startswith("LOG")):
                yield prefix + name


def checksum(path: Path) -> int:
    value = 0
    with path.open("rb", buffering=0) as stream:
        while piece := stream.read(_PIECE_BYTES):
            value = zlib.crc32(piece, value)
    return value


def read(folder: Path) -> Seal | None:
    try:
        check, _, body = (folder / FILE).read_bytes().partition(b"\n")
        return Seal(*json.loads(body)) if int(check) == zlib.crc32(body) else None
    except (OSError, ValueError):
        return None


def sealed_at(folder: Path) -> int:
    seal = read(folder)
    return seal.time if seal else (folder / STORE).stat().st_mtime_ns


def write(folder: Path, previous: Path | None, without: Collection[str]) -> None:
    """Reads only the files that are not hard links to the previous snapshot's."""
    before = (previous and read(previous)) or Seal(0, "", {})
    files = {}
    for name in set(contents(folder)).difference(without):
        path, entry = folder / name, before.files.get(name)
        status = path.stat()
        facts = [status.st_size, status.st_mtime_ns]
        if not (entry and entry[:2] == facts and status.st_nlink > 1):
            if path.suffix == ".npy":
                np.load(path, mmap_mode="r")  # NumPy does not notice when its last write finds no room.
            entry = [*facts, checksum(path)]
        files[name] = entry
    seal = Seal(max(time.time_ns(), before.time + 1), (folder / MANIFEST).read_text(), files)
    body = json.dumps(seal).encode()
    (folder / FILE).write_bytes(b"%d\n%s" % (zlib.crc32(body), body))


def damaged(folder: Path, *, thorough: bool = False) -> set[str]:
    """The derived files that are not as they were published."""
    seal = read(folder)
    return _differing(folder, seal, kept=False, thorough=thorough) if seal else {FILE}


def lost(folder: Path, *, thorough: bool = False) -> set[str]:
    """The same of the files that cannot be rebuilt. With no seal, those that their engines refuse."""
    if seal := read(folder):
        return _differing(folder, seal, kept=True, thorough=thorough)
    names = {
        STORE,
        *(name for name in original_names() if name.endswith(".sqlite3") and (folder / name).exists()),
    }
    return {name for name in names if not _opens(folder / name)}


def require_whole(folder: Path, *, thorough: bool = False) -> None:
    if names := lost(folder, thorough=thorough):
        raise Lost(describe(folder, names))


def describe(folder: Path, names: Collection[str]) -> str:
    more = f", and {len(names) - 1} more beside it" if len(names) > 1 else ""
    return f"{folder / min(names)} is missing or damaged{more}."


def _differing(folder: Path, seal: Seal, *, kept: bool, thorough: bool) -> set[str]:
    def is_whole(path: Path, size: int, modified: int, check: int) -> bool:
        try:
            status = path.stat()
            is_trusted = status.st_mtime_ns == modified and not thorough
            return status.st_size == size and (is_trusted or checksum(path) == check)
        except OSError:
            return False

    names = originals(seal.files) if kept else seal.files.keys() - originals(seal.files)
    return {name for name in names if not is_whole(folder / name, *seal.files[name])}


def _opens(path: Path) -> bool:
    try:
        if path.name == STORE:
            EmbeddedStore(path).close()
            return True
        return ReadOnlyDatabase(path).rows("PRAGMA quick_check") == [("ok",)]
    except (OSError, RuntimeError, sqlite3.DatabaseError):
        return False
