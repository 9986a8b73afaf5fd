"""Changing the catalogue: one writer at a time drafts a new snapshot, and publishes it whole."""

import shutil
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.utils.module_loading import import_string

from graph import cluster
from graph.catalogue import Manifest, outside_store
from graph.cluster import feed, locks, media
from graph.cluster.models import Intent
from graph.errors import Busy
from graph.rdf.blank_nodes import name_blanks
from graph.rdf.sparql import query
from graph.runtime.datafolder import locked
from graph.snapshots import folders
from graph.snapshots.freshness import derived_stamp, is_stale, unindexed_mark
from graph.snapshots.indexes import derive
from graph.snapshots.pending_writes import LocalIntents, SharedIntents
from graph.stores.base import GraphChange, Store
from graph.stores.embedded import EmbeddedStore
from graph.vocabulary import GRAPHS

WRITE_TIMEOUT = 1800.0
CATCH_UP_SECONDS = 120
_WAITING = "Waiting for another import to finish"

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
        # Whether it only follows another node, which has already written all that nodes share.
        self.is_copy = False
        self.intents = SharedIntents() if cluster.enabled() else LocalIntents(previous)
        # Whether the last writer stopped between changing an outside store and publishing.
        self.is_interrupted = False
        self._is_all_new = False
        self.folder = folders.new_folder(previous)
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()
        self.changed: set[str] = set()
        # From the IRI of a thing that is going to that of the thing that takes its place.
        self.merged: dict[str, str] = {}
        if previous:
            EmbeddedStore(previous / folders.STORE).copy_to(self.folder / folders.STORE)
        self._open_store()

    def _open_store(self) -> None:
        self._embedded = EmbeddedStore(self.folder / folders.STORE, writable=True)
        self.store: Store = self._embedded
        if settings.SPARQL_URL:
            self.store = outside_store(WRITE_TIMEOUT, blanks=self._embedded)

    def apply(self, changes: Sequence[GraphChange], subjects: set[str]) -> None:
        if settings.SPARQL_URL:
            self.intents.changing(subjects)
        self.store.apply(changes)
        self.changed |= subjects

    def resume(self) -> None:
        """Take over what an interrupted writer left."""
        unindexed = self.intents.unindexed()
        if unindexed != set():
            self.is_interrupted = True
            self._is_all_new = unindexed is None
            self.changed |= unindexed or set()
            if settings.SPARQL_UPDATE_URL:
                outside_store(WRITE_TIMEOUT).settle()
        import_string(settings.DRAFT_RECOVERY)(self)

    def publish(self, *, rebuild: bool = False, hurry: bool = False) -> None:
        """With `hurry`, a large catalogue's SLOW_INDEXES are put off, and catch up a little later."""
        is_all_new = rebuild or self._is_all_new or (cluster.enabled() and not feed.has_begun())
        if settings.SPARQL_URL:
            self.manifest = replace(self.manifest, size=outside_size())
        behind = self._derive(rebuild=is_all_new, hurry=hurry)
        if isinstance(self.intents, SharedIntents):
            if not hurry:
                media.share_all()
            news = feed.News(None if is_all_new else self.changed, self.manifest.size, hurry)
            # For nodes this is the moment of publishing. After a crash, this one follows like the others.
            with transaction.atomic():
                feed.append(self.folder, self.previous, news)
                self.intents.forget()
        self._swap(behind)

    def follow(self, *, rebuild: bool = False, hurry: bool = True) -> None:
        """Publish what other nodes have changed."""
        self.is_copy = True
        news = feed.receive(self.folder)
        media.fetch(again=rebuild or news.subjects is None)
        self.changed = news.subjects or set()
        self.manifest = replace(self.manifest, size=news.size)
        self._swap(self._derive(rebuild=rebuild or news.subjects is None, hurry=hurry and news.hurry))

    def _derive(self, *, rebuild: bool, hurry: bool) -> bool:
        rebuild = rebuild or self.stale
        if settings.SPARQL_URL and rebuild:
            self._copy_blanks()
        replace(self.manifest, derived=derived_stamp()).write(self.folder)
        behind = derive(self, rebuild=rebuild, hurry=hurry)
        self.close()
        shutil.rmtree(self.scratch)
        return behind

    def _swap(self, behind: bool) -> None:
        folders.publish(self.folder)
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
        shutil.rmtree(self.folder / folders.STORE)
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
    began = time.monotonic()
    with _folder_lock(say, patience):
        left = None if patience is None else max(patience - (time.monotonic() - began), 0)
        with _turn_among_nodes(say, left), _draft(say, drop_demo=drop_demo) as draft:
            draft.resume()
            yield draft


@contextmanager
def _folder_lock(say: Say, patience: float | None = None) -> Iterator[None]:
    home = folders.home()
    home.mkdir(parents=True, exist_ok=True)
    with locked(home / "write.lock", lambda: say(_WAITING), patience):
        yield


@contextmanager
def _draft(say: Say, *, drop_demo: bool = False) -> Iterator[Draft]:
    previous = folders.current_folder()
    if previous and drop_demo and Manifest.read(previous).demo:
        previous = None
    try:
        with closing(Draft(previous, say)) as draft:
            yield draft
    finally:
        folders.sweep()


@contextmanager
def _turn_among_nodes(say: Say, patience: float | None) -> Iterator[None]:
    """No other node writes meanwhile, and this one has all that they wrote."""
    if not cluster.enabled():
        yield
        return
    _follow(say)  # Before the lock too, so that a node that is far behind holds nobody up.
    with locks.held(locks.Lock.WRITE, lambda: say(_WAITING), patience):
        _follow(say)
        if Intent.objects.exists():
            with _draft(say) as draft:
                draft.resume()
                draft.publish(hurry=True)
        yield


def _follow(say: Say) -> None:
    if feed.is_behind(folders.current_folder()):
        say("Catching up with the other nodes")
        with _draft(say) as draft:
            draft.follow()


def keep_up() -> None:
    """Follow the other nodes, and mend what one left when it died. Cheap if there is nothing to do."""
    media.fetch()
    if feed.is_behind(folders.current_folder()):
        with _folder_lock(_silent):
            _follow(_silent)
    if feed.is_ahead(folders.current_folder()) or Intent.objects.exists():
        # If the lock is held, their writer is alive.
        with suppress(Busy), drafting(patience=0) as draft:
            if feed.is_ahead(draft.previous):
                draft.publish()


def _catch_up(published: Path) -> None:
    """A later snapshot has either caught up, or has a timer of its own."""
    if folders.current_folder() == published:
        with closing(connection):
            _refresh(_silent, rebuild=False)


def rebuild(say: Say = _silent, *, everywhere: bool = False) -> None:
    """Make all derived files again, on this node or on all. Readers use the old ones meanwhile."""
    if everywhere:
        with drafting(say) as draft:
            draft.publish(rebuild=True)
    else:
        _refresh(say, rebuild=True)


def _refresh(say: Say, *, rebuild: bool) -> None:
    if cluster.enabled() and feed.has_begun():
        with _folder_lock(say), _draft(say) as draft:
            draft.follow(rebuild=rebuild, hurry=False)
    else:
        with drafting(say) as draft:
            # Another node that started at the same time may have been first.
            if not (rebuild and cluster.enabled() and feed.has_begun()):
                draft.publish(rebuild=rebuild)
