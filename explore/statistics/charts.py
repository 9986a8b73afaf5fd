"""The geometry of the charts, which the templates in explore/charts/ draw as SVG.

Horizontal positions are percentages, so that a chart fits any screen and its text keeps its size. Vertical
ones are pixels. Both are handed over as strings, since a template would write a float with the decimal
comma of the reader's language.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from django.utils.text import Truncator

from explore.statistics.figures import Figure, Grid, decade_label, format_number

TOP_MARGIN = 26
BOTTOM_MARGIN = 30
PLOT_HEIGHT = 240
BAR_HEIGHT = 38
GRID_HEIGHT = 440
# The percentages of the width at which the first decade stands, and that the decades and the bars span.
PLOT_LEFT = 3
PLOT_WIDTH = 93
LONGEST_BAR = 80
MAX_BAR_LABEL_LENGTH = 38
MAX_TICKS = 10
# The table has the earlier ones. One ancient book would squeeze all the rest into a corner.
MAX_DECADES = 25
SHADES = 5


@dataclass
class Label:
    """A year under a chart, or beside a heat map. A narrow screen hides the minor ones."""

    text: str
    x: str
    y: str
    is_minor: bool = False


@dataclass
class Level:
    """A horizontal rule of a line chart, with its value. The one at zero is the axis."""

    text: str
    y: str
    text_y: str
    is_axis: bool


@dataclass
class Point:
    """A value on a line, with the tooltip that spells it out."""

    x: str
    y: str
    tooltip: str


@dataclass
class Series:
    """The points of one line, and the pairs of them that are joined."""

    points: list[Point]
    segments: list[tuple[Point, Point]]


@dataclass
class LineChart:
    """Values by decade, with one line for each series."""

    template: ClassVar[str] = "explore/charts/lines.html"
    height: int
    levels: list[Level]
    decades: list[Label]
    series: list[Series]


@dataclass
class PlacedBar:
    """One bar, with its name above it and its value at its end."""

    name: str
    value: str
    width: str
    y: str
    name_y: str
    value_y: str
    mark_top: str
    mark_bottom: str
    is_significant: bool


@dataclass
class BarChart:
    """Counts or ratios as horizontal bars. Ratios are crossed by a mark."""

    template: ClassVar[str] = "explore/charts/bars.html"
    height: int
    bars: list[PlacedBar]
    mark_x: str = ""
    mark_label_y: str = ""


@dataclass
class HeatMap:
    """A square of years against years, in which the pairs that are more alike are darker."""

    template: ClassVar[str] = "explore/charts/heat_map.html"
    height: int
    square_height: int
    # The number of years along each side.
    size: int
    # For each shade, the SVG path of all its cells.
    paths: list[tuple[int, str]]
    # For each year that is named, its label under the square and its label on the left.
    labels: list[tuple[Label, Label]]


def lay_out_chart(figure: Figure) -> LineChart | BarChart | HeatMap | None:
    """Return the figure's chart, ready for its `template`, or None if there is nothing to draw."""
    if figure.grid:
        return _heat_map(figure.grid)
    if figure.bars:
        return _bar_chart(figure)
    return _line_chart(figure) if figure.has_chart else None


def _x(percent: float) -> str:
    return f"{percent:.2f}%"


def _y(pixels: float) -> str:
    return f"{pixels:.1f}"


def _ticks(highest: float) -> list[float]:
    """Return evenly spaced round numbers from zero to at least `highest`."""
    rough_step = max(highest / 5, 1)
    power = 10 ** math.floor(math.log10(rough_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough_step)
    step_count = max(math.ceil(highest / step), 1)
    return [step * count for count in range(step_count + 1)]


def _line_chart(figure: Figure) -> LineChart:
    decades = {decade for line in figure.lines for decade, _ in line.points}
    last = max(decades)
    first = min(decade for decade in decades if decade > last - 10 * MAX_DECADES)
    ticks = _ticks(max(value for line in figure.lines for decade, value in line.points if decade >= first))
    decimals = 1 if figure.unit == "%" else 0

    def x_of(decade: int) -> float:
        fraction = (decade - first) / (last - first) if last > first else 0.5
        return PLOT_LEFT + PLOT_WIDTH * fraction

    def y_of(value: float) -> float:
        return TOP_MARGIN + PLOT_HEIGHT * (1 - value / ticks[-1])

    series = []
    for line in figure.lines:
        points = {}
        for decade, value in line.points:
            if decade >= first:
                tooltip = (
                    f"{line.label}, {decade_label(decade)}: {format_number(value, decimals)} {figure.unit}"
                )
                points[decade] = Point(_x(x_of(decade)), _y(y_of(value)), tooltip)
        # A gap in the data is a gap in the line.
        segments = [(points[start], points[end]) for start, end in pairwise(points) if end - start == 10]
        series.append(Series(list(points.values()), segments))

    stride = 10 * math.ceil((last - first + 10) / 10 / MAX_TICKS)
    label_y = _y(TOP_MARGIN + PLOT_HEIGHT + 20)
    return LineChart(
        height=TOP_MARGIN + PLOT_HEIGHT + BOTTOM_MARGIN,
        levels=[
            Level(format_number(tick), _y(y_of(tick)), _y(y_of(tick) + 4), is_axis=tick == 0)
            for tick in ticks
        ],
        decades=[
            Label(str(decade), _x(x_of(decade)), label_y, is_minor=count % 2 == 1)
            for count, decade in enumerate(range(last, first - 1, -stride))
        ],
        series=series,
    )


def _bar_chart(figure: Figure) -> BarChart:
    width_of_one = LONGEST_BAR / max(bar.value for bar in figure.bars)
    bottom = BAR_HEIGHT * len(figure.bars)
    bars = [
        PlacedBar(
            name=Truncator(bar.label.text).chars(MAX_BAR_LABEL_LENGTH),
            value=format_number(bar.value, 1 if figure.bar_mark else 0),
            width=_x(bar.value * width_of_one),
            name_y=_y(top + 14),
            y=str(top + 19),
            value_y=_y(top + 30),
            mark_top=_y(top + 17),
            mark_bottom=_y(top + 33),
            is_significant=bar.is_significant,
        )
        for top, bar in zip(range(0, bottom, BAR_HEIGHT), figure.bars, strict=True)
    ]
    if not figure.bar_mark:
        return BarChart(bottom, bars)
    return BarChart(bottom + BOTTOM_MARGIN, bars, _x(figure.bar_mark * width_of_one), _y(bottom + 14))


def _heat_map(grid: Grid) -> HeatMap:
    size = len(grid.years)
    highest = max(value for y, row in enumerate(grid.values) for x, value in enumerate(row) if x != y)
    # One path for each shade: ten thousand elements would be slow to send and to draw.
    cells = defaultdict(list)
    for y, row in enumerate(grid.values):
        for x, value in enumerate(row):
            if x != y and value > 0:
                shade = math.ceil(SHADES * value / highest - 1e-9)
                cells[shade].append(f"M{x} {y}h1v1h-1z")
    paths = [(shade, "".join(outlines)) for shade, outlines in cells.items() if shade]

    labels = []
    for count, index in enumerate(range(0, size, math.ceil(size / MAX_TICKS))):
        year = str(grid.years[index])
        fraction = (index + 0.5) / size
        below = Label(year, _x(100 * fraction), _y(GRID_HEIGHT + 20), is_minor=count % 2 == 1)
        beside = Label(year, _x(0), _y(GRID_HEIGHT * fraction + 4))
        labels.append((below, beside))
    return HeatMap(GRID_HEIGHT + BOTTOM_MARGIN, GRID_HEIGHT, size, paths, labels)
