"""Turn positions in national grids, which are metres east and north, into degrees."""

import re
from functools import cache
from importlib.util import find_spec
from typing import TYPE_CHECKING

from graph.errors import BadInput
from ingest.linking.things import Point

if TYPE_CHECKING:
    from pyproj import Transformer

# The EPSG code of each grid, by its name in `link --grid`.
GRIDS = {"irish": 29903, "itm": 2157, "tm35fin": 3067}
# The Irish Grid's earlier definitions, which are read as the present one.
_OLDER_IRISH_CODES = (29900, 29902)
_WGS84 = 4326
# How far outside the grid's own area a position may be, in degrees.
MAX_OVERSHOOT = 1.0

NEEDS_PYPROJ = "grid coordinates need pyproj. Install the extra with: pip install 'tarinasto[grids]'"
_NEEDS_GRID = f"the file does not say which grid they are in. Use --grid {'|'.join(GRIDS)}"

# The Irish Grid's squares of 100 km, in five rows from the south-west corner.
_SQUARES = "VWXYZQRSTULMNOPFGHJKABCDE"
_REFERENCE = re.compile(r"([A-HJ-Z]) ?([0-9]{1,5}) ?([0-9]{1,5})")
_REFERENCE_DIGITS = 5


def has_pyproj() -> bool:
    """Return whether the optional library that converts grids is installed."""
    return find_spec("pyproj") is not None


class GridReader:
    """A converter of one file's grid positions, which notes in `problems` why it leaves any out.

    `grid` names the grid of the positions that do not state their own.
    """

    def __init__(self, grid: str | None, problems: list[str]) -> None:
        self._can_convert = has_pyproj()
        if grid and not self._can_convert:
            raise BadInput(NEEDS_PYPROJ)
        self.code = GRIDS[grid] if grid else None
        self._problems = problems
        self._causes: set[str] = set()

    def point(self, easting: str, northing: str, code: int | None = None) -> Point | None:
        """Return the point at these metres in the grid with the EPSG `code`, or else in the file's grid."""
        code = code or self.code
        if not code:
            self._leave_out(_NEEDS_GRID)
        elif code not in (*GRIDS.values(), *_OLDER_IRISH_CODES):
            self._leave_out(f"EPSG:{code} is not a grid that can be read")
        elif not self._can_convert:
            self._leave_out(NEEDS_PYPROJ)
        elif point := _to_degrees(easting, northing, code):
            return point
        else:
            self._leave_out(f"they are not an easting and a northing within the area of EPSG:{code}")
        return None

    def reference(self, text: str) -> Point | None:
        """Return the middle of the square that an Irish Grid reference, such as "O 159 346", names."""
        found = _REFERENCE.fullmatch(text.strip().upper())
        digits = found[2] + found[3] if found else ""
        if not found or len(digits) % 2:
            self._leave_out("they are not Irish Grid references, such as O 159 346")
            return None
        half = len(digits) // 2
        row, column = divmod(_SQUARES.index(found[1]), 5)
        easting, northing = (
            (square * 10**half + int(part) + 0.5) * 10 ** (_REFERENCE_DIGITS - half)
            for square, part in ((column, digits[:half]), (row, digits[half:]))
        )
        return self.point(str(easting), str(northing), GRIDS["irish"])

    def _leave_out(self, cause: str) -> None:
        if cause not in self._causes:
            self._causes.add(cause)
            self._problems.append(f"Some positions were left out: {cause}.")


@cache
def _transformer(code: int) -> tuple["Transformer", tuple[float, float, float, float]]:
    """Return the grid's conversion to degrees, and the west, south, east and north edges of its area."""
    from pyproj import CRS, Transformer

    grid = CRS.from_epsg(GRIDS["irish"] if code in _OLDER_IRISH_CODES else code)
    assert grid.area_of_use
    return Transformer.from_crs(grid, _WGS84, always_xy=True), grid.area_of_use.bounds


def _to_degrees(easting: str, northing: str, code: int) -> Point | None:
    try:
        x, y = (float(text.replace(",", ".")) for text in (easting, northing))
    except ValueError:
        return None
    transformer, (west, south, east, north) = _transformer(code)
    longitude, latitude = transformer.transform(x, y)
    is_inside = (
        west - MAX_OVERSHOOT <= longitude <= east + MAX_OVERSHOOT
        and south - MAX_OVERSHOOT <= latitude <= north + MAX_OVERSHOOT
    )
    # Zero and zero is what exports write for "unknown".
    return (round(latitude, 5), round(longitude, 5)) if is_inside and (x or y) else None
