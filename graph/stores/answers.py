"""The whole answer to a SELECT query, from an endpoint that may give only so many rows at a time."""

import json
from typing import NamedTuple

import numpy as np

from graph.errors import StoreUnavailable
from graph.rdf.terms import XSD_STRING, Term, Text
from graph.stores.base import ResultRow
from graph.stores.dialects import VERBATIM, Dialect
from graph.stores.protocol import Service
from graph.vocabulary import XSD

# Row limits are round numbers, and not every store says when it has reached one.
ROUND = 500
_BOOLEAN, _DOUBLE, _FLOAT = XSD + "boolean", XSD + "double", XSD + "float"
_IN_FULL = "_in_full"


class Page(NamedTuple):
    names: list[str]
    rows: list[ResultRow]
    # Whether the store says that it has left rows out.
    is_cut: bool
    # Whether a floating-point number may have lost digits. Virtuoso writes six.
    is_rounded: bool


class Answers:
    def __init__(self, service: Service, dialect: Dialect) -> None:
        self._service = service
        self._dialect = dialect

    def whole(self, query: str) -> list[ResultRow]:
        query = self._dialect.rewrite(query)
        first = self._page(query)
        size = len(first.rows)
        if first.is_cut or (size and size % ROUND == 0 and self._count(query) > size):
            return self._paged(query, first)
        return self._page(_in_full(query, first.names)).rows if first.is_rounded else first.rows

    def _paged(self, query: str, first: Page) -> list[ResultRow]:
        """Sorting is slow, and without it pages may overlap. So try without, and check by counting."""
        names = " ".join(f"?{name}" for name in first.names)
        distinct = f"SELECT DISTINCT {names} WHERE {{ {{\n{query}\n}} }}"
        size = max(len(first.rows), 1)
        # In a subquery, because Virtuoso sorts no more than MaxSortedTopRows for a LIMIT.
        for listed in (distinct, f"{distinct} ORDER BY {names}"):
            count = self._count(distinct)
            rows: dict[ResultRow, None] = {}
            for offset in range(0, count, size):
                window = f" LIMIT {size} OFFSET {offset}"
                page = self._page(f"SELECT {names} WHERE {{ {{ {listed} }} }}{window}")
                if page.is_rounded:
                    page = self._page(_in_full(listed, first.names) + window)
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
                is_rounded = _mend_numbers(names, bindings)
            rows = [tuple([_term(row[name]) for name in names]) for row in bindings]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise StoreUnavailable(f"{self._service} did not answer with SPARQL results.") from error
        return Page(names, rows, bool(headers.get("X-SPARQL-MaxRows")), is_rounded)


def _in_full(query: str, names: list[str]) -> str:
    columns = " ".join(f"?{name} (STR(?{name}) AS ?{name}{_IN_FULL})" for name in names)
    return f"SELECT {columns} WHERE {{ {{\n{query}\n}} }}"


def _mend_numbers(names: list[str], bindings: list[dict[str, dict[str, str]]]) -> bool:
    """Returns whether any is left that needs asking for in full."""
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
    """As the store has it, so that no two of its terms become one. `plain` makes it the catalogue's."""
    if value["type"] == "uri":
        return value["value"]
    if value["type"] == "triple":
        return "<<" + json.dumps(value["value"])  # Not an IRI, so its row is left out.
    if value["type"] == "bnode":
        return "_:b" + value["value"].encode().hex()
    return Text(value["value"], value.get("xml:lang", ""), value.get("datatype", ""))


def plain(term: Term) -> Term:
    if isinstance(term, str):
        return term
    if term.language or term.datatype in ("", XSD_STRING):
        return Text(term.text, term.language.lower())
    if term.datatype == _BOOLEAN:
        return term._replace(text={"1": "true", "0": "false"}.get(term.text, term.text))
    return term._replace(datatype=term.datatype.removeprefix(VERBATIM))
