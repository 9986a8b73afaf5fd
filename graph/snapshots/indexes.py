"""Bringing a draft's derived files up to date: the directory, then the indexes of the other apps."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from django.conf import settings

from graph import extensions
from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.build import Update, update_directory
from graph.kinds import Kind
from graph.rdf.terms import digest
from graph.snapshots import redirects
from graph.snapshots.draft import Draft
from graph.snapshots.redirects import ResourceRow
from graph.stores.embedded import EmbeddedStore
from graph.text.labels import choose_label

# With more works than this, a writer that is in a hurry puts the slow indexes off.
MANY_WORKS = 5000


def update_indexes(draft: Draft, *, rebuild: bool, hurry: bool) -> bool:
    """Update the directory and every index, and return whether those that may lag were left behind."""
    with _without_cycle_collection():
        draft.say("Linking and ordering")
        embedded = draft.store if isinstance(draft.store, EmbeddedStore) else None
        changed = None if rebuild else draft.changed
        content = embedded.content() if embedded else None
        update = update_directory(draft.folder, draft.store, changed, content)
        catalogue = Catalogue(draft.folder, draft.store)
        if not draft.is_replica:
            _register_resources(draft, catalogue, update)
        with update.meanwhile:
            for index in extensions.indexes:
                if not index.may_lag:
                    index.update(draft, catalogue, update)
            is_lagging = _update_slow_indexes(draft, catalogue, update, hurry)
    if embedded:
        embedded.wait_until_loaded()
    return is_lagging


def _update_slow_indexes(draft: Draft, catalogue: Catalogue, update: Update, hurry: bool) -> bool:
    """Update the indexes that may lag, or note what they have missed. Return whether they were put off."""
    backlog = draft.folder / "behind.npy"
    if update.touched is not None:
        touched = update.touched | set(arrays.load(backlog).tolist() if backlog.exists() else ())
        if hurry and len(catalogue.directory.all(Kind.WORK)) > MANY_WORKS:
            arrays.save(backlog, np.fromiter(touched, np.int32))
            return True
        update = replace(update, touched=touched)
    backlog.unlink(missing_ok=True)
    for index in extensions.indexes:
        if index.may_lag:
            index.update(draft, catalogue, update)
    return False


def _register_resources(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    """Give the new and changed things their `Resource` rows, and stage the redirects of merges."""
    directory = catalogue.directory
    numbers = set(range(len(directory.kinds)))
    if draft.previous and update.touched is not None:
        old_kinds = arrays.load(draft.previous / "things.npy")["kind"]
        changed_kind = np.flatnonzero(old_kinds != directory.kinds[: len(old_kinds)])
        numbers = update.touched | set(changed_kind.tolist())
    rows: list[ResourceRow] = []
    for entry in directory.entries(numbers):
        rows.append(ResourceRow(entry.id, entry.iri, entry.kind.key, None))
        for alias in directory.aliases.others.get(entry.iri, ()):
            rows.append(ResourceRow(digest(alias), alias, entry.kind.key, entry.id))
    unlisted = {iri for iri in update.regrouped if not directory.by_iri(directory.aliases.resolve(iri))}
    rows += redirects.of_withdrawn({iri: directory.aliases.resolve(iri) for iri in unlisted})
    redirects.stage(draft.folder, list(dict.fromkeys(rows)))
    # An alias keeps a name of its own too, since it may be parted from its thing after that is withdrawn.
    lost = {directory.aliases.resolve(iri): names for iri, names in draft.former_names.items()}
    lost |= draft.former_names
    withdrawn = lost.keys() - directory.by_iris(lost).keys()
    language = settings.LANGUAGE_CODE
    redirects.note_last_names({iri: choose_label(iri, lost[iri], (), language).text for iri in withdrawn})


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Pause the garbage collector.

    Indexing makes millions of small objects and no cycles, and looking for cycles doubles its time.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
