"""The shared cache. It holds only counters, so losing it must not take the portal down."""

import logging
import time
from collections.abc import Callable
from typing import Any

from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

logger = logging.getLogger(__name__)

# After a failure Redis is left alone for this long, so that requests do not each wait for it.
RETRY_SECONDS = 10.0

# By the server's URL. Django makes a cache object for each thread.
_paused_until: dict[str, float] = {}


def _with_fallback(name: str) -> Callable[..., Any]:
    """Make a cache method that tries Redis, and uses the fallback cache if Redis is down."""

    def method(self: "SharedCache", *arguments: Any, **options: Any) -> Any:
        if time.monotonic() >= _paused_until.get(self.url, 0):
            try:
                return getattr(RedisCache, name)(self, *arguments, **options)
            except RedisError as error:
                _paused_until[self.url] = time.monotonic() + RETRY_SECONDS
                logger.warning("Limits are counted by each worker until the cache answers: %s", error)
        return getattr(self.fallback, name)(*arguments, **options)

    return method


class SharedCache(RedisCache):
    """A Redis cache backend that falls back on this process's memory while Redis is down."""

    def __init__(self, server: str, params: dict[str, Any]) -> None:
        super().__init__(server, params)
        self.url = server
        self.fallback = LocMemCache("spare", {})

    add = _with_fallback("add")
    get = _with_fallback("get")
    set = _with_fallback("set")
    incr = _with_fallback("incr")
    touch = _with_fallback("touch")
    delete = _with_fallback("delete")
    has_key = _with_fallback("has_key")
