"""A snapshot in the making: the copy of the catalogue that one writer changes."""

import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from graph import cluster, extensions
from graph.access.loader import LABELS
from graph.catalogue import Manifest
from graph.rdf.blank_nodes import name_blanks, split_line
from graph.rdf.terms import Text, as_stored
from graph.snapshots import folders
from graph.snapshots.freshness import is_stale
from graph.snapshots.pending_writes import LocalPendingWrites, SharedPendingWrites
from graph.stores.base import GraphChange, Store
from graph.stores.embedded import EmbeddedStore
from graph.stores.outside import OutsideStore, outside_store
from graph.vocabulary import COPIED_BLANKS_GRAPH

# A callback that shows a progress message to the person who is waiting.
Say = Callable[[str], object]


def say_nothing(message: str) -> None:
    """Discard a progress message. This is the `Say` to use where nobody is listening."""


class Draft:
    """A copy of the current snapshot. Readers see nothing of it until `writer.publish` is given it."""

    def __init__(self, previous: Path | None, say: Say) -> None:
        self.say = say
        self.previous = previous
        self.outside = outside_store()
        self.manifest = Manifest.read(previous) if previous else Manifest()
        self.stale = previous is None or is_stale()
        # Whether it only follows another node, which has already written all that nodes share.
        self.is_replica = False
        self.pending_writes = SharedPendingWrites() if cluster.enabled() else LocalPendingWrites(previous)
        # Whether the last writer stopped between changing an outside store and publishing.
        self.is_interrupted = False
        # Whether that writer may have changed anything at all, so that everything must be indexed.
        self.has_unknown_changes = False
        self.folder = folders.new_folder(previous)
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()
        # The subjects of the statements that came or went.
        self.changed: set[str] = set()
        # The names that each subject has lost last.
        self.former_names: dict[str, list[Text]] = {}
        if previous:
            # Publishing would refuse it too, but by then an outside store may have been changed.
            for database in extensions.databases:
                database.refuse_if_newer(previous)
            EmbeddedStore(previous / folders.STORE).copy_to(self.folder / folders.STORE)
        self._open_store()

    def apply(self, changes: Sequence[GraphChange], subjects: set[str]) -> None:
        """Change the store. `subjects` are those of all the statements in the changes."""
        if self.outside:
            self.pending_writes.note_subjects(subjects)
        self.store.apply(changes)
        self.changed |= subjects
        lost: dict[str, list[Text]] = {}
        for subject, predicate, value in (split_line(line) for change in changes for line in change.removed):
            if predicate[1:-1] in LABELS and isinstance(name := as_stored(value), Text):
                lost.setdefault(subject[1:-1], []).append(name)
        self.former_names |= lost

    def recover(self) -> None:
        """Finish or take back what an interrupted writer left in an outside store."""
        unindexed = self.pending_writes.unindexed_subjects()
        if unindexed != set():
            self.is_interrupted = True
            self.has_unknown_changes = unindexed is None
            self.changed |= unindexed or set()
            if self.outside and self.outside.is_writable:
                self.outside.for_writers().finish_interrupted_upload()
        for recover in extensions.crash_recoveries:
            recover(self)

    def copy_blank_nodes(self, outside: OutsideStore) -> None:
        """Fill the embedded store with named copies of the outside store's blank nodes."""
        self.close()
        shutil.rmtree(self.folder / folders.STORE)
        self._open_store()
        named = self.scratch / "blanks.nt"
        with named.open("w", encoding="utf-8") as stream:
            stream.writelines(name_blanks(list(outside.for_writers().blank_statements())))
        self._embedded.apply([GraphChange(COPIED_BLANKS_GRAPH, (), named)])

    def close(self) -> None:
        """Close the embedded store, so that its files can be sealed or removed. Closing twice is harmless."""
        if hasattr(self, "_embedded"):
            self._embedded.close()
            del self._embedded

    def _open_store(self) -> None:
        self._embedded = EmbeddedStore(self.folder / folders.STORE, writable=True)
        self.store: Store = self.outside.for_writers(self._embedded) if self.outside else self._embedded
