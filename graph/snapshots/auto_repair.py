"""What a running portal does when it meets a damaged snapshot: it has one other process repair it."""

import fcntl
import logging
import os
import subprocess
import sys
import threading
import time
from functools import lru_cache
from pathlib import Path

from django.conf import settings

from graph.errors import Damaged, Lost, TarinastoError
from graph.snapshots import checksums, folders

logger = logging.getLogger(__name__)

# After a repair that failed.
REST_SECONDS = 60
_REPAIR = "import django; django.setup(); from ingest.repair import main; main()"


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
            # The child runs this very code, wherever it was loaded from, and holds the lock until it ends.
            paths = filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")])
            variables = {"TARINASTO_DATA": str(settings.DATA_DIR), "PYTHONPATH": os.pathsep.join(paths)}
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", _REPAIR],
                env=os.environ | variables,
                stdin=subprocess.DEVNULL,
                pass_fds=[lock.fileno()],
            )
            threading.Thread(target=process.wait, daemon=True).start()
    except BlockingIOError:
        pass
    except OSError as error:
        logger.error("The catalogue is damaged, and a repair could not be started: %s", error)
