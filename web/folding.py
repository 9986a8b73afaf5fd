"""The bound on a list that a page has whole: the first items are shown, and the rest open on request."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")

MAX_UNFOLDED = 8


@dataclass(frozen=True)
class Folded(Generic[T]):
    """A list in two parts."""

    shown: Sequence[T]
    rest: Sequence[T]

    @property
    def count(self) -> int:
        """The length of the whole list."""
        return len(self.shown) + len(self.rest)


def fold(items: Sequence[T], shown: int = MAX_UNFOLDED) -> Folded[T]:
    """Split a list after its first items. One item more takes no more room than "Show all", so it stays."""
    return Folded(items, ()) if len(items) <= shown + 1 else Folded(items[:shown], items[shown:])
