"""Gathering the places in view into markers whose labels do not overlap. A browser never gets them all."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explore.index import facts
from explore.maps.places import Places, is_located
from graph.access.localized import LocalizedCatalogue

MAX_ZOOM = 12
# The room that a marker takes, in pixels. explore.css keeps labels within it.
WIDTH, HEIGHT = 132, 34
MAX_MARKERS = 400
MAX_NAMED = 20
_TILE = 256
_MERCATOR_LIMIT = 85.05


@dataclass(frozen=True)
class View:
    zoom: int
    west: float
    south: float
    east: float
    north: float


def bounds(localized: LocalizedCatalogue, numbers: NDArray[np.int32]) -> list[list[float]]:
    """South-west and north-east; empty if none has coordinates."""
    rows = facts(localized.catalogue)[numbers[is_located(localized, numbers)]]
    ends = (np.min, np.max) if len(rows) else ()
    return [[round(float(end(rows[name])), 4) for name in ("latitude", "longitude")] for end in ends]


def _pixels(latitudes: Any, longitudes: Any, zoom: int) -> tuple[Any, Any]:
    size = _TILE * 2**zoom
    angles = np.radians(np.clip(np.asarray(latitudes, float), -_MERCATOR_LIMIT, _MERCATOR_LIMIT))
    return size * np.asarray(longitudes, float) / 360, size * np.arcsinh(np.tan(angles)) / (2 * np.pi)


def markers(localized: LocalizedCatalogue, places: Places, view: View) -> list[dict[str, Any]]:
    """The weightiest place that is left takes all that its label would cover."""
    rows = facts(localized.catalogue)[places.numbers]
    x, y = _pixels(rows["latitude"], rows["longitude"], view.zoom)
    (left, right), (low, high) = _pixels([view.south, view.north], [view.west, view.east], view.zoom)
    # NaN fails every comparison, which leaves out the places with no coordinates.
    free = np.flatnonzero((x >= left) & (x <= right) & (y >= low) & (y <= high))
    groups: list[NDArray[np.intp]] = []
    while len(free) and len(groups) < MAX_MARKERS:
        is_near = (abs(x[free] - x[free[0]]) < WIDTH) & (abs(y[free] - y[free[0]]) < HEIGHT)
        groups.append(free[is_near])
        free = free[~is_near]

    def named(group: NDArray[np.intp]) -> NDArray[np.intp]:
        """All the members only where zooming in would not part them."""
        growth = 2 ** (MAX_ZOOM - view.zoom)
        parts = growth > 1 and (np.ptp(x[group]) * growth >= WIDTH or np.ptp(y[group]) * growth >= HEIGHT)
        return group[: 1 if parts else MAX_NAMED]

    names = [named(group) for group in groups]
    refs = {
        ref.thing.number: ref for ref in localized.listed(n for each in names for n in places.numbers[each])
    }
    return [
        {
            "at": bounds(localized, places.numbers[group[:1]])[0],
            "size": len(group),
            "bounds": bounds(localized, places.numbers[group]),
            "places": [
                {"name": refs[number].label, "count": count, "url": places.url(refs[number])}
                for number, count in zip(
                    places.numbers[some].tolist(), places.counts[some].tolist(), strict=True
                )
            ],
        }
        for group, some in zip(groups, names, strict=True)
    ]
