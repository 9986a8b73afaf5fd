"""All links in the order of one of their ends."""

from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from graph.directory import arrays
from graph.directory.layout import ROLE, Numbers, Records
from graph.fields import Field

# For over this share of all links, it is quicker to begin from the roles than from the things.
MANY = 0.05


class LinksBy:
    def __init__(self, folder: Path, end: str) -> None:
        self.all: Records = arrays.load(folder / f"by_{end}.npy")
        self._end = end
        self._starts = arrays.load(folder / f"by_{end}_starts.npy")

    def counts(self) -> Numbers:
        return np.diff(self._starts)

    def of_roles(self, *roles: Field) -> Records:
        found = np.zeros(len(self.all), bool)
        for field in roles:
            found |= self._roles == ROLE[field]
        return self.all.take(np.flatnonzero(found))

    def at(self, ends: Numbers, roles: tuple[Field, ...]) -> Records:
        """In the order of `ends`. With no roles, of any."""
        if len(ends) == 1:
            found = self.all[self._starts[ends[0]] : self._starts[ends[0] + 1]]
            return found.compress(_role_mask(roles).take(found["role"])) if roles and len(found) else found
        first = self._starts[ends]
        sizes = self._starts[ends + 1] - first
        if 0 < len(roles) < 4 and sizes.sum() > MANY * len(self.all) and (np.diff(ends) > 0).all():
            is_wanted = np.zeros(len(self._starts), bool)
            is_wanted[ends] = True
            found = self.of_roles(*roles)
            return found.compress(is_wanted[found[self._end]])
        places: Numbers = np.repeat(first - np.cumsum(sizes) + sizes, sizes) + np.arange(sizes.sum())
        if roles:
            places = places.compress(_role_mask(roles).take(self._roles.take(places)))
        return self.all.take(places)

    @cached_property
    def _roles(self) -> Any:
        return np.ascontiguousarray(self.all["role"])


@cache
def _role_mask(roles: tuple[Field, ...]) -> Any:
    return np.isin(np.arange(len(ROLE)), [ROLE[field] for field in roles])
