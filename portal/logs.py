"""The log: what went wrong or slowly, and nothing that opens an account or tells what someone read."""

import logging
import re
import time
from collections.abc import Callable
from urllib.parse import quote

from django.http import HttpRequest
from django.http.response import HttpResponseBase

SLOW_SECONDS = 5.0

logger = logging.getLogger("tarinasto.requests")

_SECRETS = re.compile(
    r"(?<=://)[^/\s@]*(?=@)"  # A user and a password in a URL.
    r"|(?<=/reset/key/)[^/\s]+|(?<=/confirm-email/)[^/\s]+"
    r"|(?<=Bearer )\S+"
    r"|(?<=password=)\S+"
    r"|(?<=[\w/]\?)\w+=\S*"  # A query string holds searches, and some services' keys.
)


class Formatter(logging.Formatter):
    """A log formatter that removes passwords, tokens and query strings from every line, tracebacks too."""

    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} {name}[{process}]: {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        return _SECRETS.sub("…", super().format(record))


class RequestLogMiddleware:
    """Logs each request with its duration: a slow one as a warning, and the rest as information."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        started = time.monotonic()
        response = self.get_response(request)
        seconds = time.monotonic() - started
        level = logging.WARNING if seconds > SLOW_SECONDS else logging.INFO
        if logger.isEnabledFor(level):
            path = quote(request.path)
            logger.log(
                level, "%s %s %d in %.0f ms", request.method, path, response.status_code, 1000 * seconds
            )
        return response
