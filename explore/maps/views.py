"""The map pages, and the JSON from which their markers are drawn."""

import math

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from explore.maps import clusters
from explore.maps.places import MAPS, Places, filled_maps, places_of_entry, places_of_subset
from explore.maps.widget import map_options
from explore.search_filters import filter_context, requested_subset
from explore.statistics.figures import require_data
from graph import catalogue
from graph.access.localized import LocalizedCatalogue
from graph.kinds import Kind
from search import traits
from web.pagination import Link, pager
from web.views import localized_catalogue

PAGE_SIZE = 60


@require_safe
def map_page(request: HttpRequest, name: str = "") -> HttpResponse:
    """Show one of the large maps for the search in the query string, with a list of its places.

    With no name, show the first map that has anything on it.
    """
    filled = catalogue.current().cached(filled_maps)
    name = name or next(iter(filled or MAPS))
    if name not in MAPS:
        raise Http404
    title, kind, facet = MAPS[name]
    subset = requested_subset(request, kind)
    localized, selection = subset.localized, subset.selection
    places = places_of_subset(subset, facet)
    page = Paginator(range(len(places)), PAGE_SIZE).get_page(request.GET.get("page"))
    counted = _("works counted") if kind is Kind.WORK else _("people counted")
    _mask, basis = require_data(subset, traits.of_facet(facet), counted=counted)
    tabs = []
    for key, other in MAPS.items():
        if key != name and key not in filled:
            continue
        # The facets of works mean nothing for people, and the other way round.
        query = selection.url if subset.is_filtered and other.kind is kind else ""
        tabs.append(Link(other.title, reverse("map", args=[key]) + query, key == name))
    context = {
        "title": title,
        "kind": kind,
        "tabs": tabs,
        "map": map_options(localized, places, reverse("map-markers", args=[name]) + selection.url),
        "basis": basis,
        "place_count": len(places),
        "unlocated_count": places.count_unlocated(localized),
        "places": places.describe(localized, list(page)),
        "pager": pager(page, selection.parameters),
    }
    return render(request, "explore/map.html", filter_context(request, subset) | context)


def _markers_response(request: HttpRequest, localized: LocalizedCatalogue, places: Places) -> HttpResponse:
    try:
        zoom = int(request.GET.get("zoom", "0"))
        box = [float(degrees) for degrees in request.GET.get("box", "-180,-90,180,90").split(",")]
    except ValueError:
        zoom, box = 0, []
    if not (len(box) == 4 and all(map(math.isfinite, box)) and 0 <= zoom <= clusters.MAX_ZOOM):
        detail = f"zoom must be from 0 to {clusters.MAX_ZOOM}, and box west,south,east,north in degrees."
        return JsonResponse({"detail": detail}, status=400)
    viewport = clusters.Viewport(zoom, *(min(max(degrees, -180), 180) for degrees in box))
    return JsonResponse({"markers": clusters.markers(localized, places, viewport)})


@require_safe
def map_markers(request: HttpRequest, name: str) -> HttpResponse:
    """Return the markers of a large map, for the `zoom` and `box` in the query string."""
    if name not in MAPS:
        raise Http404
    subset = requested_subset(request, MAPS[name].kind)
    return _markers_response(request, subset.localized, places_of_subset(subset, MAPS[name].facet))


@require_safe
def small_map_markers(request: HttpRequest, id: str) -> HttpResponse:
    """Return the markers of the small map on the page of a work, a person or a place."""
    localized = localized_catalogue()
    if not (entry := localized.find(id)):
        raise Http404
    return _markers_response(request, localized, places_of_entry(localized, entry))
