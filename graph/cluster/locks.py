"""Locks between machines, which PostgreSQL releases if their holder dies."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from enum import IntEnum

from django.db import DEFAULT_DB_ALIAS, Error, connection, connections

from graph.errors import Busy

# The first key of each advisory lock, which tells ours from those of other programs.
_NAMESPACE = 0x54415249
_POLL_SECONDS = 0.02
# So that a machine that vanishes gives its lock up in a minute, not in two hours.
_KEEPALIVE = "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3"


class Lock(IntEnum):
    """The things that only one node may do at a time."""

    WRITE = 1
    MIGRATE = 2
    MEDIA = 3


@contextmanager
def held(
    lock: Lock, on_wait: Callable[[], object] = lambda: None, timeout: float | None = None
) -> Iterator[None]:
    """Hold a lock while the block runs, on a connection of its own that nothing else can close.

    If the lock is taken, wait `timeout` seconds and then raise Busy. With no timeout, call `on_wait` and wait
    for as long as it takes.
    """
    deadline = time.monotonic() + (timeout or 0)
    key = [_NAMESPACE, lock.value]
    with (
        closing(connections.create_connection(DEFAULT_DB_ALIAS)) as lock_connection,
        lock_connection.cursor() as cursor,
    ):
        cursor.execute(_KEEPALIVE)
        while True:
            cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", key)
            if cursor.fetchone()[0]:
                break
            if timeout is None:
                on_wait()
                cursor.execute("SELECT pg_advisory_lock(%s, %s)", key)
                break
            if time.monotonic() > deadline:
                raise Busy("Another node is changing the catalogue.")
            time.sleep(_POLL_SECONDS)
        try:
            yield
        finally:
            with suppress(Error):  # Closing releases it too, but a moment later.
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", key)


def hold_until_commit(lock: Lock) -> None:
    """Wait for a lock, and hold it until the current transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [_NAMESPACE, lock.value])
