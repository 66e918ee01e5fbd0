"""The cache of a production site. Nothing in it is worth refusing a save or a sign-in for."""

import logging
import time
from collections.abc import Callable
from typing import Any

from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

_REST_SECONDS = 5  # after a failure, so that a Redis that hangs does not hold up every call

logger = logging.getLogger(__name__)


def _or_in_memory(name: str) -> Callable[..., Any]:
    def method(self: "RedisOrMemoryCache", *args: Any, **kwargs: Any) -> Any:
        if time.monotonic() >= RedisOrMemoryCache.resting_until:
            try:
                return getattr(RedisCache, name)(self, *args, **kwargs)
            except RedisError as error:
                logger.warning("Redis does not answer; caching in this process meanwhile: %s", error)
                RedisOrMemoryCache.resting_until = time.monotonic() + _REST_SECONDS
        return getattr(LocMemCache("while-redis-is-away", {}), name)(*args, **kwargs)

    return method


class RedisOrMemoryCache(RedisCache):
    """While Redis is away, rate limits still hold, but each process counts for itself."""

    resting_until = 0.0  # of the class, as Django makes an instance for each thread

    add = _or_in_memory("add")
    get = _or_in_memory("get")
    set = _or_in_memory("set")
    delete = _or_in_memory("delete")
