"""Running the portal's own code in other processes."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import Path

from django.conf import settings

from graph import extensions
from graph.errors import TarinastoError

_SOURCE_ROOT = Path(__file__).parents[2]


def start_module(module: str, *arguments: str, pass_fds: Sequence[int] = ()) -> int:
    """Start `python -m module` on this portal's code and data folder, and return its process ID."""
    paths = filter(None, [str(_SOURCE_ROOT), os.environ.get("PYTHONPATH")])
    variables = {"TARINASTO_DATA": str(settings.DATA_DIR), "PYTHONPATH": os.pathsep.join(paths)}
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env=os.environ | variables,
        stdin=subprocess.DEVNULL,
        pass_fds=pass_fds,
    )
    # Collect its exit status. An executor's thread would not do, since Python waits for those at exit.
    threading.Thread(target=process.wait, daemon=True).start()
    return process.pid


def start_command(*arguments: str, niceness: int = 0) -> None:
    """Start a `tarinasto` command in the background. A higher `niceness` gives it less of the processor."""
    pid = start_module(extensions.command_module, *arguments)
    if niceness:
        with suppress(ProcessLookupError):
            os.setpriority(os.PRIO_PROCESS, pid, niceness)


@contextmanager
def in_subprocess(function: Callable[..., object], *arguments: object) -> Iterator[None]:
    """Run the function on another core while the block runs. What it raises is raised when the block ends.

    It gets a new interpreter, without Django set up, since a fork would copy the store's threads and locks.
    """
    context = multiprocessing.get_context("spawn")
    worker_end, parent_end = context.Pipe(duplex=False)
    with worker_end, parent_end, ProcessPoolExecutor(1, context, _prepare_worker, (worker_end,)) as executor:
        future = executor.submit(function, *arguments)
        try:
            yield
            future.result()
        except BrokenProcessPool:
            raise TarinastoError("A process of the indexing ended abruptly. Is memory short?") from None
        except BaseException:
            parent_end.close()
            raise


def _prepare_worker(worker_end: Connection) -> None:
    """Make the worker exit as soon as its parent closes the pipe, or dies."""

    def end_with_parent() -> None:
        worker_end.poll(None)
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    gc.disable()
    os.nice(5)  # It is waited for only at the end, so it should take the time that the rest leaves.
