from typing import Any

from haystack import indexes
from haystack.constants import DJANGO_CT, DJANGO_ID, ID
from haystack.fields import CharField, FacetCharField, FacetMultiValueField, IntegerField

from graph.models import Resource
from graph.text.languages import PORTAL_LANGUAGES
from search import facets, indexed_fields

CONTENT_TYPE = "graph.resource"


def identifier(id: str) -> str:
    return f"{CONTENT_TYPE}.{id}"


def identified(id: str, values: dict[str, Any]) -> dict[str, Any]:
    return {ID: identifier(id), DJANGO_CT: CONTENT_TYPE, DJANGO_ID: id, **values}


_FIELDS = {
    **{name: CharField(document=name == indexed_fields.TEXT, stored=False) for name in indexed_fields.SCORES},
    # Whole titles and names, each as one term.
    "whole": CharField(stored=False),
    # The binary digits of how well known the thing is, whether it has a cover, and its traits.
    "marks": CharField(stored=False),
    "kind": FacetCharField(),
    "year": IntegerField(null=True),
    **{facet.field: FacetMultiValueField(stored=False) for facet in facets.ALL.values()},
    **{f"by_{order}": CharField(indexed=False) for order in (*PORTAL_LANGUAGES, "newest", "oldest")},
    # The snapshot that wrote the document, by which a search server finds the stale ones.
    "version": FacetCharField(),
}
_Fields: Any = type(indexes.SearchIndex)("_Fields", (indexes.SearchIndex,), dict(_FIELDS))


class ResourceIndex(_Fields, indexes.Indexable):  # type: ignore[misc]
    """Documents are made from the graph in bulk, by `search.documents`, and ride on a Resource."""

    def get_model(self) -> type[Resource]:
        return Resource

    def full_prepare(self, obj: Any, **options: Any) -> dict[str, Any]:
        return dict(obj.document)

    def index_queryset(self, using: str | None = None) -> Any:
        """Haystack's `update_index` has nothing to do: `tarinasto reindex` does the work."""
        return Resource.objects.none()
