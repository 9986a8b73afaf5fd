"""The table of a figure, with its numbers written out for explore/statistics.html."""

from dataclasses import dataclass

from explore.statistics.figures import Cell, Column, Figure, format_number
from graph.rdf.terms import Text
from web.templatetags.web import grouped


@dataclass
class FormattedCell:
    """A cell as it is shown: some text, a number of works that links to their search, or both."""

    text: str = ""
    works: str = ""
    url: str = ""
    css_class: str = ""


def format_rows(figure: Figure) -> list[tuple[Text, list[FormattedCell]]]:
    """Return the label and the cells of each row, with numbers in the format of the active language."""
    return [(row.label, list(map(_format_cell, figure.columns, row.cells))) for row in figure.rows]


def _format_cell(column: Column, cell: Cell) -> FormattedCell:
    if cell.words is not None:
        return FormattedCell(cell.words.text, css_class="words")
    if cell.works == 0:
        return FormattedCell("0", css_class="muted")
    if cell.works is None and cell.measure is None:
        return FormattedCell("–", css_class="muted")
    measure = "" if cell.measure is None else format_number(cell.measure, column.decimals)
    if cell.works is None:
        return FormattedCell(measure)
    return FormattedCell(measure, grouped(cell.works), cell.url)
