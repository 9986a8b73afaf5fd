"""Getting every row of a SELECT query from an endpoint that may limit rows and round numbers."""

import json
from typing import NamedTuple

import numpy as np

from graph.errors import StoreUnavailable
from graph.rdf.terms import XSD_STRING, Term, Text
from graph.stores.base import ResultRow
from graph.stores.dialects import VERBATIM, Dialect
from graph.stores.protocol import Service
from graph.vocabulary import XSD

# Not every store says when it has reached its row limit, so a multiple of this many rows is suspect.
ROW_LIMIT_STEP = 500
_BOOLEAN, _DOUBLE, _FLOAT = XSD + "boolean", XSD + "double", XSD + "float"
# Ends the name of an extra variable, which holds a value as a string with all its digits.
_IN_FULL = "_in_full"


class Page(NamedTuple):
    """The rows that one request returned."""

    names: list[str]
    rows: list[ResultRow]
    # Whether the store says that it has left rows out.
    is_cut: bool
    # Whether a floating-point number may have lost digits. Virtuoso writes six.
    is_rounded: bool


class QueryRunner:
    """Runs SELECT queries on an outside store, and makes further requests when an answer is incomplete."""

    def __init__(self, service: Service, dialect: Dialect) -> None:
        self._service = service
        self._dialect = dialect

    def all_rows(self, query: str) -> list[ResultRow]:
        """Return every row of a query's answer, with numbers in their full precision."""
        query = self._dialect.rewrite(query)
        first = self._page(query)
        size = len(first.rows)
        may_be_cut = size > 0 and size % ROW_LIMIT_STEP == 0
        if first.is_cut or (may_be_cut and self._count(query) > size):
            return self._paged(query, first)
        if first.is_rounded:
            return self._page(_with_full_precision(query, first.names)).rows
        return first.rows

    def _paged(self, query: str, first: Page) -> list[ResultRow]:
        """Fetch a long answer page by page.

        Sorting is slow, but without it pages may overlap. So try unsorted first, and check by counting.
        """
        names = " ".join(f"?{name}" for name in first.names)
        distinct = f"SELECT DISTINCT {names} WHERE {{ {{\n{query}\n}} }}"
        size = max(len(first.rows), 1)
        # In a subquery, because Virtuoso sorts no more than MaxSortedTopRows for a LIMIT.
        for subquery in (distinct, f"{distinct} ORDER BY {names}"):
            count = self._count(distinct)
            rows: dict[ResultRow, None] = {}
            for offset in range(0, count, size):
                window = f" LIMIT {size} OFFSET {offset}"
                page = self._page(f"SELECT {names} WHERE {{ {{ {subquery} }} }}{window}")
                if page.is_rounded:
                    page = self._page(_with_full_precision(subquery, first.names) + window)
                rows.update(dict.fromkeys(page.rows))
            if len(rows) == count:
                return list(rows)
        raise StoreUnavailable(
            f"{self._service} gave {len(rows):,} of {count:,} rows, {size:,} at a time. "
            "If nothing was writing to it, raise its row limit (Virtuoso's is ResultSetMaxRows)."
        )

    def _count(self, query: str) -> int:
        rows = self._page(f"SELECT (COUNT(*) AS ?count) WHERE {{ {{\n{query}\n}} }}").rows
        if len(rows) != 1 or not str(rows[0][0]).isdecimal():
            raise StoreUnavailable(f"{self._service} did not count the rows of a long answer.")
        return int(str(rows[0][0]))

    def _page(self, query: str) -> Page:
        body, headers = self._service.send(query)
        if headers.get("X-SQL-State"):
            raise StoreUnavailable(
                f"{self._service} ran out of time, and gave part of an answer. "
                "Raise its MaxQueryExecutionTime."
            )
        try:
            answer = json.loads(body)
            projected, bindings = answer["head"]["vars"], answer["results"]["bindings"]
            names = [name for name in projected if not name.endswith(_IN_FULL)]
            is_rounded = False
            if b"#double" in body or b"#float" in body:
                is_rounded = _restore_precision(names, bindings)
            rows = [tuple([_term(row[name]) for name in names]) for row in bindings]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise StoreUnavailable(f"{self._service} did not answer with SPARQL results.") from error
        return Page(names, rows, bool(headers.get("X-SPARQL-MaxRows")), is_rounded)


def _with_full_precision(query: str, names: list[str]) -> str:
    """Wrap a query so that it also returns each value as a string, which is not rounded."""
    columns = " ".join(f"?{name} (STR(?{name}) AS ?{name}{_IN_FULL})" for name in names)
    return f"SELECT {columns} WHERE {{ {{\n{query}\n}} }}"


def _restore_precision(names: list[str], bindings: list[dict[str, dict[str, str]]]) -> bool:
    """Replace rounded numbers with their strings, and return whether any number came without one."""
    for row in bindings:
        for name in names:
            value = row[name]
            if value["type"] == "typed-literal" and value["datatype"] in (_DOUBLE, _FLOAT):
                if name + _IN_FULL not in row:
                    return True
                text = row[name + _IN_FULL]["value"]
                value["value"] = str(np.float32(text)) if value["datatype"] == _FLOAT else text
    return False


def _term(value: dict[str, str]) -> Term:
    """Convert a JSON value to a term exactly as the store has it, so that two rows never become one.

    `normalise` then gives it the form that the catalogue uses.
    """
    if value["type"] == "uri":
        return value["value"]
    if value["type"] == "triple":
        return "<<" + json.dumps(value["value"])  # Not an IRI, so its row is left out.
    if value["type"] == "bnode":
        return "_:b" + value["value"].encode().hex()
    return Text(value["value"], value.get("xml:lang", ""), value.get("datatype", ""))


def normalise(term: Term) -> Term:
    """Convert a term from an outside store to the form in which the embedded store would return it."""
    if isinstance(term, str):
        return term
    if term.language or term.datatype in ("", XSD_STRING):
        return Text(term.text, term.language.lower())
    if term.datatype == _BOOLEAN:
        return term._replace(text={"1": "true", "0": "false"}.get(term.text, term.text))
    return term._replace(datatype=term.datatype.removeprefix(VERBATIM))
