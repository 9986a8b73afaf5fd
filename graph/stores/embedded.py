"""Oxigraph in this process, on the folder of one snapshot."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pyoxigraph
from pyoxigraph import NamedNode, Quad, RdfFormat

from graph.stores.base import GraphChange, Row
from graph.terms import from_node

# Below this a transaction is quicker than the bulk loader, and leaves nothing to compact.
BULK_BYTES = 4_000_000
# The bulk loader holds about ten times what it is given.
PIECE_BYTES = 80_000_000


class EmbeddedStore:
    stages = False

    def __init__(self, folder: Path, *, writable: bool = False) -> None:
        self._store = pyoxigraph.Store(folder) if writable else pyoxigraph.Store.read_only(str(folder))

    def select(self, query: str) -> Iterator[Row]:
        solutions: Any = self._store.query(query)
        for solution in solutions:
            yield tuple([node.value if type(node) is NamedNode else from_node(node) for node in solution])

    def graphs(self) -> list[str]:
        """Those that hold anything."""
        return [name.value for name in self._store.named_graphs() if next(self.quads(name.value), None)]

    def quads(self, graph: str) -> Iterator[Quad]:
        return self._store.quads_for_pattern(None, None, None, NamedNode(graph))

    def apply(self, changes: Sequence[GraphChange]) -> None:
        """Not atomic in itself: nobody reads a snapshot before it is published."""
        bulk = sum(change.added.stat().st_size for change in changes) > BULK_BYTES
        for change in changes:
            graph = NamedNode(change.graph)
            for old in pyoxigraph.parse("".join(change.removed), RdfFormat.N_TRIPLES):
                self._store.remove(Quad(old.subject, old.predicate, old.object, graph))
            load = self._store.bulk_load if bulk else self._store.load
            with change.added.open("rb") as stream:
                while piece := stream.read(PIECE_BYTES) + stream.readline():
                    load(piece, RdfFormat.N_TRIPLES, to_graph=graph)
        self._store.flush()
        if bulk:
            self._store.optimize()

    def copy_to(self, folder: Path) -> None:
        """Copy by hard links, so that it costs little whatever the size."""
        self._store.backup(folder)

    def close(self) -> None:
        # pyoxigraph has no close(): the database shuts when its last reference goes.
        del self._store
