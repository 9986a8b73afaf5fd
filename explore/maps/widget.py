"""The settings that a page hands to the map in the browser."""

import json
from typing import Any

from django.conf import settings

from explore.index import load_facts
from explore.maps import clusters
from explore.maps.places import Places
from graph.access.localized import LocalizedCatalogue


def map_options(localized: LocalizedCatalogue, places: Places, markers_url: str) -> dict[str, Any]:
    """Return the `map` that explore/_map.html needs, which is empty if no place has coordinates."""
    bounds = clusters.opening_bounds(localized, places)
    if not bounds:
        return {}
    return {
        "bounds": json.dumps(bounds),
        "markers_url": markers_url,
        "max_zoom": clusters.MAX_ZOOM,
        "credits_gazetteer": load_facts(localized.catalogue)["is_from_gazetteer"][places.numbers].any(),
        "tile_url": settings.TILE_URL,
        "tile_credit": settings.TILE_CREDIT,
    }
