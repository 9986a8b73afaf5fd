import json
import math
from typing import Any

from django.conf import settings
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from explore.maps import clusters, places
from explore.maps.places import MAPS, Places
from explore.search_filters import asked_subset, panel
from explore.statistics.figures import having
from graph.access.localized import LocalizedCatalogue
from graph.kinds import Kind
from search import traits
from web.pagination import Link, pager
from web.views import localized_catalogue

PAGE_SIZE = 60


def canvas(localized: LocalizedCatalogue, found: Places, url: str) -> dict[str, Any]:
    """For explore/_map.html. Empty if no place has coordinates."""
    if not (bounds := clusters.bounds(localized, found.numbers)):
        return {}
    return {
        "bounds": json.dumps(bounds),
        "markers": url,
        "most_zoom": clusters.MAX_ZOOM,
        "tiles": settings.TILE_URL,
        "credit": settings.TILE_CREDIT,
    }


@require_safe
def map_page(request: HttpRequest, name: str = next(iter(MAPS))) -> HttpResponse:
    if name not in MAPS:
        raise Http404
    title, kind, facet = MAPS[name]
    subset = asked_subset(request, kind)
    localized, selection, found = subset.localized, subset.selection, places.of_subset(subset, facet)
    page = Paginator(range(len(found.numbers)), PAGE_SIZE).get_page(request.GET.get("page"))
    listed, located = list(page), places.is_located(localized, found.numbers)
    query = selection.url if selection.text or selection.is_narrowed else ""
    counted = _("works counted") if kind is Kind.WORK else _("people counted")
    context = {
        "title": title,
        "kind": kind,
        # The facets of works mean nothing for people.
        "tabs": [
            Link(each.title, reverse("map", args=[key]) + query * (each.kind is kind), key == name)
            for key, each in MAPS.items()
        ],
        "map": canvas(localized, found, reverse("map-markers", args=[name]) + selection.url),
        "basis": having(subset, traits.of_facet(facet), counted=counted)[1],
        "place_count": len(found.numbers),
        "unlocated": int((~located).sum()),
        "places": [
            (ref, int(found.counts[at]), found.url(ref), located[at])
            for at, ref in zip(listed, localized.listed(found.numbers[listed]), strict=True)
        ],
        "pager": pager(page, selection.parameters),
    }
    return render(request, "explore/map.html", panel(request, subset) | context)


def _markers(request: HttpRequest, localized: LocalizedCatalogue, found: Places) -> HttpResponse:
    try:
        zoom = int(request.GET.get("zoom", "0"))
        box = [float(each) for each in request.GET.get("box", "-180,-90,180,90").split(",")]
    except ValueError:
        zoom, box = 0, []
    if not (len(box) == 4 and all(map(math.isfinite, box)) and 0 <= zoom <= clusters.MAX_ZOOM):
        detail = f"zoom must be from 0 to {clusters.MAX_ZOOM}, and box west,south,east,north in degrees."
        return JsonResponse({"detail": detail}, status=400)
    view = clusters.View(zoom, *(min(max(each, -180), 180) for each in box))
    return JsonResponse({"markers": clusters.markers(localized, found, view)})


@require_safe
def map_markers(request: HttpRequest, name: str) -> HttpResponse:
    if name not in MAPS:
        raise Http404
    subset = asked_subset(request, MAPS[name].kind)
    return _markers(request, subset.localized, places.of_subset(subset, MAPS[name].facet))


@require_safe
def own_markers(request: HttpRequest, id: str) -> HttpResponse:
    localized = localized_catalogue()
    if not (entry := localized.find(id)):
        raise Http404
    return _markers(request, localized, places.around(localized, entry))
