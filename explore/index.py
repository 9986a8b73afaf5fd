"""What maps and statistics need and the directory lacks: lengths, translations and coordinates."""

import math

import numpy as np

from graph import vocabulary as v
from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.build import Update
from graph.directory.layout import Records
from graph.kinds import Kind
from graph.rdf.terms import ID_LENGTH
from graph.snapshots.draft import Draft
from search import traits
from works.topics import coordinates

FILE = "explore.npy"
# A thing's place in the array is its number. `kind` is what it was when its row was written.
ROW = np.dtype(
    [("id", f"S{ID_LENGTH}"), ("kind", "u1"), ("latitude", "f4"), ("longitude", "f4")]
    + [(name, "?" if name.startswith("is_") else "i4") for name in traits.Traits._fields]
)
_NO_TRAITS = traits.Traits(0, 0, 0, 0, False)


def update(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    directory, loader, path = catalogue.directory, update.loader, catalogue.folder / FILE
    rows = np.zeros(len(directory.kinds), ROW)
    rows["latitude"] = rows["longitude"] = math.nan
    if update.touched is not None:
        before = arrays.load(path)
        rows[: len(before)] = before
    # A link from elsewhere can change a thing's kind without touching it.
    changed = np.union1d(np.flatnonzero(rows["kind"] != directory.kinds), list(update.touched or ())).astype(
        int
    )
    rows[changed] = (b"", 0, math.nan, math.nan, *_NO_TRAITS)

    entries = directory.entries(changed)
    found = traits.read(loader, [entry.iri for entry in entries if entry.kind is Kind.WORK])
    loader.load((entry.iri for entry in entries if entry.kind is Kind.PLACE), (v.LATITUDE, v.LONGITUDE))
    for entry in entries:
        point = coordinates(loader, entry.iri) if entry.kind is Kind.PLACE else None
        rows[entry.number] = (
            entry.id,
            entry.kind,
            *(point or (math.nan,) * 2),
            *found.get(entry.iri, _NO_TRAITS),
        )
    arrays.save(path, rows)


def _load(catalogue: Catalogue) -> Records:
    return arrays.load(catalogue.folder / FILE)


def facts(catalogue: Catalogue) -> Records:
    return catalogue.keep(_load)
