"""The schema of the search index. Haystack finds this module by its name."""

from typing import Any

from haystack import indexes
from haystack.constants import DJANGO_CT, DJANGO_ID, ID
from haystack.fields import CharField, FacetCharField, FacetMultiValueField, IntegerField

from graph.models import Resource
from graph.text.languages import PORTAL_LANGUAGES
from search import facets, indexed_fields

CONTENT_TYPE = "graph.resource"


def haystack_id(id: str) -> str:
    """Return Haystack's identifier for the document of the thing with this ID."""
    return f"{CONTENT_TYPE}.{id}"


def with_haystack_keys(id: str, values: dict[str, Any]) -> dict[str, Any]:
    """Return a thing's document, with the keys by which Haystack identifies it."""
    return {ID: haystack_id(id), DJANGO_CT: CONTENT_TYPE, DJANGO_ID: id, **values}


_FIELDS = {
    **{name: CharField(document=name == indexed_fields.TEXT, stored=False) for name in indexed_fields.SCORES},
    # Whole titles and names, each as one term, and a term for each author: see `search.whole_names`.
    "whole": CharField(stored=False),
    # Words that stand for flags: the thing's standing, having a cover, and its traits.
    "marks": CharField(stored=False),
    "kind": FacetCharField(),
    "year": IntegerField(null=True),
    **{facet.field: FacetMultiValueField(stored=False) for facet in facets.ALL.values()},
    **{f"by_{order}": CharField(indexed=False) for order in (*PORTAL_LANGUAGES, "newest", "oldest")},
    # The snapshot that wrote the document, by which a search server finds the stale ones.
    "version": FacetCharField(),
}
# Haystack collects an index's fields from a class body, so the class is made by calling its metaclass.
_Fields: Any = type(indexes.SearchIndex)("_Fields", (indexes.SearchIndex,), dict(_FIELDS))


class ResourceIndex(_Fields, indexes.Indexable):  # type: ignore[misc]
    """The one Haystack index, which holds things of every kind.

    Haystack expects model instances. `search.documents` makes the documents from the graph in bulk, and
    each is passed in as the `document` attribute of an unsaved Resource.
    """

    def get_model(self) -> type[Resource]:
        return Resource

    def full_prepare(self, obj: Any, **options: Any) -> dict[str, Any]:
        return dict(obj.document)

    def index_queryset(self, using: str | None = None) -> Any:
        """Return no rows, so that Haystack's `update_index` does nothing. `reindex` does the work."""
        return Resource.objects.none()
