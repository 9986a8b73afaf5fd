"""Finds what imports have made from records, and no librarian has checked yet."""

import numpy as np

from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers


def find_things(catalogue: Catalogue) -> Numbers:
    """Return the directory numbers of the things that are still marked as unverified, of every kind."""
    loader = TripleLoader(catalogue.store, catalogue.directory.aliases)
    entries = catalogue.directory.by_iris(loader.subjects_with_value([v.TRUE], (v.UNVERIFIED,)))
    return np.array([entry.number for entry in entries.values()], np.int32)
