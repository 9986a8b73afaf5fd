"""What the pages of maps and statistics share with search: the selection, and its panel."""

from typing import Any

from django.http import HttpRequest

from explore.subsets import Subset
from graph.kinds import Kind
from search.searcher import Searcher
from search.selection import Selection
from search.views import narrowing
from web.views import localized_catalogue


def asked_subset(request: HttpRequest, kind: Kind) -> Subset:
    given = request.GET.copy()
    given["kind"] = kind.key
    searcher = Searcher(localized_catalogue())
    return Subset(searcher, searcher.normalise(Selection.from_query(given)))


def panel(request: HttpRequest, subset: Subset) -> dict[str, Any]:
    return narrowing(request, subset.searcher, subset.selection, subset.count) | {"search_url": subset.url()}
