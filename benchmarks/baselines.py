"""What the portal is compared with: Oxigraph alone, loading the same file and counting the same facets."""

import shutil
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

import pyoxigraph

from benchmarks.processes import Cost, measured
from graph import fields
from graph import vocabulary as v
from search import facets

_LOAD = """
import sys, pyoxigraph
store = pyoxigraph.Store(sys.argv[2])
store.bulk_load(path=sys.argv[1])
store.optimize()
"""
# The portal counts these two in ranges. The baseline has only to count the plain values.
_PLAIN = {facets.DECADE: fields.YEARS.terms, facets.LENGTH: (v.PAGES,)}


def bare_load(source: Path, folder: Path) -> Cost:
    """Load a file into a new Oxigraph store with no portal around it, and return what that took."""
    shutil.rmtree(folder, ignore_errors=True)
    return measured([sys.executable, "-c", _LOAD, str(source), str(folder)])


def _either(terms: fields.Step) -> str:
    return "(" + "|".join(f"<{term}>" for term in terms) + ")"


def _path(facet: facets.Facet) -> str:
    """Return the property path from a work to a facet's values.

    Broader concepts and pen names are left out, which favours SPARQL.
    """
    if facet in _PLAIN:
        return f"<{v.HAS_EDITION}>/{_either(_PLAIN[facet])}"

    def ways(field: fields.Field) -> Iterator[str]:
        return ("/".join(map(_either, (*way, field.terms))) for way in field.paths[:1])

    hops = facet.routes[0].hops
    return "/".join("(" + "|".join(way for field in hop.fields for way in ways(field)) + ")" for hop in hops)


def count_facets(folder: Path, chosen: Mapping[str, str]) -> float:
    """Time SPARQL, in milliseconds, at finding the ten commonest values of each facet.

    Only the works that have the `chosen` IRI for each named facet are counted.
    """
    store = pyoxigraph.Store.read_only(str(folder))
    narrowed = "".join(f"?work {_path(facets.ALL[name])} <{iri}> . " for name, iri in chosen.items())
    started = time.perf_counter()
    for facet in facets.OF_WORKS:
        query = f"""SELECT ?value (COUNT(DISTINCT ?work) AS ?count)
            WHERE {{ {narrowed} ?work {_path(facet)} ?value }}
            GROUP BY ?value ORDER BY DESC(?count) LIMIT 10"""
        list(store.query(query))  # type: ignore[arg-type]
    return 1000 * (time.perf_counter() - started)
