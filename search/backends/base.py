"""What the two embedded Haystack backends share. Their index lives in a snapshot of the catalogue."""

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

FOLDER = "search"
DEFAULT_FACET_LIMIT = 100
_FAR = 2**31 - 1

Document = dict[str, Any]
# By field name: "text", "keyword", "keywords", "integer" or "order".
Layout = dict[str, str]


@dataclass(frozen=True)
class Request:
    expression: Expression
    # A field to sort by, and whether in descending order.
    order: tuple[str, bool] | None
    start: int
    end: int | None
    # For each field, how many of its commonest values to count.
    facets: Mapping[str, int]


@dataclass(frozen=True)
class Answer:
    count: int
    # The Haystack identifier and the score of each hit asked for.
    hits: Sequence[tuple[str, float]]
    facets: dict[str, list[tuple[str, int]]]


class Published(TarinastoError, SearchBackendError):  # type: ignore[misc]
    """Haystack's commands ask for changes that only a draft can take."""


def layout(alias: str) -> Layout:
    def role(field: Any) -> str:
        if field.field_type == "integer":
            return "integer"
        if hasattr(field, "facet_for"):
            return "keywords" if field.is_multivalued else "keyword"
        return "text" if field.indexed else "order"

    fields = connections[alias].get_unified_index().all_searchfields()
    return {ID: "keyword"} | {name: role(field) for name, field in fields.items()}


class EmbeddedBackend(BaseSearchBackend):  # type: ignore[misc]
    """Reads the current snapshot's index. Given a PATH in a draft, it writes there."""

    def __init__(self, connection_alias: str, **options: Any) -> None:
        super().__init__(connection_alias, **options)
        self._path: Path | None = options.get("PATH")

    @staticmethod
    def open(path: Path) -> Any:
        raise NotImplementedError

    def write(self, path: Path, documents: Iterable[Document], removed: Sequence[str]) -> None:
        """Remove documents by identifier, then add. Creates the index if the folder is empty."""
        raise NotImplementedError

    def ask(self, index: Any, request: Request) -> Answer:
        raise NotImplementedError

    def identifiers(self, expression: Expression) -> list[str]:
        """Of every hit, without the cost of a result object for each."""
        index = catalogue.current().keep(self._open_published)
        return [identifier for identifier, _ in self.ask(index, Request(expression, None, 0, None, {})).hits]

    @classmethod
    def _open_published(cls, opened: catalogue.Catalogue) -> Any:
        return cls.open(opened.folder / FOLDER / "index")

    @property
    def draft(self) -> Path:
        if not self._path:
            raise Published("A published index never changes. Run `tarinasto reindex`.")
        self._path.mkdir(parents=True, exist_ok=True)
        return self._path

    def update(self, index: Any, iterable: Iterable[Any], commit: bool = True) -> None:
        objects = list(iterable)
        self.write(self.draft, map(index.full_prepare, objects), [get_identifier(each) for each in objects])

    def remove(self, obj_or_string: Any, commit: bool = True) -> None:
        self.write(self.draft, (), [get_identifier(obj_or_string)])

    def clear(self, models: object = None, commit: bool = True) -> None:
        shutil.rmtree(self.draft)

    def search(self, query_string: Expression, **options: Any) -> dict[str, Any]:
        order = options.get("sort_by") or ()
        if len(order) > 1 or options.get("narrow_queries") or isinstance(query_string, str):
            raise SearchBackendError("This backend sorts by one field, and takes filters but no raw queries.")
        request = Request(
            query_string,
            (order[0].lstrip("-"), order[0].startswith("-")) if order else None,
            options.get("start_offset", 0),
            options.get("end_offset"),
            {
                name: asked.get("limit", DEFAULT_FACET_LIMIT)
                for name, asked in options.get("facets", {}).items()
            },
        )
        answer = self.ask(catalogue.current().keep(self._open_published), request)
        result = options.get("result_class") or SearchResult
        return {
            "results": [result(*identifier.split(".", 2), score) for identifier, score in answer.hits],
            "hits": answer.count,
            "facets": {"fields": answer.facets, "dates": {}, "queries": {}},
        }


class EmbeddedQuery(BaseSearchQuery):  # type: ignore[misc]
    """Turns Haystack's filters into an expression."""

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

    def _filter(self, value: Any, field: str, how: str) -> Expression:
        if isinstance(value, Matching):
            return value.expression
        field = DOCUMENT_FIELD if field == "content" else field
        role = layout(self._using)[field]
        if how == "in":
            return AnyOf(tuple(self._filter(each, field, "exact") for each in value))
        if role == "integer":
            least, most = value if how == "range" else (value, value)
            bounds = {
                "gt": (least + 1, _FAR),
                "gte": (least, _FAR),
                "lt": (-_FAR, most - 1),
                "lte": (-_FAR, most),
            }
            return Between(field, *bounds.get(how, (least, most)))
        if how not in ("content", "exact"):
            raise SearchBackendError(f"This backend has no {how!r} filter for text.")
        if role != "text":
            return Terms(field, (str(value),))
        found = tuple(words(str(value)))
        if how == "exact" and len(found) > 1:
            return Phrase(field, found, 1)
        return AllOf(tuple(Terms(field, (word,), 1) for word in found))
