"""Any SPARQL 1.1 endpoint."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from graph.errors import StoreError
from graph.rdf.sparql import query
from graph.rdf.terms import Term, Text, is_iri, serialise
from graph.stores.answers import Answers, plain
from graph.stores.base import GraphChange, ResultRow, Store
from graph.stores.dialects import VIRTUOSO_GRAPH, Dialect, Virtuoso
from graph.stores.protocol import Service
from graph.stores.upload import Uploader


class RemoteStore:
    """`blanks` answers for the statements with blank nodes, which were copied and named at indexing."""

    def __init__(self, url: str, update_url: str, timeout: float, blanks: Store | None = None) -> None:
        self.stages = True
        self._queries = Service(url, timeout)
        self._updates = Service(update_url, timeout)
        self._blanks = blanks

    def select(self, query: str) -> Iterator[ResultRow]:
        for row in self._rows(query):
            if all(isinstance(term, Text) or is_iri(term) for term in row):
                yield row
        if self._blanks:
            yield from self._blanks.select(query)

    def size(self) -> int:
        """Count the statements in the store."""
        return sum(int(str(size)) for (size,) in self.select(query("graph/size")))

    def ping(self) -> None:
        Answers(self._queries, Dialect()).whole(query("graph/ping"))

    def blank_statements(self) -> Iterator[str]:
        """As lines of N-Triples."""
        for row in self._rows(query("graph/blanks")):
            try:
                yield " ".join(_written(term) for term in row) + " .\n"
            except ValueError:
                continue  # Some stores hold IRIs that no query could name.

    def apply(self, changes: Sequence[GraphChange]) -> None:
        self._uploader().apply(changes)
        # A wrong update URL may answer "200 OK" to anything.
        filled = next((change.graph for change in changes if change.added.stat().st_size), None)
        if filled and not self._rows(query("graph/any", graph=[filled])):
            raise StoreError(f"What was sent to {self._updates} is not at {self._queries}.")

    def settle(self) -> None:
        """Finish, or clear away, the upload of a writer that died."""
        self._uploader().settle()

    @property
    def has_default_graph(self) -> bool:
        return self._dialect.has_default_graph

    @cached_property
    def _dialect(self) -> Dialect:
        """Known by its graphs, since a proxy may hide the server's name."""
        rows = Answers(self._queries, Dialect()).whole(query("graph/services"))
        graphs = {graph for (graph,) in rows if isinstance(graph, str) and is_iri(graph)}
        return Virtuoso(graphs) if VIRTUOSO_GRAPH in graphs else Dialect()

    def _uploader(self) -> Uploader:
        return Uploader(self._updates, self._dialect, self._rows)

    def _rows(self, query: str) -> list[ResultRow]:
        return [tuple(map(plain, row)) for row in Answers(self._queries, self._dialect).whole(query)]


def _written(term: Term) -> str:
    return term if isinstance(term, str) and term.startswith("_:") else serialise(term)
