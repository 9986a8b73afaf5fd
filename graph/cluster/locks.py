"""Locks between machines, which PostgreSQL releases if their holder dies."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from enum import IntEnum

from django.db import DEFAULT_DB_ALIAS, Error, connection, connections

from graph.errors import Busy

# Tells our advisory locks from those of other programs.
_OURS = 0x54415249
_POLL_SECONDS = 0.02
# So that a machine that vanishes gives its lock up in a minute, not in two hours.
_KEEPALIVE = "SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3"


class Lock(IntEnum):
    WRITE = 1
    MIGRATE = 2
    MEDIA = 3


@contextmanager
def held(
    lock: Lock, on_wait: Callable[[], object] = lambda: None, patience: float | None = None
) -> Iterator[None]:
    """`patience` is in seconds. The lock has its own connection, which nothing else can close."""
    deadline = time.monotonic() + (patience or 0)
    key = [_OURS, lock.value]
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own, own.cursor() as cursor:
        cursor.execute(_KEEPALIVE)
        while True:
            cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", key)
            if cursor.fetchone()[0]:
                break
            if patience is None:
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
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s, %s)", [_OURS, lock.value])
