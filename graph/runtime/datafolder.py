"""The data folder, which holds all state: creating it, locking it, and writing files in it safely.

The settings import this module, so it cannot use them.
"""

import fcntl
import os
import secrets
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from graph.errors import Busy, DataFolderError

FORMAT_VERSION = 2
# The files that hold the format version and Django's secret key.
STAMP = "VERSION"
KEY = "secret-key"
# This file exists during a restore, while the folder is partly one portal and partly another.
RESTORING = "RESTORING"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a stream whose content replaces the file when the block ends without an error.

    After a crash the file is either the old one or the new. Only its owner can read it.
    """
    descriptor, temporary = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(descriptor)
        Path(temporary).replace(path)
    except BaseException:
        Path(temporary).unlink(missing_ok=True)
        raise
    sync(path.parent)


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file's content in one step, so that a crash never leaves it half written."""
    with replacing(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def sync(path: Path) -> None:
    """Flush a file, or a folder's list of names, to the disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def locked(
    path: Path, on_wait: Callable[[], object] = lambda: None, timeout: float | None = None
) -> Iterator[None]:
    """Hold a file lock between processes while the block runs. The system releases it if its holder dies.

    If the lock is taken, wait `timeout` seconds and then raise Busy. With no timeout, call `on_wait` and wait
    for as long as it takes.
    """
    deadline = time.monotonic() + (timeout or 0)
    with path.open("a") as stream:
        while True:
            try:
                fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if timeout is None:
                    on_wait()
                    fcntl.flock(stream, fcntl.LOCK_EX)
                elif time.monotonic() > deadline:
                    raise Busy(f"{path} is locked.") from None
                else:
                    time.sleep(0.02)
        yield


@contextmanager
def using(folder: Path, *, alone: bool = False) -> Iterator[None]:
    """Mark the data folder as in use while the block runs. Commands share it, and a restore has it `alone`.

    A conflict raises Busy at once, since the other holder may be a server that never ends. Sharing a folder
    whose restore did not finish raises DataFolderError.
    """
    with (folder / STAMP).open("r+" if alone else "r") as stream:
        try:
            fcntl.flock(stream, (fcntl.LOCK_EX if alone else fcntl.LOCK_SH) | fcntl.LOCK_NB)
        except BlockingIOError:
            advice = "Stop the server and other commands first." if alone else "A restore is running."
            raise Busy(f"The data folder {folder} is in use. {advice}") from None
        if not alone and (folder / RESTORING).exists():
            raise DataFolderError(
                f"A restore into {folder} did not finish. Run it again: tarinasto restore FILE"
            )
        yield


def prepare(folder: Path) -> str:
    """Create and stamp the folder if it is new, and return its secret key."""
    stamp, key = folder / STAMP, folder / KEY
    try:
        if stamp.exists():
            _check_version(stamp)
        if not (stamp.exists() and key.exists()):
            folder.mkdir(parents=True, exist_ok=True)
            with locked(folder / "setup.lock"):
                if not key.exists():
                    write_atomically(key, secrets.token_urlsafe(50) + "\n")
                if not stamp.exists():
                    write_atomically(stamp, f"{FORMAT_VERSION}\n")
        return key.read_text().strip()
    except OSError as error:
        raise DataFolderError(
            f"The data folder {folder} cannot be used: {error.strerror}. TARINASTO_DATA chooses another."
        ) from error


def raise_version(folder: Path) -> None:
    """Mark a folder with this release's format, before writing what older releases cannot read."""
    stamp = folder / STAMP
    if stamp.exists() and stamp.read_text().strip() != str(FORMAT_VERSION):
        # In place, because running commands hold locks on this very file.
        with stamp.open("r+") as stream:
            stream.write(f"{FORMAT_VERSION}\n")
        sync(stamp)


def _check_version(stamp: Path) -> None:
    version = stamp.read_text(errors="replace").strip()
    if not version.isdecimal():
        raise DataFolderError(f"{stamp} should hold a format version. Is this Tarinasto's data folder?")
    if int(version) > FORMAT_VERSION:
        raise DataFolderError(
            f"The data in {stamp.parent} has format version {version}, and this release reads up to "
            f"{FORMAT_VERSION}. Upgrade Tarinasto. Nothing was changed."
        )
