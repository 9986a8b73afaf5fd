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
from explore.endpoint.protocol import JSON, authorize_query, disabled_reason
from explore.spreadsheets import Value, csv_response
from graph.access.localized import LocalizedCatalogue, Ref
from graph.opendata import queries
from graph.rdf.terms import Text
from graph.vocabulary import PREFIXES, XSD
from web.views import localized_catalogue

SHOWN_ROWS = 200
SHOWN_COLUMNS = 30
SHOWN_CHARACTERS = 500
MAX_LINK_LENGTH = 4000
_NUMBER_TYPES = {XSD + "integer": int, XSD + "decimal": float, XSD + "double": float}


@dataclass(frozen=True)
class ResultTable:
    """The answer to a query of any form, as rows of pyoxigraph's terms."""

    headings: list[str]
    rows: list[list[Any]]
    is_truncated: bool


def _run(request: HttpRequest, query: str, max_rows: int | None) -> ResultTable:
    current = authorize_query(request)
    if queries.inspect(query).form in ("CONSTRUCT", "DESCRIBE"):
        results = queries.run(current, query, "application/n-triples", rows=max_rows)
        triples = [list(quad.triple) for quad in parse(results.body, RdfFormat.N_TRIPLES, lenient=True)]
        return ResultTable(["subject", "predicate", "object"], triples, bool(results.cut))
    results = queries.run(current, query, JSON, rows=max_rows)
    solutions = parse_query_results(results.body, QueryResultsFormat.JSON)
    if not isinstance(solutions, QuerySolutions):
        return ResultTable(["ASK"], [[Literal(bool(solutions))]], False)
    return ResultTable(
        [each.value for each in solutions.variables], [list(row) for row in solutions], bool(results.cut)
    )


def _csv_value(node: Any) -> Value:
    if isinstance(node, Literal) and node.datatype.value in _NUMBER_TYPES:
        with suppress(ValueError):
            return cast(Value, _NUMBER_TYPES[node.datatype.value](node.value))
    if isinstance(node, Literal | NamedNode):
        return node.value
    return None if node is None else str(node)


def _prefixed_name(iri: str) -> str:
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return iri


def _display_rows(localized: LocalizedCatalogue, rows: list[list[Any]]) -> list[list[tuple[Ref, str]]]:
    """Return each value as a name, which links to its page if it has one, and a note.

    The note is the IRI of a thing that has a page, or the language of a literal.
    """
    iris = {node.value for row in rows for node in row if isinstance(node, NamedNode)}
    localized.prefetch(iris)

    def cell(node: Any) -> tuple[Ref, str]:
        if isinstance(node, NamedNode):
            ref, short = localized.ref(node.value), _prefixed_name(node.value)[:SHOWN_CHARACTERS]
            return (ref, short) if ref.url else (Ref(Text(short)), "")
        if isinstance(node, Literal):
            text, language = node.value, node.language or ""
        else:
            text, language = "" if node is None else str(node), ""
        note = f"@{language}" if language else ""
        return Ref(Text(Truncator(text).chars(SHOWN_CHARACTERS), language)), note

    return [list(map(cell, row)) for row in rows]


def _results_context(localized: LocalizedCatalogue, query: str, table: ResultTable) -> dict[str, Any]:
    permalink = "?" + urlencode({"query": query})
    return {
        "has_results": True,
        "permalink": permalink if len(permalink) <= MAX_LINK_LENGTH else "",
        "headings": table.headings[:SHOWN_COLUMNS],
        "rows": _display_rows(localized, [row[:SHOWN_COLUMNS] for row in table.rows]),
        "is_truncated": table.is_truncated or len(table.headings) > SHOWN_COLUMNS,
    }


# A POST changes nothing. It is allowed for queries that are too long for an address.
@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
def query_page(request: HttpRequest) -> HttpResponse:
    """Show the query form, and the results of the query as a table or, with `csv`, as a download."""
    localized = localized_catalogue()
    parameters = request.POST if request.method == "POST" else request.GET
    chosen = parameters.get("example", "")
    query = examples.example(chosen) if chosen in examples.TITLES else parameters.get("query", "").strip()
    context: dict[str, Any] = {
        "query": query or examples.example(next(iter(examples.TITLES))),
        "examples": examples.TITLES,
        "chosen": chosen,
        "prefixes": PREFIXES,
        "disabled_reason": disabled_reason(localized.catalogue),
        "seconds": f"{settings.QUERY_SECONDS:g}",
        "max_rows": settings.QUERY_ROWS,
        "max_characters": queries.MAX_CHARACTERS,
    }
    status = 200
    if query and not context["disabled_reason"]:
        try:
            if "csv" in parameters:
                table = _run(request, query, None)
                rows = [table.headings, *(map(_csv_value, row) for row in table.rows)]
                return csv_response("results-truncated" if table.is_truncated else "results", rows)
            context |= _results_context(localized, query, _run(request, query, SHOWN_ROWS))
        except queries.Refused as error:
            context["error"] = str(error)
            status = error.status
    return render(request, "explore/query.html", context, status=status)
