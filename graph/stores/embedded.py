"""Oxigraph in this process, on the folder of one snapshot."""

import io
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import count
from pathlib import Path
from typing import Any

import pyoxigraph
from pyoxigraph import NamedNode, Quad, RdfFormat

from graph.rdf.terms import from_node
from graph.stores.base import GraphChange, ResultRow

# Below this a transaction is quicker than the bulk loader, and leaves nothing to compact.
BULK_BYTES = 4_000_000
# The bulk loader holds about ten times what it is given.
PIECE_BYTES = 80_000_000
# RocksDB's caches grow to 160 MB in each reader, and have no setting. Reopening empties them.
REOPEN_QUERIES = 2000


class EmbeddedStore:
    """An Oxigraph database in a folder. It is read-only unless it belongs to a draft."""

    has_staging_graphs = False
    # A large change is loaded in a thread, and whoever asks the store anything waits for it.
    _loading: Future[None] | None = None
    _read_only_folder: Path | None = None

    def __init__(self, folder: Path, *, writable: bool = False) -> None:
        self._store = pyoxigraph.Store(folder) if writable else pyoxigraph.Store.read_only(str(folder))
        self._read_only_folder = None if writable else folder
        self._queries = count(1)
        self._closing = threading.Event()
        # All that the store holds, if it was empty and has only been added to since.
        self._content: list[Path | bytes] | None = None

    def select(self, query: str) -> Iterator[ResultRow]:
        """Yield the rows of a SELECT query. It must bind every variable that it projects."""
        if self._read_only_folder and next(self._queries) % REOPEN_QUERIES == 0:
            self._store = pyoxigraph.Store.read_only(str(self._read_only_folder))
        solutions: Any = self.wait_until_loaded().query(query)
        for solution in solutions:
            yield tuple([node.value if type(node) is NamedNode else from_node(node) for node in solution])

    def graphs(self) -> list[str]:
        """Return the IRIs of the named graphs that are not empty."""
        return [
            name.value
            for name in self.wait_until_loaded().named_graphs()
            if next(self.quads(name.value), None)
        ]

    def quads(self, graph: str) -> Iterator[Quad]:
        """Return an iterator over the statements of one named graph."""
        return self.wait_until_loaded().quads_for_pattern(None, None, None, NamedNode(graph))

    def apply(self, changes: Sequence[GraphChange]) -> None:
        """Make the changes. A large one goes on loading in the background.

        This is not atomic, and need not be, since nobody reads a snapshot before it is published.
        """
        store = self.wait_until_loaded()
        bulk = sum(change.added.stat().st_size for change in changes) > BULK_BYTES
        if bulk and not next(iter(store), None):
            self._content = []
        if any(change.removed for change in changes):
            self._content = None
        if self._content is not None:
            # The file of a small change may be written over later.
            self._content += [change.added if bulk else change.added.read_bytes() for change in changes]
        if bulk:
            executor = ThreadPoolExecutor(1)
            self._loading = executor.submit(self._load, changes, bulk)
            executor.shutdown(wait=False)
        else:
            self._load(changes, bulk)

    def _load(self, changes: Sequence[GraphChange], bulk: bool) -> None:
        for change in changes:
            graph = NamedNode(change.graph)
            for old in pyoxigraph.parse("".join(change.removed), RdfFormat.N_TRIPLES):
                self._store.remove(Quad(old.subject, old.predicate, old.object, graph))
            with change.added.open("rb") as stream:
                while not self._closing.is_set() and (piece := stream.read(PIECE_BYTES) + stream.readline()):
                    if bulk:
                        # The lines were written by Oxigraph, so their IRIs need no second check.
                        self._store.bulk_load(piece, RdfFormat.N_TRIPLES, to_graph=graph, lenient=True)
                    else:
                        self._store.load(piece, RdfFormat.N_TRIPLES, to_graph=graph)
        self._store.flush()
        if bulk and not self._closing.is_set():
            self._store.optimize()

    def wait_until_loaded(self) -> pyoxigraph.Store:
        """Return the Oxigraph store once any background load has ended, or raise that load's error."""
        if self._loading:
            self._loading.result()
        return self._store

    def content(self) -> Iterator[str] | None:
        """Return all statements as lines of N-Triples after a large first import, and None at any other time.

        They come from the imported files, so they can be read while the store is still loading.
        """
        return None if self._content is None else _lines(self._content)

    def copy_to(self, folder: Path) -> None:
        """Copy the store to a new folder by hard links, which costs little whatever its size."""
        self.wait_until_loaded().backup(folder)

    def close(self) -> None:
        """Close the database, and abandon any background load."""
        self._closing.set()
        if self._loading:
            wait([self._loading])
        # pyoxigraph has no close(): the database shuts when its last reference goes.
        del self._store


def _lines(parts: list[Path | bytes]) -> Iterator[str]:
    for part in parts:
        stream = part.open("rb") if isinstance(part, Path) else io.BytesIO(part)
        with io.TextIOWrapper(stream, "utf-8", newline="\n") as lines:
            yield from lines
