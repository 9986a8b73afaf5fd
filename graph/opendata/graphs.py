"""Reading the store one named graph at a time, for dumps."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pyoxigraph import NamedNode, Quad, RdfFormat, serialize

from graph.catalogue import Catalogue
from graph.rdf.sparql import query
from graph.rdf.terms import digest, to_node
from graph.snapshots import folders
from graph.stores.base import STAGING, GraphChange
from graph.stores.embedded import EmbeddedStore
from graph.stores.outside import outside_store
from graph.stores.remote import RemoteStore
from graph.vocabulary import COPIED_BLANKS_GRAPH, GRAPHS

# The name that a dump gives to an outside store's default graph.
UNNAMED = GRAPHS + "default"


def names(catalogue: Catalogue) -> list[str]:
    """Return the sorted IRIs of the catalogue's graphs, without the staging graphs of an upload."""
    if isinstance(catalogue.store, EmbeddedStore):
        return sorted(catalogue.store.graphs())
    named = {str(graph) for (graph,) in catalogue.store.select(query("graph/graphs"))}
    if isinstance(catalogue.store, RemoteStore) and catalogue.store.has_default_graph:
        named.add(UNNAMED)
    return sorted(graph for graph in named if not graph.startswith(STAGING))


def quads(catalogue: Catalogue, graph: str) -> Iterator[Quad]:
    """Yield every statement of one graph, from whichever store holds it."""
    if isinstance(catalogue.store, EmbeddedStore):
        yield from catalogue.store.quads(graph)
    elif graph == COPIED_BLANKS_GRAPH or not (outside := outside_store()):
        yield from EmbeddedStore(catalogue.folder / folders.STORE).quads(graph)
    else:
        # A field at a time, since an endpoint's answer is held in memory whole.
        store = outside.for_writers()
        prefix = "graph/unnamed" if graph == UNNAMED else "graph/graph"
        predicates = list(store.select(query(f"{prefix}_terms", graph=[graph])))
        for (term,) in predicates:
            for subject, value in store.select(query(f"{prefix}_column", graph=[graph], predicate=[term])):
                yield Quad(NamedNode(str(subject)), NamedNode(str(term)), to_node(value), NamedNode(graph))


@contextmanager
def copied(catalogue: Catalogue, graphs: Iterable[str], folder: Path) -> Iterator[EmbeddedStore]:
    """Copy these graphs into a new embedded store in `folder`, and keep it open while the block runs."""
    changes = [GraphChange(graph, (), folder / f"copy-{digest(graph)}.nt") for graph in graphs]
    for change in changes:
        serialize((quad.triple for quad in quads(catalogue, change.graph)), change.added, RdfFormat.N_TRIPLES)
    store = EmbeddedStore(folder / folders.STORE, writable=True)
    try:
        store.apply(changes)
        yield store
    finally:
        store.close()
