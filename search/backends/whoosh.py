"""A Haystack backend for Whoosh, the pure-Python engine.

Haystack's own one stems facet values, misplaces slices that do not start at a page, and hides errors.
Whoosh in turn drops fixed scores inside compound queries, and cannot count a facet that some documents
lack. So it answers for single fields here, and the answers are combined and counted in Python.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from haystack.backends import BaseEngine
from haystack.constants import ID
from whoosh import fields, index, query
from whoosh.analysis import SpaceSeparatedTokenizer

from search.backends.base import (
    Document,
    EmbeddedBackend,
    EmbeddedQuery,
    FieldTypes,
    SearchAnswer,
    SearchRequest,
    field_types,
)
from search.expressions import AllOf, AnyOf, Between, Expression, Phrase, Terms

WRITER_MEGABYTES = 512


def _schema(types: FieldTypes) -> Any:
    make_field = {
        "text": lambda: fields.TEXT(analyzer=SpaceSeparatedTokenizer()),
        "keyword": lambda: fields.ID(stored=True),
        "keywords": lambda: fields.KEYWORD(stored=True),
        "integer": lambda: fields.NUMERIC(int, stored=True),
        "order": fields.STORED,
    }
    return fields.Schema(**{name: make_field[field_type]() for name, field_type in types.items()})


def _scores(searcher: Any, expression: Expression) -> dict[int, float]:
    """Return the score of each document that matches, by the document's number."""
    match expression:
        case Terms(field, terms, score):
            return {
                number: score for term in terms for number in searcher.docs_for_query(query.Term(field, term))
            }
        case Phrase(field, words, score):
            return dict.fromkeys(searcher.docs_for_query(query.Phrase(field, list(words))), score)
        case Between(field, low, high):
            numbers = searcher.docs_for_query(query.NumericRange(field, low, high)) if low <= high else ()
            return dict.fromkeys(numbers, 0)
        case AnyOf(parts):
            found: dict[int, float] = {}
            for part in parts:
                for number, score in _scores(searcher, part).items():
                    found[number] = found.get(number, 0) + score
            return found
        case AllOf(parts, without, preferred):
            found = _scores(searcher, parts[0]) if parts else dict.fromkeys(searcher.document_numbers(), 0)
            for part in parts[1:]:
                more = _scores(searcher, part) if found else {}
                found = {number: score + more[number] for number, score in found.items() if number in more}
            if not found:
                return found
            excluded, bonus = _scores(searcher, AnyOf(without)), _scores(searcher, AnyOf(preferred))
            return {
                number: score + bonus.get(number, 0)
                for number, score in found.items()
                if number not in excluded
            }


class WhooshBackend(EmbeddedBackend):
    """Writes and searches a Whoosh index in a snapshot."""

    @staticmethod
    def open(path: Path) -> Any:
        return index.open_dir(path, readonly=True)

    def write(self, path: Path, documents: Iterable[Document], removed: Sequence[str]) -> None:
        types = field_types(self.connection_alias)
        opened = index.open_dir(path) if index.exists_in(path) else index.create_in(path, _schema(types))
        with opened.writer(limitmb=WRITER_MEGABYTES) as writer:
            with writer.searcher() as searcher:
                for identifier in removed:
                    writer.delete_by_term(ID, identifier, searcher)
            for document in documents:
                values = {
                    name: value for name in types if (value := document.get(name)) not in (None, "", [])
                }
                writer.add_document(
                    **{
                        name: " ".join(value) if isinstance(value, list) else value
                        for name, value in values.items()
                    }
                )

    def run(self, index: Any, request: SearchRequest) -> SearchAnswer:
        with index.searcher() as searcher:
            scores = _scores(searcher, request.expression)
            field, descending = request.order or ("", False)
            counts: dict[str, Counter[str]] = {name: Counter() for name in request.facets}
            keys = {}
            for number in sorted(scores) if field or counts else ():
                stored = searcher.stored_fields(number)
                keys[number] = (field not in stored, stored.get(field, 0))
                for name, counter in counts.items():
                    counter.update(str(stored.get(name, "")).split())
            if field:
                ranked = sorted(keys, key=keys.__getitem__, reverse=descending)
            else:
                ranked = sorted(scores, key=lambda number: (-scores[number], number))
            hits = [(searcher.stored_fields(n)[ID], scores[n]) for n in ranked[request.start : request.end]]
        facets = {
            name: sorted(counter.items(), key=lambda pair: (-pair[1], pair[0]))[: request.facets[name]]
            for name, counter in counts.items()
        }
        return SearchAnswer(len(scores), hits, facets)


class WhooshEngine(BaseEngine):  # type: ignore[misc]
    """The Haystack engine that TARINASTO_SEARCH=whoosh selects."""

    backend = WhooshBackend
    query = EmbeddedQuery
