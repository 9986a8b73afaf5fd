"""A worker's threads take turns at requests.

Python runs one thread at a time anyway, and changing threads at every call to an engine only adds to the
work. A request that outlasts its turn is probably waiting for something, so the next one starts beside it.
"""

import threading
import time
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

TURN_SECONDS = 0.1


class RequestGate:
    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._ended = threading.Condition()
        self._until = 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with self._ended:
            while (left := self._until - time.monotonic()) > 0:
                self._ended.wait(left)
            self._until = until = time.monotonic() + TURN_SECONDS
        try:
            return self._application(environ, start_response)
        finally:
            with self._ended:
                if self._until == until:
                    self._until = 0
                    self._ended.notify()
