"""Changing the catalogue: one writer at a time drafts a new snapshot, and publishes it whole."""

import gc
import shutil
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from django.conf import settings
from django.db import connection
from django.utils.module_loading import import_string

from graph import fields, snapshots
from graph.blanks import name_blanks
from graph.catalogue import Catalogue, Manifest, outside_store
from graph.datafolder import locked
from graph.directory import arrays
from graph.directory.build import Update, update_directory
from graph.kinds import Kind
from graph.models import Resource
from graph.sparql import query
from graph.stores.base import GraphChange, Store
from graph.stores.embedded import EmbeddedStore
from graph.terms import digest
from graph.vocabulary import GRAPHS

# Raise this when a derived file changes in layout or meaning.
DERIVED_VERSION = 5
WRITE_TIMEOUT = 1800.0
MANY_WORKS = 5000
CATCH_UP_SECONDS = 120

Say = Callable[[str], object]


def _silent(message: str) -> None:
    pass


def derived_stamp() -> str:
    return digest(
        repr(
            (
                DERIVED_VERSION,
                [field.name for field in fields.LINKS],
                settings.DERIVED_INDEXES,
                settings.DERIVED_OPTIONS,
            )
        )
    )


def _unindexed_mark() -> Path:
    """Exists while an outside store holds changes that no snapshot reflects."""
    return snapshots.home() / "unindexed"


def is_stale() -> bool:
    """Whether the derived files are missing, behind the store, or made by other code or settings."""
    lease = snapshots.lease_current()
    return not lease or Manifest.read(lease.folder).derived != derived_stamp() or _unindexed_mark().exists()


def outside_size() -> int:
    return sum(int(str(size)) for (size,) in outside_store(WRITE_TIMEOUT).select(query("graph/size")))


class Draft:
    """A snapshot in the making. Nothing in it is seen until `publish`."""

    def __init__(self, previous: Path | None, say: Say) -> None:
        self.say = say
        self.previous = previous
        self.manifest = Manifest.read(previous) if previous else Manifest()
        self.stale = previous is None or is_stale()
        self.folder = snapshots.new_folder(previous)
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()
        self.changed: set[str] = set()
        # From the IRI of a thing that is going to that of the thing that takes its place.
        self.merged: dict[str, str] = {}
        if previous:
            EmbeddedStore(previous / snapshots.STORE).copy_to(self.folder / snapshots.STORE)
        self._open_store()

    def _open_store(self) -> None:
        self._embedded = EmbeddedStore(self.folder / snapshots.STORE, writable=True)
        self.store: Store = self._embedded
        if settings.SPARQL_URL:
            self.store = outside_store(WRITE_TIMEOUT, blanks=self._embedded)

    def apply(self, changes: Sequence[GraphChange], subjects: set[str]) -> None:
        if settings.SPARQL_URL:
            _unindexed_mark().touch()
        self.store.apply(changes)
        self.changed |= subjects

    def publish(self, *, rebuild: bool = False, hurry: bool = False) -> None:
        """With `hurry`, a large catalogue's SLOW_INDEXES are put off, and catch up a little later."""
        rebuild = rebuild or self.stale
        if settings.SPARQL_URL:
            self.manifest = replace(self.manifest, size=outside_size())
            if rebuild:
                self._copy_blanks()
        replace(self.manifest, derived=derived_stamp()).write(self.folder)
        with _without_cycle_collection():
            self.say("Linking and ordering")
            update = update_directory(self.folder, self.store, None if rebuild else self.changed)
            catalogue = Catalogue(self.folder, self.store)
            self._register(catalogue, update)
            for builder in settings.DERIVED_INDEXES:
                if builder not in settings.SLOW_INDEXES:
                    import_string(builder)(self, catalogue, update)
            behind = self._update_slow_indexes(catalogue, update, hurry)
        self.close()
        shutil.rmtree(self.scratch)
        snapshots.publish(self.folder)
        _unindexed_mark().unlink(missing_ok=True)
        if behind:
            timer = threading.Timer(CATCH_UP_SECONDS, _catch_up, [self.folder])
            timer.daemon = True
            timer.start()

    def _update_slow_indexes(self, catalogue: Catalogue, update: Update, hurry: bool) -> bool:
        """Returns whether they were left behind."""
        owed = self.folder / "behind.npy"
        if update.touched is not None:
            touched = update.touched | set(arrays.load(owed).tolist() if owed.exists() else ())
            if hurry and len(catalogue.directory.all(Kind.WORK)) > MANY_WORKS:
                arrays.save(owed, np.fromiter(touched, np.int32))
                return True
            update = replace(update, touched=touched)
        owed.unlink(missing_ok=True)
        for builder in settings.DERIVED_INDEXES:
            if builder in settings.SLOW_INDEXES:
                import_string(builder)(self, catalogue, update)
        return False

    def close(self) -> None:
        if hasattr(self, "_embedded"):
            self._embedded.close()
            del self._embedded

    def _copy_blanks(self) -> None:
        self.close()
        shutil.rmtree(self.folder / snapshots.STORE)
        self._open_store()
        named = self.scratch / "blanks.nt"
        with named.open("w", encoding="utf-8") as stream:
            stream.writelines(name_blanks(list(outside_store(WRITE_TIMEOUT).blank_statements())))
        self._embedded.apply([GraphChange(GRAPHS + "blanks", (), named)])

    def _register(self, catalogue: Catalogue, update: Update) -> None:
        directory = catalogue.directory
        numbers = set(range(len(directory.kinds)))
        if self.previous and update.touched is not None:
            before = arrays.load(self.previous / "things.npy")["kind"]
            numbers = update.touched | set(np.flatnonzero(before != directory.kinds[: len(before)]).tolist())
        rows: list[tuple[str, str, str, str | None]] = []
        for entry in directory.entries(numbers):
            rows.append((entry.id, entry.iri, entry.kind.key, None))
            for alias in directory.aliases.others.get(entry.iri, ()):
                rows.append((digest(alias), alias, entry.kind.key, entry.id))
        present = directory.by_iris([*self.merged, *self.merged.values()])
        for old, new in self.merged.items():
            if directory.aliases.resolve(old) not in present and (
                heir := present.get(directory.aliases.resolve(new))
            ):
                rows.append((digest(old), old, heir.kind.key, heir.id))
        Resource.objects.register(rows)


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


@contextmanager
def drafting(say: Say = _silent, *, drop_demo: bool = False) -> Iterator[Draft]:
    """Wait for other writers, then give a draft. It is thrown away unless it is published."""
    home = snapshots.home()
    home.mkdir(parents=True, exist_ok=True)
    with locked(home / "write.lock", lambda: say("Waiting for another import to finish")):
        previous = snapshots.current_folder()
        if previous and drop_demo and Manifest.read(previous).demo:
            previous = None
        try:
            draft = Draft(previous, say)
            try:
                yield draft
            finally:
                draft.close()
        finally:
            snapshots.sweep()


def _catch_up(published: Path) -> None:
    """A later snapshot has either caught up, or has a timer of its own."""
    if snapshots.current_folder() == published:
        with closing(connection), drafting() as draft:
            draft.publish()


def rebuild(say: Say = _silent) -> None:
    """Make all derived files again. Readers use the old ones meanwhile."""
    with drafting(say) as draft:
        draft.publish(rebuild=True)
