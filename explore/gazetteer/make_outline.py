"""Makes static/maps/land.json from Natural Earth's coastlines. docs/open-data.md says how to run it."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

OUTLINE_FILE = Path(__file__).parents[2] / "static" / "maps" / "land.json"
CREDIT = "Made with Natural Earth (public domain), from world-atlas, by explore/gazetteer/make_outline.py"
STEPS_PER_DEGREE = 25


def _rings(topology: dict[str, Any]) -> Iterator[NDArray[np.float64]]:
    """Yield the longitudes and latitudes along each coast in a TopoJSON file."""
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    for geometry in topology["objects"]["land"]["geometries"]:
        for polygon in geometry["arcs"]:
            for indexes in polygon:
                ring = np.concatenate(
                    [arcs[index] if index >= 0 else arcs[~index][::-1] for index in indexes]
                )
                # On a flat map, a coast that crosses the 180th meridian must not jump to the other edge.
                ring[:, 0] = np.unwrap(ring[:, 0], period=360)
                ring[:, 0] -= 360 * np.round(ring[:, 0].mean() / 360)
                goes_round_the_pole = abs(ring[0, 0] - ring[-1, 0]) > 180
                yield (
                    np.vstack([ring, (ring[-1, 0], -90), (ring[0, 0], -90)]) if goes_round_the_pole else ring
                )


def main(source: Path) -> None:
    """Write each ring as a flat list of steps east and north, the first of them from 0° 0°."""
    rings = []
    for ring in _rings(json.loads(source.read_bytes())):
        steps = np.diff(np.round(ring * STEPS_PER_DEGREE).astype(int), axis=0, prepend=0)
        steps = steps[steps.any(axis=1)]
        if len(steps) > 3 and ring[:, 1].max() > -85:
            rings.append(steps.ravel().tolist())
    outline = {"credit": CREDIT, "stepsPerDegree": STEPS_PER_DEGREE, "rings": rings}
    OUTLINE_FILE.write_text(json.dumps(outline, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: python -m explore.gazetteer.make_outline land-50m.json")
    main(Path(sys.argv[1]))
