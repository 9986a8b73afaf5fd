"""Changing the catalogue: one writer at a time drafts a new snapshot, and publishes it whole."""

import shutil
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils.module_loading import import_string

from graph import snapshots
from graph.blanks import name_blanks
from graph.catalogue import Manifest, outside_store
from graph.datafolder import locked
from graph.deriving import derive
from graph.sparql import query
from graph.staleness import derived_stamp, is_stale, unindexed_mark
from graph.stores.base import GraphChange, Store
from graph.stores.embedded import EmbeddedStore
from graph.vocabulary import GRAPHS

WRITE_TIMEOUT = 1800.0
CATCH_UP_SECONDS = 120

Say = Callable[[str], object]


def _silent(message: str) -> None:
    pass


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
            unindexed_mark().touch()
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
        behind = derive(self, rebuild=rebuild, hurry=hurry)
        self.close()
        shutil.rmtree(self.scratch)
        snapshots.publish(self.folder)
        unindexed_mark().unlink(missing_ok=True)
        if behind:
            timer = threading.Timer(CATCH_UP_SECONDS, _catch_up, [self.folder])
            timer.daemon = True
            timer.start()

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


@contextmanager
def drafting(
    say: Say = _silent, *, drop_demo: bool = False, patience: float | None = None
) -> Iterator[Draft]:
    """Wait for other writers, then give a draft. It is thrown away unless it is published."""
    home = snapshots.home()
    home.mkdir(parents=True, exist_ok=True)
    with locked(home / "write.lock", lambda: say("Waiting for another import to finish"), patience):
        previous = snapshots.current_folder()
        if previous and drop_demo and Manifest.read(previous).demo:
            previous = None
        try:
            draft = Draft(previous, say)
            try:
                import_string(settings.DRAFT_RECOVERY)(draft)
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
