"""Bringing a draft's derived files up to date: the directory, then the indexes of the other apps."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from graph import extensions
from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.build import Update, update_directory
from graph.kinds import Kind
from graph.rdf.terms import digest
from graph.snapshots import redirects
from graph.snapshots.draft import Draft
from graph.stores.embedded import EmbeddedStore

MANY_WORKS = 5000


def update_indexes(draft: Draft, *, rebuild: bool, hurry: bool) -> bool:
    """Update the directory and every index, and return whether those that may lag were left behind."""
    with _without_cycle_collection():
        draft.say("Linking and ordering")
        embedded = draft.store if isinstance(draft.store, EmbeddedStore) else None
        changed, content = None if rebuild else draft.changed, embedded.content() if embedded else None
        update = update_directory(draft.folder, draft.store, changed, content)
        catalogue = Catalogue(draft.folder, draft.store)
        if not draft.is_copy:
            _register(draft, catalogue, update)
        with update.meanwhile:
            for index in extensions.indexes:
                if not index.may_lag:
                    index.update(draft, catalogue, update)
            behind = _update_slow_indexes(draft, catalogue, update, hurry)
    if embedded:
        embedded.settled()
    return behind


def _update_slow_indexes(draft: Draft, catalogue: Catalogue, update: Update, hurry: bool) -> bool:
    """Returns whether they were left behind."""
    owed = draft.folder / "behind.npy"
    if update.touched is not None:
        touched = update.touched | set(arrays.load(owed).tolist() if owed.exists() else ())
        if hurry and len(catalogue.directory.all(Kind.WORK)) > MANY_WORKS:
            arrays.save(owed, np.fromiter(touched, np.int32))
            return True
        update = replace(update, touched=touched)
    owed.unlink(missing_ok=True)
    for index in extensions.indexes:
        if index.may_lag:
            index.update(draft, catalogue, update)
    return False


def _register(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    directory = catalogue.directory
    numbers = set(range(len(directory.kinds)))
    if draft.previous and update.touched is not None:
        before = arrays.load(draft.previous / "things.npy")["kind"]
        numbers = update.touched | set(np.flatnonzero(before != directory.kinds[: len(before)]).tolist())
    rows: list[tuple[str, str, str, str | None]] = []
    for entry in directory.entries(numbers):
        rows.append((entry.id, entry.iri, entry.kind.key, None))
        for alias in directory.aliases.others.get(entry.iri, ()):
            rows.append((digest(alias), alias, entry.kind.key, entry.id))
    present = directory.by_iris([*draft.merged, *draft.merged.values()])
    for old, new in draft.merged.items():
        if directory.aliases.resolve(old) not in present and (
            heir := present.get(directory.aliases.resolve(new))
        ):
            rows.append((digest(old), old, heir.kind.key, heir.id))
    redirects.stage(draft.folder, rows)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Indexing makes millions of small objects and no cycles; looking for them doubles its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
