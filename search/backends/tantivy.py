"""A Haystack backend for Tantivy."""

import json
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import tantivy
from haystack.backends import BaseEngine
from haystack.constants import ID
from tantivy import FieldType, Occur, Order, Query, Schema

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

WRITER_BYTES = 600_000_000
# A set of terms takes 0.2 ms to compile, however small it is. Up to this many are quicker one by one.
MAX_SEPARATE_TERMS = 48
# Over this many hits, facets are counted in two threads.
MANY_HITS = 5_000
# Each of several segments reports this many values of a facet. Fewer would make the counts estimates.
SEGMENT_VALUES = 1_000_000


def _schema(fields: FieldTypes) -> Schema:
    builder = tantivy.SchemaBuilder()
    for name, field_type in fields.items():
        if field_type == "integer":
            builder.add_integer_field(name, indexed=True, fast=True)
        elif field_type == "text":
            builder.add_text_field(name, tokenizer_name="whitespace")
        else:
            builder.add_text_field(
                name, stored=name == ID, fast=name != ID, tokenizer_name="raw", index_option="basic"
            )
    return builder.build()


def _query(schema: Schema, expression: Expression) -> Query:
    match expression:
        case Terms(field, (term,), score):
            return Query.const_score_query(Query.term_query(schema, field, term, "basic"), score)
        case Terms(field, terms, score) if len(terms) <= MAX_SEPARATE_TERMS:
            clauses = [(Occur.Should, Query.term_query(schema, field, term, "basic")) for term in terms]
            return Query.const_score_query(Query.boolean_query(clauses), score)
        case Terms(field, terms, score):
            return Query.const_score_query(Query.term_set_query(schema, field, list(terms)), score)
        case Phrase(field, words, score):
            return Query.const_score_query(Query.phrase_query(schema, field, list(words)), score)
        case Between(field, low, high):
            return Query.const_score_query(Query.range_query(schema, field, FieldType.Integer, low, high), 0)
        case AnyOf(parts):
            return Query.boolean_query([(Occur.Should, _query(schema, part)) for part in parts])
        case AllOf(parts, without, preferred):
            required = [_query(schema, part) for part in parts] or [
                Query.const_score_query(Query.all_query(), 0)
            ]
            return Query.boolean_query(
                [(Occur.Must, part) for part in required]
                + [(Occur.MustNot, _query(schema, part)) for part in without]
                + [(Occur.Should, _query(schema, part)) for part in preferred]
            )


def _count(
    searcher: tantivy.Searcher, query: Query, limits: Mapping[str, int], hits: int
) -> dict[str, list[tuple[str, int]]]:
    """Return the commonest values of each field among the hits, with their counts."""

    def aggregate(names: list[str]) -> dict[str, Any]:
        exact = {} if searcher.num_segments == 1 else {"segment_size": SEGMENT_VALUES}
        return searcher.aggregate(
            query, {name: {"terms": {"field": name, "size": limits[name], **exact}} for name in names}
        )

    names = list(limits)
    if not (hits and names):
        return {name: [] for name in names}
    if hits > MANY_HITS and len(names) > 1:
        # Tantivy counts on one core, and releases the GIL meanwhile.
        with ThreadPoolExecutor(1) as other:
            half = other.submit(aggregate, names[::2])
            counted = aggregate(names[1::2]) | half.result()
    else:
        counted = aggregate(names)
    return {
        name: [(bucket["key"], bucket["doc_count"]) for bucket in counted[name]["buckets"]] for name in names
    }


class TantivyBackend(EmbeddedBackend):
    """Writes and searches a Tantivy index in a snapshot."""

    @staticmethod
    def open(path: Path) -> tuple[Schema, tantivy.Searcher]:
        index = tantivy.Index.open(str(path))
        index.config_reader("manual")
        return index.schema, index.searcher()

    def write(self, path: Path, documents: Iterable[Document], removed: Sequence[str]) -> None:
        index = tantivy.Index(_schema(field_types(self.connection_alias)), str(path))
        # One writer thread is enough while this one makes the documents, and it keeps the order of ties.
        writer = index.writer(WRITER_BYTES, 1)
        for identifier in removed:
            writer.delete_documents_by_term(ID, identifier)
        for document in documents:
            writer.add_json(json.dumps(document))
        writer.commit()
        writer.wait_merging_threads()

    def run(self, index: tuple[Schema, tantivy.Searcher], request: SearchRequest) -> SearchAnswer:
        schema, searcher = index
        query = _query(schema, request.expression)
        # Tantivy allocates memory for as many hits as it is asked for, so the request is capped.
        start = min(request.start, searcher.num_docs)
        size = min(searcher.num_docs if request.end is None else request.end, searcher.num_docs) - start
        field, descending = request.order or (None, True)
        order = Order.Desc if descending else Order.Asc
        found: Any = searcher.search(query, max(size, 1), offset=start, order_by_field=field, order=order)
        hits = [
            (searcher.doc(address)[ID][0], 0.0 if field else score)
            for score, address in found.hits[: max(size, 0)]
        ]

        facets = _count(searcher, query, request.facets, found.count)
        return SearchAnswer(found.count, hits, facets)


class TantivyEngine(BaseEngine):  # type: ignore[misc]
    """The Haystack engine that TARINASTO_SEARCH=tantivy selects."""

    backend = TantivyBackend
    query = EmbeddedQuery
