"""A statistic as data. The chart, the table and the CSV file all show the same object."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from explore.spreadsheets import Value
from explore.subsets import Mask, Subset, has, lacks
from graph.rdf.terms import Text
from search import traits


class Column(NamedTuple):
    label: Text
    # Of the measure in its cells, if they have one.
    unit: str = ""
    decimals: int = 0
    is_words: bool = False


class Cell(NamedTuple):
    """A number of works with the search that finds them, a measure taken of those works, or words."""

    works: int | None = None
    url: str = ""
    measure: float | None = None
    words: Text | None = None


class TableRow(NamedTuple):
    label: Text
    cells: Sequence[Cell]


class Basis(NamedTuple):
    label: str
    works: int
    url: str


class Line(NamedTuple):
    label: Text
    # Decade and value.
    points: Sequence[tuple[int, float]]


class Bar(NamedTuple):
    label: Text
    value: float
    is_firm: bool


class Grid(NamedTuple):
    years: Sequence[int]
    values: Sequence[Sequence[float]]


@dataclass(frozen=True)
class Figure:
    key: str
    title: str
    # How it is counted, for the reader.
    method: str
    basis: Sequence[Basis]
    heading: str
    columns: Sequence[Column]
    rows: Sequence[TableRow]
    # What the chart measures, and the chart: one of the three.
    unit: str = ""
    lines: Sequence[Line] = field(default_factory=tuple)
    bars: Sequence[Bar] = field(default_factory=tuple)
    grid: Grid | None = None

    def spreadsheet(self) -> Iterator[list[Value]]:
        """A cell that has both works and a measure takes two columns."""
        parts = [
            (place, part)
            for place in range(len(self.columns))
            for part in ("words", "measure", "works")
            if any(getattr(row.cells[place], part) is not None for row in self.rows)
        ]

        def head(column: Column, part: str) -> str:
            unit = {"words": "", "measure": column.unit, "works": _("works")}[part]
            return f"{column.label} ({unit})" if unit else column.label.text

        def value(cell: Cell, part: str) -> Value:
            if part == "measure":
                return None if cell.measure is None else round(cell.measure, 3)
            return cell.works if part == "works" else cell.words and cell.words.text

        yield [self.heading, *(head(self.columns[place], part) for place, part in parts)]
        for row in self.rows:
            yield [row.label.text, *(value(row.cells[place], part) for place, part in parts)]


def formatted(value: float, decimals: int = 0) -> str:
    return number_format(f"{value:.{decimals}f}", decimals, force_grouping=True)


def decade_label(decade: int) -> Text:
    return Text(f"{decade}–{decade + 9}")


def having(subset: Subset, *needed: str, counted: str = "") -> tuple[Mask, list[Basis]]:
    """The works that have all the data needed, and an account of them and of those that do not."""
    without = {
        traits.YEAR: _("with no year"),
        traits.TRANSLATION: _("with no translation"),
        traits.TRANSLATION_YEAR: _("with no year for the translation"),
        traits.ORIGINAL_PAGES: _("with no page count for an original"),
        traits.TRANSLATED_PAGES: _("with no page count for a translation"),
        "theme": _("with no theme"),
        "genre": _("with no genre"),
        "place": _("with no place"),
        "birthplace": _("with no place"),
        "lived-in": _("with no place"),
        "original-language": _("with no original language"),
        "author-gender": _("with no known gender for an author"),
    }
    mask, lacking = subset.mask, []
    for done, value in enumerate(needed):
        present = subset.all.having(value)
        url = subset.url(*map(has, needed[:done]), lacks(value))
        lacking.append(Basis(without[value], int((mask & ~present).sum()), url))
        mask = mask & present
    return mask, [
        Basis(counted or _("works counted"), int(mask.sum()), subset.url(*map(has, needed))),
        *lacking,
    ]
