"""Gunicorn, configured in code."""

import ctypes
import gc
import logging
import socket
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.http import message

from graph.errors import TarinastoError
from graph.snapshots import folders
from graph.stores.outside import outside_store
from portal import logs
from portal.request_gate import RequestGate
from search.language import morphology

# In bytes. A search box takes 4,000 characters, and one of them can be 9 bytes in an address.
MAX_REQUEST_LINE = 40 * 1024
# A worker gives unused memory back after every so many requests.
TRIM_REQUESTS = 100
# The options of glibc's mallopt().
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8


def listen(host: str, port: int) -> socket.socket:
    """Bind a socket to the port. `serve` does so before any slow work, to report a busy port at once."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise TarinastoError(
            f"Cannot listen on {host}, port {port}: {error}. Try --host or --port."
        ) from error


def _keep_the_heap_small() -> None:
    """Tune glibc, which otherwise keeps a heap for each thread and never frees what a large array took."""
    with suppress(AttributeError):
        for option, value in ((_M_ARENA_MAX, 1), (_M_MMAP_THRESHOLD, 2**21), (_M_TRIM_THRESHOLD, 2**23)):
            ctypes.CDLL(None).mallopt(option, value)


def _trim_the_heap(worker: Any, request: Any) -> None:
    """Give unused memory back to the system, which glibc does only when it is asked."""
    if worker.nr % TRIM_REQUESTS == 0:
        with suppress(OSError):
            if (folder := folders.pointed_at(folders.home())) != getattr(worker, "snapshot", None):
                worker.snapshot = folder
                gc.collect()  # A reference cycle may still hold the snapshot that was replaced.
        with suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


class Server(BaseApplication):  # type: ignore[misc]
    """Gunicorn with the portal's own options. It calls `on_ready` once it is listening."""

    def __init__(self, address: str, workers: int, on_ready: Callable[[], object]) -> None:
        self.options = {
            "bind": address,
            "workers": workers,
            # Threads, so that an idle browser connection or a slow endpoint does not hold up a worker.
            "worker_class": "gthread",
            "threads": 4,
            "preload_app": True,
            "graceful_timeout": 5,
            "loglevel": "warning",
            "limit_request_line": MAX_REQUEST_LINE,
            # A Referer header repeats the address of the page before.
            "limit_request_field_size": MAX_REQUEST_LINE,
            # Django decides whether a proxy's headers are trusted.
            "forwarded_allow_ips": "",
            "control_socket_disable": True,
            "pre_request": _trim_the_heap,
            "when_ready": lambda server: on_ready(),
        }
        super().__init__()

    def load_config(self) -> None:
        # Gunicorn lowers the setting to this constant of 8,190 bytes. The alternative is no limit at all.
        message.MAX_REQUEST_LINE = MAX_REQUEST_LINE
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        """Load the application before the workers are forked, so that they share it and start warm."""
        _keep_the_heap_small()
        application = get_wsgi_application()
        for handler in logging.getLogger("gunicorn.error").handlers:
            handler.setFormatter(logs.Formatter())
        get_resolver().reverse_dict  # noqa: B018  Reading it imports every view.
        morphology.warm_up()
        # Else each worker's garbage collector would walk, and so copy, the shared objects.
        gc.freeze()
        gc.set_threshold(20_000)
        # With an outside store, requests mostly wait.
        return application if outside_store() else RequestGate(application)
