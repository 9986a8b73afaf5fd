"""Splitting a long iterable into lists of a bounded size."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def batches(items: Iterable[T], size: int = 1000) -> Iterator[list[T]]:
    """Yield lists of up to `size` items. This stands in for `itertools.batched`, which Python 3.11 lacks."""
    pending = iter(items)
    while batch := list(islice(pending, size)):
        yield batch
