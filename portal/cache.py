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
REST_SECONDS = 10.0

# By the server's URL. Django makes a cache object for each thread.
_resting_until: dict[str, float] = {}


def _falling_back(name: str) -> Callable[..., Any]:
    def method(self: "SharedCache", *arguments: Any, **options: Any) -> Any:
        if time.monotonic() >= _resting_until.get(self.url, 0):
            try:
                return getattr(RedisCache, name)(self, *arguments, **options)
            except RedisError as error:
                _resting_until[self.url] = time.monotonic() + REST_SECONDS
                logger.warning("Limits are counted by each worker until the cache answers: %s", error)
        return getattr(self.spare, name)(*arguments, **options)

    return method


class SharedCache(RedisCache):
    """Redis, and this process's memory while Redis is down."""

    def __init__(self, server: str, params: dict[str, Any]) -> None:
        super().__init__(server, params)
        self.url = server
        self.spare = LocMemCache("spare", {})

    add = _falling_back("add")
    get = _falling_back("get")
    set = _falling_back("set")
    incr = _falling_back("incr")
    touch = _falling_back("touch")
    delete = _falling_back("delete")
    has_key = _falling_back("has_key")
