from ipaddress import ip_address
from typing import Any

from rest_framework.request import Request
from rest_framework.throttling import SimpleRateThrottle

_PROXY_HEADERS = ("X-Forwarded-For", "Forwarded", "X-Real-IP", "X-Forwarded-Proto", "Via")


class ClientThrottle(SimpleRateThrottle):
    """Limits each address, except for requests that come straight from this machine."""

    scope = "client"

    def get_cache_key(self, request: Request, view: Any) -> str | None:
        address = request.META.get("REMOTE_ADDR")
        if (
            address
            and ip_address(address).is_loopback
            and not any(h in request.headers for h in _PROXY_HEADERS)
        ):
            return None
        return self.cache_format % {"scope": self.scope, "ident": self.get_ident(request)}
