"""Changing the catalogue: one writer at a time drafts a new snapshot, and publishes it whole."""

import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from django.db import connection, transaction

from graph import cluster, extensions
from graph.catalogue import Manifest
from graph.cluster import feed, locks, media
from graph.cluster.models import Intent
from graph.errors import Busy
from graph.runtime.datafolder import locked
from graph.snapshots import folders
from graph.snapshots.draft import Draft, Say, say_nothing
from graph.snapshots.freshness import index_stamp, unindexed_mark
from graph.snapshots.indexes import update_indexes
from graph.snapshots.pending_writes import SharedPendingWrites

# How long after a hurried change the slow indexes are brought up to date.
CATCH_UP_SECONDS = 120
_WAITING = "Waiting for another import to finish"


def publish(draft: Draft, *, rebuild: bool = False, hurry: bool = False) -> None:
    """Index the draft, and make it the current snapshot.

    With `hurry`, a large catalogue's slow indexes are put off, and catch up a little later.
    """
    is_full_rebuild = rebuild or draft.has_unknown_changes or (cluster.enabled() and not feed.has_begun())
    if draft.outside:
        draft.manifest = replace(draft.manifest, size=draft.outside.for_writers().size())
    is_lagging = _update_files(draft, rebuild=is_full_rebuild, hurry=hurry)
    if isinstance(draft.pending_writes, SharedPendingWrites):
        if not hurry:
            media.share_all()
        changes = feed.Changes(None if is_full_rebuild else draft.changed, draft.manifest.size, hurry)
        # This commit publishes the change. If this node then crashes, it reads the feed like the others.
        with transaction.atomic():
            feed.append(draft.folder, draft.previous, changes)
            draft.pending_writes.forget()
    _make_current(draft, is_lagging)


def _publish_other_nodes_changes(draft: Draft, *, rebuild: bool = False, hurry: bool = True) -> None:
    """Apply the feed's new changes to the draft, index it, and make it this node's current snapshot."""
    draft.is_replica = True
    changes = feed.receive(draft.folder)
    rebuild = rebuild or changes.subjects is None
    media.fetch(check_all=rebuild)
    draft.changed = changes.subjects or set()
    draft.manifest = replace(draft.manifest, size=changes.size)
    is_lagging = _update_files(draft, rebuild=rebuild, hurry=hurry and changes.hurry)
    _make_current(draft, is_lagging)


def _update_files(draft: Draft, *, rebuild: bool, hurry: bool) -> bool:
    """Bring all the draft's files up to date, and return whether the slow indexes were left behind."""
    rebuild = rebuild or draft.stale
    if draft.outside and rebuild:
        draft.copy_blank_nodes(draft.outside)
    for database in extensions.databases:
        if database.exists(draft.folder) and not database.is_derived:
            database.migrate(draft.folder)
    replace(draft.manifest, derived=index_stamp()).write(draft.folder)
    is_lagging = update_indexes(draft, rebuild=rebuild, hurry=hurry)
    draft.close()
    shutil.rmtree(draft.scratch)
    return is_lagging


def _make_current(draft: Draft, is_lagging: bool) -> None:
    folders.make_current(draft.folder)
    unindexed_mark().unlink(missing_ok=True)
    if is_lagging:
        timer = threading.Timer(CATCH_UP_SECONDS, _update_lagging_indexes, [draft.folder])
        timer.daemon = True
        timer.start()


@contextmanager
def drafting(
    say: Say = say_nothing, *, drop_demo: bool = False, patience: float | None = None
) -> Iterator[Draft]:
    """Wait for other writers, then yield a draft. It is thrown away unless it is passed to `publish`.

    With `patience`, Busy is raised after waiting that many seconds. With `drop_demo`, a draft of the demo
    starts empty.
    """
    began = time.monotonic()
    with _folder_lock(say, patience):
        remaining = None if patience is None else max(patience - (time.monotonic() - began), 0)
        with _cluster_lock(say, remaining), _draft(say, drop_demo=drop_demo) as draft:
            draft.recover()
            yield draft


@contextmanager
def _folder_lock(say: Say, patience: float | None = None) -> Iterator[None]:
    home = folders.home()
    home.mkdir(parents=True, exist_ok=True)
    with locked(home / "write.lock", lambda: say(_WAITING), patience):
        yield


@contextmanager
def _draft(say: Say, *, drop_demo: bool = False) -> Iterator[Draft]:
    """Yield a draft, and sweep afterwards. The caller must hold the folder lock."""
    previous = folders.current_folder()
    if previous and drop_demo and Manifest.read(previous).demo:
        previous = None
    try:
        with closing(Draft(previous, say)) as draft:
            yield draft
    finally:
        folders.sweep()


@contextmanager
def _cluster_lock(say: Say, patience: float | None) -> Iterator[None]:
    """Keep other nodes from writing, and first bring in all that they have written."""
    if not cluster.enabled():
        yield
        return
    _apply_feed(say)  # Before the lock too, so that a node that is far behind holds nobody up.
    with locks.held(locks.Lock.WRITE, lambda: say(_WAITING), patience):
        _apply_feed(say)
        if Intent.objects.exists():
            with _draft(say) as draft:
                draft.recover()
                publish(draft, hurry=True)
        yield


def _apply_feed(say: Say) -> None:
    if feed.is_behind(folders.current_folder()):
        say("Catching up with the other nodes")
        with _draft(say) as draft:
            _publish_other_nodes_changes(draft)


def follow_other_nodes() -> None:
    """Bring in other nodes' changes, and finish what a dead one left.

    This is cheap if there is nothing to do.
    """
    media.fetch()
    if feed.is_behind(folders.current_folder()):
        with _folder_lock(say_nothing):
            _apply_feed(say_nothing)
    if feed.is_ahead(folders.current_folder()) or Intent.objects.exists():
        # If the lock is taken, the writer that left the intents is still at work.
        with suppress(Busy), drafting(patience=0) as draft:
            if feed.is_ahead(draft.previous):
                publish(draft)


def _update_lagging_indexes(published: Path) -> None:
    """Update the slow indexes, unless a later snapshot has done so or has a timer of its own."""
    if folders.current_folder() == published:
        with closing(connection):
            _refresh(say_nothing, rebuild=False)


def rebuild(say: Say = say_nothing, *, everywhere: bool = False) -> None:
    """Rebuild all derived files, on this node or `everywhere`. Readers use the old ones meanwhile."""
    if everywhere:
        with drafting(say) as draft:
            publish(draft, rebuild=True)
    else:
        _refresh(say, rebuild=True)


def _refresh(say: Say, *, rebuild: bool) -> None:
    """Publish a snapshot of the same catalogue on this node alone, with up-to-date or rebuilt indexes."""
    if cluster.enabled() and feed.has_begun():
        with _folder_lock(say), _draft(say) as draft:
            _publish_other_nodes_changes(draft, rebuild=rebuild, hurry=False)
    else:
        with drafting(say) as draft:
            # Another node that started at the same time may have been first.
            if not (rebuild and cluster.enabled() and feed.has_begun()):
                publish(draft, rebuild=rebuild)
