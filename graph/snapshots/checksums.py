"""Finding damaged files by a snapshot's seal: the size, time and checksum of each file at publishing.

A quick check reads only the files whose time has changed. A thorough one reads all, and so also finds silent
corruption.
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
    """The record of a snapshot's files that is written when it is published."""

    # When it was published, in nanoseconds. Later than the previous seal's even if the clock was set back.
    time: int
    # A spare copy of the manifest's text.
    manifest: str
    # By path in the snapshot: size, time of modification, and CRC-32.
    files: dict[str, list[int]]


def original_names() -> set[str]:
    """Return the names of a snapshot's files and folders that cannot be rebuilt.

    All else in it is derived.
    """
    databases = (database.name for database in extensions.databases if not database.is_derived)
    return {STORE, *extensions.original_folders, *databases}


def costly_names() -> set[str]:
    """Return the names of the derived files that take so long to make that they are backed up.

    Pages do not read them.
    """
    return {database.name for database in extensions.databases if database.is_derived}


def originals(paths: Iterable[str]) -> set[str]:
    """Return those of the paths in a snapshot that cannot be rebuilt."""
    names = original_names()
    return {path for path in paths if path.partition("/")[0] in names}


def contents(folder: Path) -> Iterator[str]:
    """Yield the relative paths of a snapshot's files, except the engines' own locks and logs."""
    for parent, _, names in os.walk(folder):
        prefix = f"{parent}/"[len(str(folder)) + 1 :]
        for name in names:
            if not (name.lower().endswith("lock") or name.startswith("LOG")):
                yield prefix + name


def checksum(path: Path) -> int:
    """Return the CRC-32 of a file."""
    value = 0
    with path.open("rb", buffering=0) as stream:
        while piece := stream.read(_PIECE_BYTES):
            value = zlib.crc32(piece, value)
    return value


def read(folder: Path) -> Seal | None:
    """Return a snapshot's seal, or None if it is missing or damaged."""
    try:
        crc, _, body = (folder / FILE).read_bytes().partition(b"\n")
        return Seal(*json.loads(body)) if int(crc) == zlib.crc32(body) else None
    except (OSError, ValueError):
        return None


def sealed_at(folder: Path) -> int:
    """Return when a snapshot was published, in nanoseconds. With no seal, the store's time is used."""
    seal = read(folder)
    return seal.time if seal else (folder / STORE).stat().st_mtime_ns


def write(folder: Path, previous: Path | None, without: Collection[str]) -> None:
    """Write the seal of a finished draft, covering all its files but those in `without`.

    A file that is a hard link to the previous snapshot's keeps its checksum, and is not read.
    """
    previous_seal = (previous and read(previous)) or Seal(0, "", {})
    files = {}
    for name in set(contents(folder)).difference(without):
        path = folder / name
        entry = previous_seal.files.get(name)
        status = path.stat()
        size_and_time = [status.st_size, status.st_mtime_ns]
        if not (entry and entry[:2] == size_and_time and status.st_nlink > 1):
            if path.suffix == ".npy":
                np.load(path, mmap_mode="r")  # NumPy does not notice when its last write finds no room.
            entry = [*size_and_time, checksum(path)]
        files[name] = entry
    seal = Seal(max(time.time_ns(), previous_seal.time + 1), (folder / MANIFEST).read_text(), files)
    body = json.dumps(seal).encode()
    (folder / FILE).write_bytes(b"%d\n%s" % (zlib.crc32(body), body))


def damaged(folder: Path, *, thorough: bool = False) -> set[str]:
    """Return the derived files that are missing or have changed, or the seal itself if it is unreadable."""
    seal = read(folder)
    if not seal:
        return {FILE}
    return _changed_files(folder, seal, seal.files.keys() - originals(seal.files), thorough=thorough)


def lost(folder: Path, *, thorough: bool = False) -> set[str]:
    """Return the original files that are missing or have changed.

    With no seal to compare with, return those that their engines cannot open.
    """
    if seal := read(folder):
        return _changed_files(folder, seal, originals(seal.files), thorough=thorough)
    databases = {name for name in original_names() if name.endswith(".sqlite3") and (folder / name).exists()}
    return {name for name in (STORE, *databases) if not _can_be_opened(folder / name)}


def require_intact(folder: Path, *, thorough: bool = False) -> None:
    """Raise Lost if a file that cannot be rebuilt is missing or damaged."""
    if names := lost(folder, thorough=thorough):
        raise Lost(describe(folder, names))


def describe(folder: Path, names: Collection[str]) -> str:
    """Return a sentence that names the first of the damaged files, and counts the rest."""
    more = f", and {len(names) - 1} more beside it" if len(names) > 1 else ""
    return f"{folder / min(names)} is missing or damaged{more}."


def _changed_files(folder: Path, seal: Seal, names: set[str], *, thorough: bool) -> set[str]:
    def is_intact(path: Path, size: int, modified: int, crc: int) -> bool:
        try:
            status = path.stat()
            is_trusted = status.st_mtime_ns == modified and not thorough
            return status.st_size == size and (is_trusted or checksum(path) == crc)
        except OSError:
            return False

    return {name for name in names if not is_intact(folder / name, *seal.files[name])}


def _can_be_opened(path: Path) -> bool:
    try:
        if path.name == STORE:
            EmbeddedStore(path).close()
            return True
        return ReadOnlyDatabase(path).rows("PRAGMA quick_check") == [("ok",)]
    except (OSError, RuntimeError, sqlite3.DatabaseError):
        return False
