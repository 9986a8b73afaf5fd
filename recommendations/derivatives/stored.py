"""Reads which books draw on a work, a series, a character or an author."""

from pathlib import Path

import numpy as np

from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.layout import Numbers
from recommendations.similarity.storage import FOLDER

# The book `work` draws on `origin`. Both are numbers in the directory.
PAIR = np.dtype([("origin", "i4"), ("work", "i4")])


def pairs_file(folder: Path) -> Path:
    """Return the path of the PAIR records in the recommender's folder."""
    return folder / "derivatives.npy"


class Derivatives:
    """The derivatives of one snapshot. Get it with `catalogue.cached(Derivatives)`."""

    def __init__(self, catalogue: Catalogue) -> None:
        pairs = arrays.load(pairs_file(catalogue.folder / FOLDER))
        self._origins = np.ascontiguousarray(pairs["origin"])
        self._works = np.ascontiguousarray(pairs["work"])

    @property
    def all_origins(self) -> Numbers:
        """Each thing, once for every book that draws on it."""
        return self._origins

    def of(self, origins: Numbers) -> Numbers:
        """Return the books that draw on any of the things."""
        return np.unique(self._works[np.isin(self._origins, origins)])

    def origins(self, works: Numbers) -> dict[int, list[int]]:
        """Map each of the works that draws on anything to what it draws on."""
        is_wanted = np.isin(self._works, works)
        found: dict[int, list[int]] = {}
        for work, origin in zip(
            self._works[is_wanted].tolist(), self._origins[is_wanted].tolist(), strict=True
        ):
            found.setdefault(work, []).append(origin)
        return found
