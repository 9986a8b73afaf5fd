"""Running a function on another core."""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from graph.errors import TarinastoError


@contextmanager
def in_subprocess(function: Callable[..., object], *arguments: object) -> Iterator[None]:
    """The function runs while the block does, and what it raises is raised when the block ends.

    It gets a new interpreter, without Django set up: a fork would copy the store's threads and locks.
    """
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        # So that Ctrl-C reaches only the parent, which then ends it.
        process_group=0,
    )
    with ThreadPoolExecutor(1) as waiter:
        try:
            ended = waiter.submit(process.communicate, pickle.dumps((function, arguments)))
            yield
            failure, _ = ended.result()
        finally:
            process.kill()
    if failure:
        raise pickle.loads(failure)
    if process.returncode:
        raise TarinastoError(f"A process of the indexing ended with {process.returncode}. Is memory short?")


def _serve() -> None:
    function, arguments = pickle.load(sys.stdin.buffer)
    try:
        function(*arguments)
    except Exception as error:
        pickle.dump(error, sys.stdout.buffer)


if __name__ == "__main__":
    gc.disable()
    os.nice(5)  # It is waited for only at the end, so it should take the time that the rest leaves.
    _serve()
