"""The search words and facets by which a reader narrows a map or a statistic."""

from typing import Any

from django.http import HttpRequest

from explore.subsets import Subset
from graph.kinds import Kind
from search.searcher import Searcher
from search.selection import Selection
from search.views import facet_panel_context
from web.views import localized_catalogue


def requested_subset(request: HttpRequest, kind: Kind) -> Subset:
    """Return the works, or the people, that the search in the request's query string finds."""
    parameters = request.GET.copy()
    parameters["kind"] = kind.key
    searcher = Searcher(localized_catalogue())
    return Subset(searcher, searcher.normalise(Selection.from_query(parameters)))


def filter_context(request: HttpRequest, subset: Subset) -> dict[str, Any]:
    """Return the context of explore/narrowed.html: the facet panel, and the filters that are in use."""
    return facet_panel_context(request, subset.answer, subset.count) | {
        "search_url": subset.url(),
        "is_filtered": subset.is_filtered,
    }
