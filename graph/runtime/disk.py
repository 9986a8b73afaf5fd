"""Recognising that the disk is full, which each storage engine reports in its own way or not at all."""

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
RESERVE = "reserve"
RESERVE_BYTES = 2**21
# With less free space than this, the disk counts as full.
LOW_BYTES = 2**18

_FULL_DISK_MESSAGE = re.compile(
    r"No space left on device|disk is full|Disk quota exceeded|File too large|StorageFull"
)
# What RocksDB, SQLite, Tantivy and NumPy raise when they do not name the cause.
_STORAGE_ERRORS = (OSError, ValueError, RuntimeError, EOFError, sqlite3.DatabaseError, OperationalError)
_NOTE = "The disk was full."


def free_bytes() -> int:
    """Return the free space on the disk that holds the data folder."""
    return shutil.disk_usage(settings.DATA_DIR).free


def _is_low() -> bool:
    with suppress(OSError):
        if free_bytes() < LOW_BYTES:
            return True
    return False


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """Yield an error, and then each error that led to it."""
    while error:
        yield error
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)


def _size_limit() -> int | None:
    limit = resource.getrlimit(resource.RLIMIT_FSIZE)[0]
    return None if limit == resource.RLIM_INFINITY else limit


def is_full(error: BaseException | None) -> bool:
    """Tell whether an error was caused by having no room to write."""
    for cause in _chain(error):
        names_the_cause = _FULL_DISK_MESSAGE.search(str(cause)) or _NOTE in getattr(cause, "__notes__", ())
        if isinstance(cause, _STORAGE_ERRORS) and names_the_cause:
            return True
    if not isinstance(error, _STORAGE_ERRORS) or getattr(error, "errno", None):
        return False
    return _is_low() or _size_limit() is not None


def note_if_full(error: BaseException | None) -> None:
    """Mark an error that a full disk caused, so that `is_full` recognises it later.

    Call this before cleaning up, which makes room and so hides the cause.
    """
    if error and is_full(error):
        error.add_note(_NOTE)


def explanation(error: BaseException) -> str:
    """Return the message that tells the operator where room ran out, and what to do."""
    if (limit := _size_limit()) is not None:
        where = f"a file may have only {limit:,} bytes here (ulimit -f)"
    elif any(type(cause).__module__.startswith("psycopg") for cause in _chain(error)):
        where = "the database server has no room"
    else:
        where = (
            f"there is too little room for {settings.DATA_DIR}, with {free_bytes() / 1e6:,.1f} MB free now"
        )
    return f"The disk is full: {where}. The catalogue is as it was. Make room, and try again."


def update_reserve() -> None:
    """Delete the reserve file if the disk is full, and create it again once there is room."""
    path: Path = settings.DATA_DIR / RESERVE
    if _is_low():
        release_reserve()
    elif not path.exists() and free_bytes() > 4 * RESERVE_BYTES:
        with suppress(OSError):
            write_atomically(path, os.urandom(RESERVE_BYTES))  # Zeros might take no room.


def release_reserve() -> bool:
    """Delete the reserve file to free its space, and return whether there was one."""
    try:
        (settings.DATA_DIR / RESERVE).unlink()
    except OSError:
        return False
    return True
