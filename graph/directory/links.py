"""Looks up the directory's links by their source or by their target."""

from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from graph.directory import arrays
from graph.directory.layout import ROLE, Numbers, Records
from graph.fields import Field

# When the things have over this share of all links, it is quicker to select by role first.
LARGE_SHARE = 0.05


class SortedLinks:
    """All links, sorted by one end ("source" or "target") so that a thing's links lie together."""

    def __init__(self, folder: Path, end: str) -> None:
        self.all: Records = arrays.load(folder / f"by_{end}.npy")
        self._end = end
        self._starts = arrays.load(folder / f"by_{end}_starts.npy")

    def counts(self) -> Numbers:
        """Return how many links each thing has at this end."""
        return np.diff(self._starts)

    def of_roles(self, *roles: Field) -> Records:
        """Return all the links of the given fields."""
        found = np.zeros(len(self.all), bool)
        for field in roles:
            found |= self._roles == ROLE[field]
        return self.all.take(np.flatnonzero(found))

    def at(self, ends: Numbers, roles: tuple[Field, ...]) -> Records:
        """Return the links of the things in `ends`, in that order. With no roles, every field counts."""
        if len(ends) == 1:
            found = self.all[self._starts[ends[0]] : self._starts[ends[0] + 1]]
            return found.compress(_role_mask(roles).take(found["role"])) if roles and len(found) else found
        first = self._starts[ends]
        sizes = self._starts[ends + 1] - first
        if 0 < len(roles) < 4 and sizes.sum() > LARGE_SHARE * len(self.all) and (np.diff(ends) > 0).all():
            is_wanted = np.zeros(len(self._starts), bool)
            is_wanted[ends] = True
            found = self.of_roles(*roles)
            return found.compress(is_wanted[found[self._end]])
        # The ranges of `sizes` positions from each of `first`, joined without a loop.
        positions: Numbers = np.repeat(first - np.cumsum(sizes) + sizes, sizes) + np.arange(sizes.sum())
        if roles:
            positions = positions.compress(_role_mask(roles).take(self._roles.take(positions)))
        return self.all.take(positions)

    @cached_property
    def _roles(self) -> Any:
        return np.ascontiguousarray(self.all["role"])


@cache
def _role_mask(roles: tuple[Field, ...]) -> Any:
    return np.isin(np.arange(len(ROLE)), [ROLE[field] for field in roles])
