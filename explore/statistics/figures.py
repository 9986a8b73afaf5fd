"""A statistic as data. The chart, the table and the CSV file all show the same object."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.formats import get_format, number_format
from django.utils.translation import gettext as _

from explore.spreadsheets import Value
from explore.subsets import Mask, Subset, has, lacks
from graph.rdf.terms import Text
from search import traits

# What a work needs to be counted as new in its year.
DATED = (traits.YEAR, traits.FIRST_YEAR)


class Column(NamedTuple):
    """A column of a figure's table, which holds either numbers or words."""

    label: Text
    # The unit and precision of the measure in its cells, if they have one.
    unit: str = ""
    decimals: int = 0
    is_words: bool = False


class Cell(NamedTuple):
    """A cell of a table: a number of works with the search that finds them, a measure, or words.

    A cell that has both works and a measure gives the measure of those works.
    """

    works: int | None = None
    url: str = ""
    measure: float | None = None
    words: Text | None = None


class TableRow(NamedTuple):
    """A row of a figure's table, with one cell for each column."""

    label: Text
    cells: Sequence[Cell]


class Basis(NamedTuple):
    """A count under a chart, of the works that it rests on or of those that lack some data."""

    label: str
    works: int
    url: str


class Line(NamedTuple):
    """One series of a line chart."""

    label: Text
    # Each point is a decade and a value.
    points: Sequence[tuple[int, float]]


class Bar(NamedTuple):
    """One bar of a bar chart. It is drawn hollow if it could be chance."""

    label: Text
    value: float
    is_significant: bool = True


class Grid(NamedTuple):
    """A heat map, in which `values[i][j]` is the likeness of `years[i]` and `years[j]`."""

    years: Sequence[int]
    values: Sequence[Sequence[float]]


@dataclass(frozen=True)
class Figure:
    """One statistic: its table, its chart, and an account of how it was counted."""

    key: str
    title: str
    # How it is counted, for the reader.
    method: str
    basis: Sequence[Basis]
    # The heading of the table's first column, which has the rows' labels.
    heading: str
    columns: Sequence[Column]
    rows: Sequence[TableRow]
    # What the chart measures.
    unit: str = ""
    # The chart is drawn from one of these three.
    lines: Sequence[Line] = field(default_factory=tuple)
    bars: Sequence[Bar] = field(default_factory=tuple)
    grid: Grid | None = None
    # The value at which the bars are crossed by a mark, if they are ratios.
    bar_mark: int | None = None

    @property
    def has_chart(self) -> bool:
        """Whether there is anything to draw."""
        return bool(self.grid or self.bars or any(line.points for line in self.lines))

    def spreadsheet(self) -> Iterator[list[Value]]:
        """Yield the table as rows for a CSV file, the headings first.

        A cell that has both works and a measure takes two columns.
        """
        parts = [
            (index, part)
            for index in range(len(self.columns))
            for part in ("words", "measure", "works")
            if any(getattr(row.cells[index], part) is not None for row in self.rows)
        ]

        def heading(column: Column, part: str) -> str:
            unit = {"words": "", "measure": column.unit, "works": _("works")}[part]
            return f"{column.label} ({unit})" if unit else column.label.text

        def value(cell: Cell, part: str) -> Value:
            if part == "measure":
                return None if cell.measure is None else round(cell.measure, 3)
            if part == "words":
                return cell.words.text if cell.words else None
            return cell.works

        yield [self.heading, *(heading(self.columns[index], part) for index, part in parts)]
        for row in self.rows:
            yield [row.label.text, *(value(row.cells[index], part) for index, part in parts)]


def format_number(value: float, decimals: int = 0) -> str:
    """Return the number with the decimal and thousand separators of the active language."""
    text = f"{value:.{decimals}f}"
    if abs(value) < 999:
        # Most numbers need no grouping, and this takes a fraction of the time of `number_format`.
        return text.replace(".", get_format("DECIMAL_SEPARATOR"))
    return number_format(text, decimals, force_grouping=True)


def decade_label(decade: int) -> Text:
    """Return the name of the decade that begins with this year, such as "1960–1969"."""
    return Text(f"{decade}–{decade + 9}")


def require_data(subset: Subset, *needed: str, counted: str = "") -> tuple[Mask, list[Basis]]:
    """Return the mask of the subset's works that have all the data needed, and the counts to show.

    `needed` are values of the search filter `has=`. The first count is of the works in the mask, labelled
    `counted`. Every other work is counted once, under the first thing that it lacks.
    """
    missing_labels = {
        traits.YEAR: _("with no year"),
        traits.TRANSLATION: _("with no translation"),
        traits.TRANSLATION_YEAR: _("with no year for the translation"),
        traits.ORIGINAL_PAGES: _("with no page count for an original"),
        traits.TRANSLATED_PAGES: _("with no page count for a translation"),
        traits.FIRST_YEAR: _("known only from a reprint or a translation"),
        "language": _("with no language"),
        "theme": _("with no theme"),
        "genre": _("with no genre"),
        "place": _("with no place"),
        "birthplace": _("with no place"),
        "lived-in": _("with no place"),
        "original-language": _("with no original language"),
        "author-gender": _("with no known gender for an author"),
    }
    mask = subset.mask
    lacking = []
    for index, value in enumerate(needed):
        present = subset.population.having(value)
        url = subset.url(*map(has, needed[:index]), lacks(value))
        lacking.append(Basis(missing_labels[value], int((mask & ~present).sum()), url))
        mask = mask & present
    used = Basis(counted or _("works counted"), int(mask.sum()), subset.url(*map(has, needed)))
    return mask, [used, *lacking]
