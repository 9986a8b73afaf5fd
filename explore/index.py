"""An index of what maps and statistics need and the directory lacks.

It holds the page counts and translations of works, and the coordinates of places.
"""

import numpy as np

from explore.gazetteer.sites import data_digest
from explore.maps.positions import NOWHERE, find_positions
from graph import fields
from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.build import Update
from graph.directory.layout import Records
from graph.kinds import Kind
from graph.rdf.terms import ID_LENGTH
from graph.snapshots.draft import Draft
from search import traits

FILE = "explore.npy"
# A thing's row is at its number in the directory. `kind` is what it was when its row was written.
ROW = np.dtype(
    [("id", f"S{ID_LENGTH}"), ("kind", "u1")]
    + [("latitude", "f4"), ("longitude", "f4"), ("is_from_gazetteer", "?")]
    + [(name, "?" if name.startswith("is_") else "i4") for name in traits.Traits._fields]
)
_NO_TRAITS = traits.Traits(0, 0, 0, 0, False)
_POSITION = ["latitude", "longitude", "is_from_gazetteer"]


def update(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    """Write the draft's index, reading only the things that have changed if there is an earlier one."""
    directory, loader = catalogue.directory, update.loader
    path = catalogue.folder / FILE
    rows = np.zeros(len(directory.kinds), ROW)
    rows[_POSITION] = NOWHERE
    if update.touched is not None:
        before = arrays.load(path)
        rows[: len(before)] = before
    # A link from elsewhere can change a thing's kind without touching it.
    of_another_kind = np.flatnonzero(rows["kind"] != directory.kinds)
    touched = np.array(list(update.touched or ()), np.int32)
    # An author's year of death says which editions are reprints.
    by_touched_authors = directory.sources(touched, fields.AUTHORS)
    changed = np.unique(np.concatenate([of_another_kind, touched, by_touched_authors]))
    rows[changed] = (b"", 0, *NOWHERE, *_NO_TRAITS)

    entries = directory.entries(changed)
    work_traits = traits.read(loader, [entry.iri for entry in entries if entry.kind is Kind.WORK])
    for entry in entries:
        rows[entry.number] = (entry.id, entry.kind, *NOWHERE, *work_traits.get(entry.iri, _NO_TRAITS))

    # A place's position also depends on the names of the places above it.
    places = directory.all(Kind.PLACE)
    if np.isin(changed, directory.with_broader(places)).any():
        rows[_POSITION] = NOWHERE
        for number, position in find_positions(directory, loader, places).items():
            rows[_POSITION][number] = position
    arrays.save(path, rows)


def layout() -> object:
    """Return what the index has to be made again for: its columns and the gazetteer's data."""
    return ROW.descr, data_digest()


def _load(catalogue: Catalogue) -> Records:
    return arrays.load(catalogue.folder / FILE)


def load_facts(catalogue: Catalogue) -> Records:
    """Return the index as an array of `ROW`, which is opened once for each snapshot."""
    return catalogue.cached(_load)
