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

# How long to wait before trying again after a repair has failed.
RETRY_SECONDS = 60


def may_be_caused_by_damage(error: Exception) -> bool:
    """Tell whether a damaged snapshot may have caused an error.

    The engines raise errors of any type on reading garbage, so the files themselves are checked.
    """
    if isinstance(error, TarinastoError):
        return isinstance(error, Damaged | Lost)
    try:
        lease = folders.lease_current()
    except Lost:
        return True
    return bool(lease and (_damaged_files(lease.folder, thorough=False) or _fails_checksums(lease.folder)))


def _damaged_files(folder: Path, *, thorough: bool) -> set[str]:
    return (checksums.damaged(folder, thorough=thorough) - {checksums.FILE}) | checksums.lost(folder)


@lru_cache(maxsize=1)
def _fails_checksums(folder: Path) -> bool:
    """Tell whether any file fails its checksum.

    The answer is cached, so that a plain bug does not have every index read on each request.
    """
    return bool(_damaged_files(folder, thorough=True))


def _repair_marker() -> Path:
    """Return the path of the file that is made when a repair starts, and removed when it succeeds."""
    return folders.home() / "repairing"


def start_repair() -> None:
    """Start a repair in a background process, unless one is running or has just failed."""
    marker = _repair_marker()
    try:
        with marker.with_suffix(".lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if marker.exists() and time.time() < marker.stat().st_mtime + RETRY_SECONDS:
                return
            marker.touch()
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
        _repair_marker().unlink(missing_ok=True)
        logger.warning("The repair is done.")


if __name__ == "__main__":
    django.setup()
    _repair()
