"""Telling that the disk is full, which each engine says in its own way or not at all."""

import os
import re
import resource
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import OperationalError

from graph.runtime.datafolder import write_atomically

# SQLite cannot even be read without room for its shared memory, so some is set aside.
RESERVE, RESERVE_BYTES = "reserve", 2**21
LOW_BYTES = 2**18

_PLAINLY = re.compile(r"No space left on device|disk is full|Disk quota exceeded|File too large|StorageFull")
# What RocksDB, SQLite, Tantivy and NumPy raise when they do not name the cause.
_VAGUE = (OSError, ValueError, RuntimeError, EOFError, sqlite3.DatabaseError, OperationalError)
_NOTE = "The disk was full."


def free_bytes() -> int:
    return shutil.disk_usage(settings.DATA_DIR).free


def _is_low() -> bool:
    with suppress(OSError):
        if free_bytes() < LOW_BYTES:
            return True
    return False


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def _size_limit() -> int | None:
    limit = resource.getrlimit(resource.RLIMIT_FSIZE)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def is_full(error: BaseException | None) -> bool:
    """Whether the error comes of having no room to write."""
    for each in _chain(error):
        if isinstance(each, _VAGUE) and (
            _PLAINLY.search(str(each)) or _NOTE in getattr(each, "__notes__", ())
        ):
            return True
    if not isinstance(error, _VAGUE) or getattr(error, "errno", None):
        return False
    return _is_low() or _size_limit() is not None


def note_if_full(error: BaseException | None) -> None:
    """To be called before cleaning up, which makes room and so hides the cause."""
    if error and is_full(error):
        error.add_note(_NOTE)


def explanation(error: BaseException) -> str:
    if (limit := _size_limit()) is not None:
        where = f"a file may have only {limit:,} bytes here (ulimit -f)"
    elif any(type(each).__module__.startswith("psycopg") for each in _chain(error)):
        where = "the database server has no room"
    else:
        where = (
            f"there is too little room for {settings.DATA_DIR}, with {free_bytes() / 1e6:,.1f} MB free now"
        )
    return f"The disk is full: {where}. The catalogue is as it was. Make room, and try again."


def tend_reserve() -> None:
    """Use the reserve if the disk is full, and set it aside again once there is room."""
    path: Path = settings.DATA_DIR / RESERVE
    if _is_low():
        release_reserve()
    elif not path.exists() and free_bytes() > 4 * RESERVE_BYTES:
        with suppress(OSError):
            write_atomically(path, os.urandom(RESERVE_BYTES))  # Zeros might take no room.


def release_reserve() -> bool:
    try:
        (settings.DATA_DIR / RESERVE).unlink()
    except OSError:
        return False
    return True
