from ipaddress import ip_address
from typing import Any

from django.core.cache import caches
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
    cache = caches["local"]

    def get_cache_key(self, request: Request, view: Any) -> str | None:
        # A server that listens on IPv6 may see IPv4 clients in this form.
        address = request.META.get("REMOTE_ADDR", "").removeprefix("::ffff:")
        if _is_loopback(address) and not any(header in request.headers for header in _PROXY_HEADERS):
            return None
        return self.cache_format % {"scope": self.scope, "ident": self.get_ident(request)}
