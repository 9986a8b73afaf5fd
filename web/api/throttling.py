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
    """Limits each address, except for requests that come straight from this machine."""

    scope = "client"
    duration: int
    num_requests: int
    cache: Any = ConnectionProxy(caches, "requests")

    def allow_request(self, request: Request, view: Any) -> bool:
        """A counter, since the list of times that the base class keeps loses requests that come together."""
        self.key = self.get_cache_key(request, view)
        if self.key is None:
            return True
        try:
            count = self.cache.incr(self.key)
        except ValueError:  # It is the first request of a period.
            self.cache.add(f"{self.key}:until", time.time() + self.duration, self.duration)
            count = 1 if self.cache.add(self.key, 1, self.duration) else self._again()
        if count == 1:
            # In Redis, a counter that expires during `incr` is made anew with no end.
            self.cache.touch(self.key, self.duration)
        return bool(count <= self.num_requests)

    def _again(self) -> int:
        try:
            return int(self.cache.incr(self.key))
        except ValueError:
            return 1

    def wait(self) -> float:
        return float(max(self.cache.get(f"{self.key}:until", 0) - time.time(), 1))

    def get_cache_key(self, request: Request, view: Any) -> str | None:
        # A server that listens on IPv6 may see IPv4 clients in this form.
        address = request.META.get("REMOTE_ADDR", "").removeprefix("::ffff:")
        if _is_loopback(address) and not any(header in request.headers for header in _PROXY_HEADERS):
            return None
        return self.cache_format % {"scope": self.scope, "ident": self.get_ident(request)}
