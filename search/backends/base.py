"""The base of the two embedded Haystack backends, whose index is kept in a snapshot of the catalogue."""

import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from haystack import connections
from haystack.backends import BaseSearchBackend, BaseSearchQuery, SearchNode
from haystack.constants import DOCUMENT_FIELD, ID
from haystack.exceptions import SearchBackendError
from haystack.models import SearchResult
from haystack.utils import get_identifier

from graph import catalogue
from graph.errors import TarinastoError
from search.expressions import AllOf, AnyOf, Between, Expression, Matching, Phrase, Terms
from search.language.words import words

# The folder of a snapshot that holds the index and the lexicon.
FOLDER = "search"
DEFAULT_FACET_LIMIT = 100
_MAX_INTEGER = 2**31 - 1

Document = dict[str, Any]
# The type of each index field by its name: "text", "keyword", "keywords", "integer" or "order".
FieldTypes = dict[str, str]


@dataclass(frozen=True)
class SearchRequest:
    """What an engine is asked for: the hits from `start` up to `end`, and the counts of facets."""

    expression: Expression
    # A field to sort by, and whether in descending order.
    order: tuple[str, bool] | None
    start: int
    end: int | None
    # For each field, how many of its commonest values to count.
    facets: Mapping[str, int]


@dataclass(frozen=True)
class SearchAnswer:
    """What an engine answers: the number of all hits, the hits asked for, and the facets' counts."""

    count: int
    # The Haystack identifier and the score of each hit asked for.
    hits: Sequence[tuple[str, float]]
    facets: dict[str, list[tuple[str, int]]]


class ReadOnlyIndexError(TarinastoError, SearchBackendError):  # type: ignore[misc]
    """Raised when one of Haystack's commands tries to change a published index."""


def field_types(alias: str) -> FieldTypes:
    """Return the type of each field of a connection's index, from which an engine makes its schema."""

    def field_type(field: Any) -> str:
        if field.field_type == "integer":
            return "integer"
        if hasattr(field, "facet_for"):
            return "keywords" if field.is_multivalued else "keyword"
        return "text" if field.indexed else "order"

    fields = connections[alias].get_unified_index().all_searchfields()
    return {ID: "keyword"} | {name: field_type(field) for name, field in fields.items()}


class EmbeddedBackend(BaseSearchBackend):  # type: ignore[misc]
    """A backend that reads the current snapshot's index, or writes to the PATH that it is given.

    A subclass implements `open`, `write` and `run`.
    """

    def __init__(self, connection_alias: str, **options: Any) -> None:
        super().__init__(connection_alias, **options)
        self._path: Path | None = options.get("PATH")

    @staticmethod
    def open(path: Path) -> Any:
        """Open the index in a folder for reading. The result is kept with the snapshot, for `run`."""
        raise NotImplementedError

    def write(self, path: Path, documents: Iterable[Document], removed: Sequence[str]) -> None:
        """Remove documents by identifier, and then add the new ones. An empty folder gets a new index."""
        raise NotImplementedError

    def run(self, index: Any, request: SearchRequest) -> SearchAnswer:
        """Search an index that `open` returned."""
        raise NotImplementedError

    def identifiers(self, expression: Expression) -> list[str]:
        """Return the Haystack identifier of every hit, without the cost of a result object for each."""
        index = catalogue.current().cached(self._open_published)
        return [
            identifier for identifier, _ in self.run(index, SearchRequest(expression, None, 0, None, {})).hits
        ]

    @classmethod
    def _open_published(cls, opened: catalogue.Catalogue) -> Any:
        return cls.open(opened.folder / FOLDER / "index")

    @property
    def writable_path(self) -> Path:
        """The index's folder in a draft. Raises ReadOnlyIndexError if the backend was given none."""
        if not self._path:
            raise ReadOnlyIndexError("A published index never changes. Run `tarinasto reindex`.")
        self._path.mkdir(parents=True, exist_ok=True)
        return self._path

    def update(self, index: Any, iterable: Iterable[Any], commit: bool = True) -> None:
        objects = list(iterable)
        self.write(
            self.writable_path, map(index.full_prepare, objects), [get_identifier(each) for each in objects]
        )

    def remove(self, obj_or_string: Any, commit: bool = True) -> None:
        self.write(self.writable_path, (), [get_identifier(obj_or_string)])

    def clear(self, models: object = None, commit: bool = True) -> None:
        shutil.rmtree(self.writable_path)

    def search(self, query_string: Expression, **options: Any) -> dict[str, Any]:
        order = options.get("sort_by") or ()
        if len(order) > 1 or options.get("narrow_queries") or isinstance(query_string, str):
            raise SearchBackendError("This backend sorts by one field, and takes filters but no raw queries.")
        request = SearchRequest(
            query_string,
            (order[0].lstrip("-"), order[0].startswith("-")) if order else None,
            options.get("start_offset", 0),
            options.get("end_offset"),
            {
                name: facet_options.get("limit", DEFAULT_FACET_LIMIT)
                for name, facet_options in options.get("facets", {}).items()
            },
        )
        answer = self.run(catalogue.current().cached(self._open_published), request)
        result = options.get("result_class") or SearchResult
        return {
            "results": [result(*identifier.split(".", 2), score) for identifier, score in answer.hits],
            "hits": answer.count,
            "facets": {"fields": answer.facets, "dates": {}, "queries": {}},
        }


class EmbeddedQuery(BaseSearchQuery):  # type: ignore[misc]
    """A Haystack query that turns its filters into an expression instead of a string."""

    def __str__(self) -> str:
        return repr(self.build_query())

    def build_query(self) -> Expression:
        return self._node(self.query_filter)

    def _node(self, node: Any) -> Expression:
        parts = tuple(
            self._node(child)
            if isinstance(child, SearchNode)
            else self._filter(child[1], *node.split_expression(child[0]))
            for child in node.children
        )
        joined = parts[0] if len(parts) == 1 else AnyOf(parts) if node.connector == node.OR else AllOf(parts)
        return AllOf(without=(joined,)) if node.negated else joined

    def _filter(self, value: Any, field: str, lookup: str) -> Expression:
        if isinstance(value, Matching):
            return value.expression
        field = DOCUMENT_FIELD if field == "content" else field
        field_type = field_types(self._using)[field]
        if lookup == "in":
            return AnyOf(tuple(self._filter(each, field, "exact") for each in value))
        if field_type == "integer":
            low, high = value if lookup == "range" else (value, value)
            bounds = {
                "gt": (low + 1, _MAX_INTEGER),
                "gte": (low, _MAX_INTEGER),
                "lt": (-_MAX_INTEGER, high - 1),
                "lte": (-_MAX_INTEGER, high),
            }
            return Between(field, *bounds.get(lookup, (low, high)))
        if lookup not in ("content", "exact"):
            raise SearchBackendError(f"This backend has no {lookup!r} filter for text.")
        if field_type != "text":
            return Terms(field, (str(value),))
        found = tuple(words(str(value)))
        if lookup == "exact" and len(found) > 1:
            return Phrase(field, found, 1)
        return AllOf(tuple(Terms(field, (word,), 1) for word in found))
