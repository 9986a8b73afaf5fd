"""Where the catalogue's statements came from, and which of those sources may be passed on."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import unquote

from explore.models import Source
from graph.catalogue import Catalogue
from graph.errors import BadInput
from graph.opendata import graphs
from graph.vocabulary import GRAPHS
from ingest.linking import place_resolver
from ingest.pipeline import RECORDS_GRAPH
from ingest.record_store.database import RECORDS
from ingest.statements import matches
from ingest.statements.stage import RDF_GRAPHS

# Made from the records of all sources together, so they belong to none.
SHARED_GRAPHS = (RECORDS_GRAPH, matches.GRAPH, place_resolver.GRAPH)


@dataclass
class Holding:
    graphs: list[str] = field(default_factory=list)
    records: int = 0


def source_of(graph: str) -> str:
    if graph.startswith(RDF_GRAPHS):
        return unquote(graph.removeprefix(RDF_GRAPHS).partition("/")[0])
    return unquote(graph.removeprefix(GRAPHS).partition("/")[0]) if graph.startswith(GRAPHS) else graph


def _holdings(catalogue: Catalogue) -> dict[str, Holding]:
    found: dict[str, Holding] = {}
    for graph in graphs.names(catalogue):
        if graph not in SHARED_GRAPHS:
            found.setdefault(source_of(graph), Holding()).graphs.append(graph)
    with RECORDS.read(catalogue.folder) as database:
        for name, count in database.execute("SELECT source, count(*) FROM record GROUP BY source"):
            found.setdefault(name, Holding()).records = count
    return dict(sorted(found.items()))


def holdings(catalogue: Catalogue) -> dict[str, Holding]:
    return catalogue.keep(_holdings)


def sources(catalogue: Catalogue) -> list[Source]:
    told = Source.objects.in_bulk()
    return [told.get(name) or Source(name=name) for name in holdings(catalogue)]


def closed_names() -> frozenset[str]:
    return frozenset(Source.objects.filter(closed=True).values_list("name", flat=True))


def closed(catalogue: Catalogue) -> frozenset[str]:
    """The closed sources that the catalogue has anything from."""
    names = closed_names()
    return names and names.intersection(holdings(catalogue))


def require_known(catalogue: Catalogue, names: Iterable[str]) -> None:
    """A misspelt name would leave the source that was meant open."""
    if unknown := sorted(set(names) - holdings(catalogue).keys()):
        known = ", ".join(holdings(catalogue)) or "none"
        raise BadInput(f"The catalogue has no source {unknown[0]!r}. Its sources are: {known}.")
