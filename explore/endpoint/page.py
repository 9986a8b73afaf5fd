"""The query page: a form, examples, and the results as a table."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, cast

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode
from django.utils.text import Truncator
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods
from pyoxigraph import (
    Literal,
    NamedNode,
    QueryResultsFormat,
    QuerySolutions,
    RdfFormat,
    parse,
    parse_query_results,
)

from explore.endpoint import examples
from explore.endpoint.protocol import JSON, admit, why_off
from explore.spreadsheets import Value, csv_response
from graph.access.localized import LocalizedCatalogue, Ref
from graph.opendata import queries
from graph.rdf.terms import Text
from graph.vocabulary import PREFIXES, XSD
from web.views import localized_catalogue

SHOWN_ROWS = 200
SHOWN_COLUMNS = 30
SHOWN_CHARACTERS = 500
MAX_ADDRESS = 4000
_NUMBERS = {XSD + "integer": int, XSD + "decimal": float, XSD + "double": float}


@dataclass(frozen=True)
class Table:
    heads: list[str]
    rows: list[list[Any]]
    is_cut: bool


def _run(request: HttpRequest, query: str, rows: int | None) -> Table:
    opened = admit(request)
    if queries.inspect(query).form in ("CONSTRUCT", "DESCRIBE"):
        results = queries.run(opened, query, "application/n-triples", rows=rows)
        triples = [list(quad.triple) for quad in parse(results.body, RdfFormat.N_TRIPLES, lenient=True)]
        return Table(["subject", "predicate", "object"], triples, bool(results.cut))
    results = queries.run(opened, query, JSON, rows=rows)
    found = parse_query_results(results.body, QueryResultsFormat.JSON)
    if not isinstance(found, QuerySolutions):
        return Table(["ASK"], [[Literal(bool(found))]], False)
    return Table([each.value for each in found.variables], [list(row) for row in found], bool(results.cut))


def _plain(node: Any) -> Value:
    if isinstance(node, Literal) and node.datatype.value in _NUMBERS:
        with suppress(ValueError):
            return cast(Value, _NUMBERS[node.datatype.value](node.value))
    return node.value if isinstance(node, Literal | NamedNode) else None if node is None else str(node)


def _short(iri: str) -> str:
    known = (
        f"{prefix}:{iri.removeprefix(start)}" for prefix, start in PREFIXES.items() if iri.startswith(start)
    )
    return next(known, iri)


def _cells(localized: LocalizedCatalogue, rows: list[list[Any]]) -> list[list[tuple[Ref, str]]]:
    """Each value as a name, with its IRI or language beside it. A thing with a page links there."""
    iris = {node.value for row in rows for node in row if isinstance(node, NamedNode)}
    localized.prefetch(iris)

    def cell(node: Any) -> tuple[Ref, str]:
        if isinstance(node, NamedNode):
            ref, short = localized.ref(node.value), _short(node.value)[:SHOWN_CHARACTERS]
            return (ref, short) if ref.url else (Ref(Text(short)), "")
        text = node.value if isinstance(node, Literal) else "" if node is None else str(node)
        language = getattr(node, "language", None) or ""
        return Ref(Text(Truncator(text).chars(SHOWN_CHARACTERS), language)), language and f"@{language}"

    return [list(map(cell, row)) for row in rows]


# Nothing changes by POST, which is here for queries too long for an address.
@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
def query_page(request: HttpRequest) -> HttpResponse:
    localized, given = localized_catalogue(), request.POST if request.method == "POST" else request.GET
    chosen = given.get("example", "")
    query = examples.example(chosen) if chosen in examples.TITLES else given.get("query", "").strip()
    context: dict[str, Any] = {
        "query": query or examples.example(next(iter(examples.TITLES))),
        "examples": examples.TITLES,
        "chosen": chosen,
        "prefixes": PREFIXES,
        "off": why_off(localized.catalogue),
        "seconds": f"{settings.QUERY_SECONDS:g}",
        "most_rows": settings.QUERY_ROWS,
        "most_characters": queries.MAX_CHARACTERS,
    }
    status = 200
    if query and not context["off"]:
        try:
            if "csv" in given:
                table = _run(request, query, None)
                rows = [table.heads, *(map(_plain, row) for row in table.rows)]
                return csv_response("results-truncated" if table.is_cut else "results", rows)
            table = _run(request, query, SHOWN_ROWS)
            address = "?" + urlencode({"query": query})
            context |= {
                "address": address if len(address) <= MAX_ADDRESS else "",
                "table": table,
                "heads": table.heads[:SHOWN_COLUMNS],
                "rows": _cells(localized, [row[:SHOWN_COLUMNS] for row in table.rows]),
                "is_cut": table.is_cut or len(table.heads) > SHOWN_COLUMNS,
            }
        except queries.Refused as error:
            context["error"], status = str(error), error.status
    return render(request, "explore/query.html", context, status=status)
