"""The one folder that holds all state. Settings use this module, so it cannot use settings."""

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

FORMAT_VERSION = 1
STAMP, KEY = "VERSION", "secret-key"
# Exists while the folder is partly one portal and partly another.
RESTORING = "RESTORING"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """After a crash the file is the old one or the new. Only its owner can read it."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as stream:
            yield stream
            stream.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    except BaseException:
        Path(draft).unlink(missing_ok=True)
        raise
    sync(path.parent)


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def locked(
    path: Path, on_wait: Callable[[], object] = lambda: None, patience: float | None = None
) -> Iterator[None]:
    """A lock between processes, which the system releases if its holder dies. `patience` is in seconds."""
    deadline = time.monotonic() + (patience or 0)
    with path.open("a") as stream:
        while True:
            try:
                fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if patience is None:
                    on_wait()
                    fcntl.flock(stream, fcntl.LOCK_EX)
                elif time.monotonic() > deadline:
                    raise Busy(f"{path} is locked.") from None
                else:
                    time.sleep(0.02)
        yield


@contextmanager
def using(folder: Path, *, alone: bool = False) -> Iterator[None]:
    """Commands share the folder, and a restore has it alone. Nobody waits: a server never ends."""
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


def _check_version(stamp: Path) -> None:
    version = stamp.read_text(errors="replace").strip()
    if not version.isdecimal():
        raise DataFolderError(f"{stamp} should hold a format version. Is this Tarinasto's data folder?")
    if int(version) > FORMAT_VERSION:
        raise DataFolderError(
            f"The data in {stamp.parent} has format version {version}, and this release reads up to "
            f"{FORMAT_VERSION}. Upgrade Tarinasto. Nothing was changed."
        )
