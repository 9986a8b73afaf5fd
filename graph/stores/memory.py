"""A few statements in memory, to be asked with the same queries as the catalogue."""

import pyoxigraph

from graph.stores.embedded import EmbeddedStore


class MemoryStore(EmbeddedStore):
    """A store in memory that holds only the N-Quads that it is given."""

    def __init__(self, nquads: str) -> None:
        self._store = pyoxigraph.Store()
        self._store.load(nquads, pyoxigraph.RdfFormat.N_QUADS)
