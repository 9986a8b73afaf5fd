"""Which things the sources describe, and which librarians have told apart."""

from collections.abc import Iterable

from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.rdf.sparql import query
from graph.runtime.batches import batches
from graph.stores.base import STAGING, Store


def described(store: Store, iris: Iterable[str]) -> set[str]:
    """Return those of the IRIs to which a record or an RDF source gives a class. Edits do not count."""
    return {
        str(iri)
        for batch in batches(iris)
        for (iri,) in store.select(
            query("ingest/described", nodes=batch, edits=[v.EDITS_GRAPH], staging=[STAGING])
        )
    }


def told_apart(store: Store) -> list[tuple[str, str]]:
    """Return the pairs of things that `owl:differentFrom` says are not the same."""
    loader = TripleLoader(store, Aliases({}))
    loader.load_columns((v.DIFFERENT,))
    return [(one, other) for one in loader.column(v.DIFFERENT) for other in loader.links(one, v.DIFFERENT)]
