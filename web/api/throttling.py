"""Limits how many requests each client can make to the API."""

import time
from ipaddress import ip_address
from typing import Any

from django.core.cache import caches
from django.utils.connection import ConnectionProxy
from rest_framework.request import Request
from rest_framework.throttling import SimpleRateThrottle

_PROXY_HEADERS = ("X-Forwarded-For", "Forwarded", "X-Real-IP", "X-Forwarded-Proto", "Via")


def _is_loopback(address: str) -> bool:
    try:
        return ip_address(address).is_loopback
    except ValueError:  # A Unix socket has no address.
        return False


class ClientThrottle(SimpleRateThrottle):
    """Limits the request rate of each IP address, except for requests straight from this machine."""

    scope = "client"
    duration: int
    num_requests: int
    cache: Any = ConnectionProxy(caches, "requests")

    def allow_request(self, request: Request, view: Any) -> bool:
        """Count the request, and return whether it is within the limit.

        This uses a counter, because the base class's list of times loses requests that arrive together.
        """
        self.key = self.get_cache_key(request, view)
        if self.key is None:
            return True
        try:
            count = self.cache.incr(self.key)
        except ValueError:  # It is the first request of a period.
            self.cache.add(f"{self.key}:until", time.time() + self.duration, self.duration)
            count = 1 if self.cache.add(self.key, 1, self.duration) else self._increment_existing()
        if count == 1:
            # In Redis, a counter that expires during `incr` is made anew with no end.
            self.cache.touch(self.key, self.duration)
        return bool(count <= self.num_requests)

    def _increment_existing(self) -> int:
        """Count a request in a period that another request has just begun."""
        try:
            return int(self.cache.incr(self.key))
        except ValueError:
            return 1

    def wait(self) -> float:
        """Return the seconds until the client's period ends, for the Retry-After header."""
        return float(max(self.cache.get(f"{self.key}:until", 0) - time.time(), 1))

    def get_cache_key(self, request: Request, view: Any) -> str | None:
        """Return the key of the client's counter, or None if the client is not limited."""
        # A server that listens on IPv6 may see IPv4 clients in this form.
        address = request.META.get("REMOTE_ADDR", "").removeprefix("::ffff:")
        if _is_loopback(address) and not any(header in request.headers for header in _PROXY_HEADERS):
            return None
        return self.cache_format % {"scope": self.scope, "ident": self.get_ident(request)}
