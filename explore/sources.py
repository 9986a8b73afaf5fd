"""Where the catalogue's statements came from, and which of those sources may be passed on."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import unquote

from explore.models import Source
from graph.catalogue import Catalogue
from graph.errors import BadInput
from graph.opendata import graphs
from graph.vocabulary import GRAPHS, MATCHES_GRAPH, RECORDS_GRAPH, REGISTER_GRAPH
from ingest.linking import place_resolver
from ingest.record_store.database import RECORDS
from ingest.statements.stage import RDF_GRAPHS

# Made from the records of all sources together, so they belong to none.
SHARED_GRAPHS = (RECORDS_GRAPH, MATCHES_GRAPH, REGISTER_GRAPH, place_resolver.GRAPH)


@dataclass
class Holding:
    """The named graphs and the number of records that the catalogue has from one source."""

    graphs: list[str] = field(default_factory=list)
    records: int = 0


def source_of(graph: str) -> str:
    """Return the name of the source that a named graph came from. A foreign graph is its own source."""
    for prefix in (RDF_GRAPHS, GRAPHS):
        if graph.startswith(prefix):
            return unquote(graph.removeprefix(prefix).partition("/")[0])
    return graph


def _holdings(catalogue: Catalogue) -> dict[str, Holding]:
    by_source: dict[str, Holding] = {}
    for graph in graphs.names(catalogue):
        if graph not in SHARED_GRAPHS:
            by_source.setdefault(source_of(graph), Holding()).graphs.append(graph)
    with RECORDS.read(catalogue.folder) as database:
        for name, count in database.execute("SELECT source, count(*) FROM record GROUP BY source"):
            by_source.setdefault(name, Holding()).records = count
    return dict(sorted(by_source.items()))


def holdings(catalogue: Catalogue) -> dict[str, Holding]:
    """Return what the catalogue has from each source, in the order of their names."""
    return catalogue.cached(_holdings)


def sources(catalogue: Catalogue) -> list[Source]:
    """Return a `Source` for each source in the catalogue, unsaved if the operator has set nothing."""
    saved = Source.objects.in_bulk()
    return [saved.get(name) or Source(name=name) for name in holdings(catalogue)]


def closed_names() -> frozenset[str]:
    """Return the names of all closed sources, whether or not the catalogue has anything from them."""
    return frozenset(Source.objects.filter(closed=True).values_list("name", flat=True))


def closed(catalogue: Catalogue) -> frozenset[str]:
    """Return the names of the closed sources that the catalogue has anything from."""
    names = closed_names()
    # Usually nothing is closed, and then the holdings need not be read.
    return names.intersection(holdings(catalogue)) if names else names


def require_known(catalogue: Catalogue, names: Iterable[str]) -> None:
    """Raise `BadInput` unless every name is that of a source in the catalogue.

    A misspelt name would otherwise leave the source that was meant open.
    """
    if unknown := sorted(set(names) - holdings(catalogue).keys()):
        known = ", ".join(holdings(catalogue)) or "none"
        raise BadInput(f"The catalogue has no source {unknown[0]!r}. Its sources are: {known}.")
