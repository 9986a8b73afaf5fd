"""The store interface on top of any SPARQL 1.1 endpoint."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from graph.errors import StoreError
from graph.rdf.sparql import query
from graph.rdf.terms import Term, Text, is_iri, serialise
from graph.stores.answers import QueryRunner, normalise
from graph.stores.base import GraphChange, ResultRow, Store
from graph.stores.dialects import VIRTUOSO_GRAPH, Dialect, Virtuoso
from graph.stores.protocol import Service
from graph.stores.upload import Uploader


class RemoteStore:
    """An outside triple store, reached over HTTP.

    A query cannot name a blank node. So the statements that have one are copied at indexing, with IRIs for
    the nodes, to the local store `blanks`, and each query is run there too.
    """

    def __init__(self, url: str, update_url: str, timeout: float, blanks: Store | None = None) -> None:
        self.has_staging_graphs = True
        self._queries = Service(url, timeout)
        self._updates = Service(update_url, timeout)
        self._blanks = blanks

    def select(self, query: str) -> Iterator[ResultRow]:
        """Yield the rows of a SELECT query.

        The endpoint's rows with a blank node or a bad IRI are left out.
        """
        for row in self._rows(query):
            if all(isinstance(term, Text) or is_iri(term) for term in row):
                yield row
        if self._blanks:
            yield from self._blanks.select(query)

    def size(self) -> int:
        """Count the statements in the store."""
        return sum(int(str(size)) for (size,) in self.select(query("graph/size")))

    def ping(self) -> None:
        """Run a trivial query, which raises StoreError if the endpoint does not answer."""
        QueryRunner(self._queries, Dialect()).all_rows(query("graph/ping"))

    def blank_statements(self) -> Iterator[str]:
        """Yield the statements that have a blank node, as lines of N-Triples."""
        for row in self._rows(query("graph/blanks")):
            try:
                yield " ".join(_serialise_with_blanks(term) for term in row) + " .\n"
            except ValueError:
                continue  # Some stores hold IRIs that no query could name.

    def apply(self, changes: Sequence[GraphChange]) -> None:
        """Make all the changes or none, and check that the query address sees them."""
        self._uploader().apply(changes)
        # A wrong update URL may answer "200 OK" to anything.
        filled = next((change.graph for change in changes if change.added.stat().st_size), None)
        if filled and not self._rows(query("graph/any", graph=[filled])):
            raise StoreError(f"What was sent to {self._updates} is not at {self._queries}.")

    def finish_interrupted_upload(self) -> None:
        """Finish, or clear away, the upload of a writer that died."""
        self._uploader().finish_interrupted_upload()

    @property
    def has_default_graph(self) -> bool:
        """Whether a statement can be in the default graph without being in a named one."""
        return self._dialect.has_default_graph

    @cached_property
    def _dialect(self) -> Dialect:
        """The store's dialect, which is recognised by its graphs since a proxy may hide the server's name."""
        rows = QueryRunner(self._queries, Dialect()).all_rows(query("graph/services"))
        graphs = {graph for (graph,) in rows if isinstance(graph, str) and is_iri(graph)}
        return Virtuoso(graphs) if VIRTUOSO_GRAPH in graphs else Dialect()

    def _uploader(self) -> Uploader:
        return Uploader(self._updates, self._dialect, self._rows)

    def _rows(self, query: str) -> list[ResultRow]:
        return [
            tuple(map(normalise, row)) for row in QueryRunner(self._queries, self._dialect).all_rows(query)
        ]


def _serialise_with_blanks(term: Term) -> str:
    return term if isinstance(term, str) and term.startswith("_:") else serialise(term)
