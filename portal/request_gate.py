"""Making a worker's threads take turns at requests.

Python runs one thread at a time anyway, and changing threads at every call to an engine only adds to the
work. A request that outlasts its turn is probably waiting for something, so the next one starts beside it.
"""

import threading
import time
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

TURN_SECONDS = 0.1


class RequestGate:
    """WSGI middleware that starts a request only when the previous one has ended or used up its turn."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._turn_ended = threading.Condition()
        self._turn_ends_at = 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with self._turn_ended:
            while (remaining := self._turn_ends_at - time.monotonic()) > 0:
                self._turn_ended.wait(remaining)
            self._turn_ends_at = own_turn_ends_at = time.monotonic() + TURN_SECONDS
        try:
            return self._application(environ, start_response)
        finally:
            with self._turn_ended:
                if self._turn_ends_at == own_turn_ends_at:
                    self._turn_ends_at = 0
                    self._turn_ended.notify()
