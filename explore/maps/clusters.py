"""Clusters the places in view into markers whose labels do not overlap.

This is done on the server, so that a browser never has to fetch all the places.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explore.index import load_facts
from explore.maps.places import Places, is_located
from graph.access.localized import LocalizedCatalogue

MAX_ZOOM = 12
# The room that a marker takes, in pixels. explore.css keeps labels within it.
MARKER_WIDTH = 132
MARKER_HEIGHT = 34
MAX_MARKERS = 400
MAX_NAMED_PLACES = 20
MAX_PLACES_FITTED_WHOLE = 20
# The share of the works that may be out of view beyond each edge when a map opens.
OUTLYING_SHARE = 0.05
_TILE_PIXELS = 256
_MERCATOR_LIMIT = 85.05


@dataclass(frozen=True)
class Viewport:
    """The zoom level of a map in the browser, and its edges in degrees."""

    zoom: int
    west: float
    south: float
    east: float
    north: float


def bounds(localized: LocalizedCatalogue, numbers: NDArray[np.int32]) -> list[list[float]]:
    """Return the south-west and north-east corners around the places, or [] if none has coordinates."""
    rows = load_facts(localized.catalogue)[numbers[is_located(localized, numbers)]]
    if not len(rows):
        return []
    latitudes, longitudes = rows["latitude"], rows["longitude"]
    corners = [(latitudes.min(), longitudes.min()), (latitudes.max(), longitudes.max())]
    return [[round(float(degrees), 4) for degrees in corner] for corner in corners]


def opening_bounds(localized: LocalizedCatalogue, places: Places) -> list[list[float]]:
    """Return the corners of the view that a map opens at: around most of its works, or all of a few places.

    Otherwise one book about the Antarctic would shrink everything else into a few markers.
    """
    located = is_located(localized, places.numbers)
    numbers, counts = places.numbers[located], places.counts[located]
    if len(numbers) <= MAX_PLACES_FITTED_WHOLE or not counts.any():
        return bounds(localized, numbers)
    rows = load_facts(localized.catalogue)[numbers]
    is_central = np.ones(len(numbers), bool)
    for degrees in (rows["latitude"], rows["longitude"]):
        low, high = np.quantile(np.repeat(degrees, counts), [OUTLYING_SHARE, 1 - OUTLYING_SHARE])
        is_central &= (degrees >= low) & (degrees <= high)
    return bounds(localized, numbers[is_central])


def _pixels(latitudes: Any, longitudes: Any, zoom: int) -> tuple[Any, Any]:
    """Project degrees to x and y in Web Mercator, with y growing northwards."""
    size = _TILE_PIXELS * 2**zoom
    angles = np.radians(np.clip(np.asarray(latitudes, float), -_MERCATOR_LIMIT, _MERCATOR_LIMIT))
    return size * np.asarray(longitudes, float) / 360, size * np.arcsinh(np.tan(angles)) / (2 * np.pi)


def markers(localized: LocalizedCatalogue, places: Places, viewport: Viewport) -> list[dict[str, Any]]:
    """Return the markers that are in view, as the JSON that explore-map.js draws."""
    rows = load_facts(localized.catalogue)[places.numbers]
    x, y = _pixels(rows["latitude"], rows["longitude"], viewport.zoom)
    clusters = _cluster(x, y, viewport)
    named = [_members_to_name(cluster, x, y, viewport.zoom) for cluster in clusters]
    named_numbers = (number for members in named for number in places.numbers[members])
    refs = {ref.thing.number: ref for ref in localized.refs_by_number(named_numbers)}

    def describe(position: int) -> dict[str, Any]:
        ref = refs[int(places.numbers[position])]
        return {"name": ref.label, "count": int(places.counts[position]), "url": places.url(ref)}

    return [
        {
            "at": bounds(localized, places.numbers[cluster[:1]])[0],
            "size": len(cluster),
            "bounds": bounds(localized, places.numbers[cluster]),
            "places": [describe(position) for position in members.tolist()],
        }
        for cluster, members in zip(clusters, named, strict=True)
    ]


def _cluster(x: Any, y: Any, viewport: Viewport) -> list[NDArray[np.intp]]:
    """Group the points in view: the first one that is left takes all that its label would cover."""
    (left, right), (bottom, top) = _pixels(
        [viewport.south, viewport.north], [viewport.west, viewport.east], viewport.zoom
    )
    # NaN fails every comparison, which leaves out the places with no coordinates.
    remaining = np.flatnonzero((x >= left) & (x <= right) & (y >= bottom) & (y <= top))
    clusters: list[NDArray[np.intp]] = []
    while len(remaining) and len(clusters) < MAX_MARKERS:
        first = remaining[0]
        is_covered = (abs(x[remaining] - x[first]) < MARKER_WIDTH) & (
            abs(y[remaining] - y[first]) < MARKER_HEIGHT
        )
        clusters.append(remaining[is_covered])
        remaining = remaining[~is_covered]
    return clusters


def _members_to_name(cluster: NDArray[np.intp], x: Any, y: Any, zoom: int) -> NDArray[np.intp]:
    """Return only the first member if zooming in would split the cluster, and else all that a popup lists."""
    magnification = 2 ** (MAX_ZOOM - zoom)
    can_split = magnification > 1 and (
        np.ptp(x[cluster]) * magnification >= MARKER_WIDTH
        or np.ptp(y[cluster]) * magnification >= MARKER_HEIGHT
    )
    return cluster[:1] if can_split else cluster[:MAX_NAMED_PLACES]
