"""What a running portal does when it meets a damaged snapshot: it has one other process repair it."""

import fcntl
import logging
import time
from functools import lru_cache
from pathlib import Path

import django

from graph import extensions
from graph.errors import Damaged, Lost, TarinastoError
from graph.runtime import disk
from graph.runtime.subprocesses import start_module
from graph.snapshots import checksums, folders

logger = logging.getLogger("graph.snapshots.auto_repair")

# After a repair that failed.
REST_SECONDS = 60


def explains(error: Exception) -> bool:
    """Whether a damaged file may be behind an error. The engines raise all sorts on reading garbage."""
    if isinstance(error, TarinastoError):
        return isinstance(error, Damaged | Lost)
    try:
        lease = folders.lease_current()
    except Lost:
        return True
    return bool(lease and (_faults(lease.folder, thorough=False) or _has_decayed(lease.folder)))


def _faults(folder: Path, *, thorough: bool) -> set[str]:
    return (checksums.damaged(folder, thorough=thorough) - {checksums.FILE}) | checksums.lost(folder)


@lru_cache(maxsize=1)
def _has_decayed(folder: Path) -> bool:
    """Asked once for a snapshot, so that a plain bug does not have every index read on each request."""
    return bool(_faults(folder, thorough=True))


def failure_mark() -> Path:
    """Made when a repair starts, and removed when it succeeds."""
    return folders.home() / "repairing"


def start_repair() -> None:
    """Does nothing while a repair runs, or just after one has failed."""
    mark = failure_mark()
    try:
        with mark.with_suffix(".lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if mark.exists() and time.time() < mark.stat().st_mtime + REST_SECONDS:
                return
            mark.touch()
            logger.error("The catalogue is damaged. A repair was started.")
            # The child holds the lock until it ends.
            start_module(__name__, pass_fds=[lock.fileno()])
    except BlockingIOError:
        pass
    except OSError as error:
        logger.error("The catalogue is damaged, and a repair could not be started: %s", error)


def _repair() -> None:
    try:
        for repair in extensions.repairs:
            repair(logger.warning)
    except TarinastoError as error:
        logger.error("The repair failed. %s", error)
    except Exception as error:
        if not disk.is_full(error):
            raise
        logger.error("The repair failed. %s", disk.explanation(error))
    else:
        failure_mark().unlink(missing_ok=True)
        logger.warning("The repair is done.")


if __name__ == "__main__":
    django.setup()
    _repair()
