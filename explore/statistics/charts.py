"""Figures as SVG. Widths are percentages, so that a chart fits any screen and its text keeps its size."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator

from explore.statistics.figures import Figure, Grid, decade_label, formatted

TOP, PLOT_HEIGHT, FOOT = 26, 240, 30
BAR_HEIGHT = 38
GRID_HEIGHT = 440
MAX_TICKS = 10
# The table has the earlier ones. One ancient book would squeeze all the rest into a corner.
MAX_DECADES = 25
SHADES = 5


def chart(figure: Figure, label: str) -> SafeString:
    """Empty if there is nothing to draw."""
    if figure.grid:
        parts, height = list(_grid(figure.grid)), GRID_HEIGHT + FOOT
    elif figure.bars:
        parts, height = list(_bars(figure)), BAR_HEIGHT * len(figure.bars) + FOOT
    elif any(line.points for line in figure.lines):
        parts, height = list(_lines(figure)), TOP + PLOT_HEIGHT + FOOT
    else:
        return SafeString()
    markup = '<svg class="chart" width="100%" height="{}" role="img" aria-label="{}">{}</svg>'
    return format_html(markup, height, label, mark_safe("".join(parts)))


def ticks(highest: float) -> list[float]:
    """Round numbers from zero to at least `highest`."""
    rough = max(highest / 5, 1)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough)
    return [step * count for count in range(max(math.ceil(highest / step), 1) + 1)]


def _text(x: float, y: float, words: object, kind: str, shift: int = 0) -> str:
    markup = '<text class="{}" x="{}%" y="{}" dx="{}">{}</text>'
    return format_html(markup, kind, f"{x:.2f}", f"{y:.1f}", shift, words)


def _rule(kind: str, start: tuple[float, float], end: tuple[float, float]) -> str:
    (x1, y1), (x2, y2) = start, end
    return f'<line class="{kind}" x1="{x1:.2f}%" y1="{y1:.1f}" x2="{x2:.2f}%" y2="{y2:.1f}"/>'


def _lines(figure: Figure) -> Iterator[str]:
    decades = {decade for line in figure.lines for decade, _ in line.points}
    last = max(decades)
    first = min(decade for decade in decades if decade > last - 10 * MAX_DECADES)
    drawn = [[point for point in line.points if point[0] >= first] for line in figure.lines]
    levels = ticks(max(value for points in drawn for _, value in points))

    def at(decade: int, value: float) -> tuple[float, float]:
        across = (decade - first) / (last - first) if last > first else 0.5
        return 3 + 93 * across, TOP + PLOT_HEIGHT * (1 - value / levels[-1])

    yield _text(0, 12, figure.unit, "unit", -36)
    for level in levels:
        y = at(first, level)[1]
        yield _rule("rule" if level else "axis", (0, y), (100, y))
        yield _text(0, y + 4, formatted(level), "level", -6)
    stride = 10 * math.ceil((last - first + 10) / 10 / MAX_TICKS)
    for count, decade in enumerate(range(last, first - 1, -stride)):
        yield _text(at(decade, 0)[0], TOP + PLOT_HEIGHT + 20, decade, "date minor" if count % 2 else "date")
    for place, (line, points) in enumerate(zip(figure.lines, drawn, strict=True)):
        yield f'<g class="series-{place}">'
        # A gap in the data is a gap in the line.
        yield from (_rule("trace", at(*a), at(*b)) for a, b in pairwise(points) if b[0] - a[0] == 10)
        for decade, value in points:
            x, y = at(decade, value)
            amount = formatted(value, int(figure.unit == "%"))
            tip = f"{line.label}, {decade_label(decade)}: {amount} {figure.unit}"
            markup = '<circle cx="{}%" cy="{}" r="3.5"><title>{}</title></circle>'
            yield format_html(markup, f"{x:.2f}", f"{y:.1f}", tip)
        yield "</g>"


def _bars(figure: Figure) -> Iterator[str]:
    scale, bottom = 88 / max(bar.value for bar in figure.bars), BAR_HEIGHT * len(figure.bars)
    for place, bar in enumerate(figure.bars):
        y, width = place * BAR_HEIGHT, bar.value * scale
        kind = "bar" if bar.is_firm else "bar doubtful"
        yield _text(0, y + 14, Truncator(bar.label.text).chars(38), "name")
        yield f'<rect class="{kind}" y="{y + 19}" width="{width:.2f}%" height="12" rx="2"/>'
        yield _rule("axis", (scale, y + 17), (scale, y + 33))
        yield _text(width, y + 30, formatted(bar.value, 1), "name", 6)
    yield _text(scale, bottom + 14, 1, "date")


def _grid(grid: Grid) -> Iterator[str]:
    size = len(grid.years)
    highest = max(value for y, row in enumerate(grid.values) for x, value in enumerate(row) if x != y)
    # One path for each shade: ten thousand elements would be slow to send and to draw.
    squares = defaultdict(list)
    for y, row in enumerate(grid.values):
        for x, value in enumerate(row):
            if x != y and value > 0:
                squares[math.ceil(SHADES * value / highest - 1e-9)].append(f"M{x} {y}h1v1h-1z")
    yield f'<svg viewBox="0 0 {size} {size}" height="{GRID_HEIGHT}" preserveAspectRatio="none">'
    yield f'<rect class="ground" width="{size}" height="{size}"/>'
    yield from (
        f'<path class="shade-{shade}" d="{"".join(path)}"/>' for shade, path in squares.items() if shade
    )
    yield f'<path class="diagonal" d="M0 0L{size} {size}"/></svg>'
    for count, place in enumerate(range(0, size, math.ceil(size / MAX_TICKS))):
        share, year = (place + 0.5) / size, grid.years[place]
        yield _text(100 * share, GRID_HEIGHT + 20, year, "date minor" if count % 2 else "date")
        yield _text(0, GRID_HEIGHT * share + 4, year, "level", -6)
