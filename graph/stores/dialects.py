"""How outside stores differ. All that is sent to any of them is standard SPARQL 1.1."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import cast
from urllib.parse import urlsplit

from graph.rdf.terms import XSD_STRING, Text, as_stored, serialise
from graph.vocabulary import GRAPHS, OWN, XSD


class Dialect:
    """The behaviour of a store that follows the standard.

    A subclass overrides what differs in one product.
    """

    # Whether the operations of one update request succeed or fail together.
    is_atomic = True
    # The most statements in one INSERT DATA or DELETE DATA.
    data_lines = 5_000
    # Whether a statement can be in the default graph alone.
    has_default_graph = True

    def rewrite(self, query: str) -> str:
        """Adapt one of the portal's queries to this store."""
        return query

    def graph_store_url(self, update_url: str) -> str:
        """Return the address for uploads by the Graph Store Protocol, or "" if it is not known."""
        return ""

    def to_stored_form(self, graph: str, lines: Iterable[str], *, removing: bool) -> Iterator[str]:
        """Convert lines of N-Triples to the form in which the store holds them."""
        return iter(lines)


VIRTUOSO_GRAPH = "http://www.openlinksw.com/schemas/virtrdf#"
_SYSTEM_GRAPHS = {
    VIRTUOSO_GRAPH,
    "http://www.w3.org/ns/ldp#",
    "http://www.w3.org/2002/07/owl#",
    "urn:activitystreams-owl:map",
    "urn:core:services:sparql",
}
# Put before a datatype, so that Virtuoso leaves the value alone.
VERBATIM = OWN + "verbatim:"
# Virtuoso parses other values of XML Schema's types and of geometries, and gives back something else or
# refuses them: "x"^^xsd:integer becomes 0, and "1945"^^xsd:date the first of January.
_DAY = r"[1-9]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])"
_UNALTERED_VALUES = {
    "integer": r"-?\d{1,18}",
    "decimal": r"-?\d{1,12}(\.\d{1,15})?",
    "boolean": "true|false",
    "gYear": r"[1-9]\d{3}",
    "date": _DAY,
    "anyURI": ".*",
}
_TYPED = re.compile(r'(\S+ \S+ )(".*"\^\^<[^<>"]*>) \.\n')

# In a query file a VALUES clause has a line to itself, and only there can a value be a text.
_VALUES = re.compile(r"\s*VALUES (\?\w+) \{.*\}")
_DEFAULT_BRANCH = re.compile(r"^ *\{ .* \}\s+UNION\s+(?=\{ GRAPH \?g )", re.MULTILINE)


class Virtuoso(Dialect):
    """OpenLink Virtuoso, which has system graphs, alters typed values, and has no atomic updates."""

    is_atomic = False
    # Its compiler takes quadratic time, and gives up at about 1,500.
    data_lines = 100
    # Its default graph is only the union of all others, staging and system graphs too, so it is never asked.
    has_default_graph = False

    def __init__(self, service_graphs: Collection[str]) -> None:
        """Take the graphs that describe a SPARQL service, since Virtuoso names its own after its host."""
        roots = [graph.removesuffix("sparql") for graph in service_graphs if graph.endswith("/sparql")]
        system = _SYSTEM_GRAPHS | {root + path for root in roots for path in ("sparql", "DAV/", "DAV")}
        self._not_system = f"FILTER (?g NOT IN ({', '.join(map(serialise, sorted(system)))}))"

    def rewrite(self, query: str) -> str:
        return "\n".join(map(self._rewrite_line, _DEFAULT_BRANCH.sub("", query).split("\n")))

    def _rewrite_line(self, line: str) -> str:
        if values := _VALUES.fullmatch(line):
            # A bare VALUES is compiled into a disjunction, which takes eight times as long.
            return f"{{ SELECT {values[1]} WHERE {{ {line} }} }}"
        line = line.replace("GRAPH ?g { }", "GRAPH ?g { ?s ?p ?o }")
        return line.replace("GRAPH ?g {", f"{self._not_system} GRAPH ?g {{")

    def graph_store_url(self, update_url: str) -> str:
        parts = urlsplit(update_url)
        path, found = re.subn(r"/sparql(-auth)?/?$", r"/sparql-graph-crud\1", parts.path)
        return parts._replace(path=path).geturl() if found else ""

    def to_stored_form(self, graph: str, lines: Iterable[str], *, removing: bool) -> Iterator[str]:
        is_ours = graph.startswith(GRAPHS)
        for line in lines:
            if is_ours and '"^^<' in line and (typed := _TYPED.fullmatch(line)):
                # In the form that the embedded store would give it, since imports compare in that form.
                value = cast(Text, as_stored(typed[2]))
                safe = _UNALTERED_VALUES.get(value.datatype.removeprefix(XSD))
                if value.datatype and not (safe and re.fullmatch(safe, value.text)):
                    value = value._replace(datatype=VERBATIM + value.datatype)
                yield f"{typed[1]}{serialise(value)} .\n"
            else:
                yield line
                # It tells "a" from "a"^^xsd:string, and someone else may have loaded either.
                if removing and not is_ours and line.endswith('" .\n'):
                    yield f"{line[:-3]}^^<{XSD_STRING}> .\n"
