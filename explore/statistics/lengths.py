"""How long books are, decade by decade."""

from collections.abc import Callable

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from numpy.typing import NDArray

from explore.statistics.figures import DATED, Cell, Column, Figure, Line, TableRow, decade_label, require_data
from explore.subsets import Subset, has
from graph.rdf.terms import Text
from search import traits

MIN_WORKS = 3


def lengths(subset: Subset) -> list[Figure]:
    """Return a figure of the median page counts of originals and of translations, by decade."""
    facts = subset.population.facts
    originals, original_basis = require_data(
        subset, *DATED, traits.ORIGINAL_PAGES, counted=_("works counted as originals")
    )
    needed = traits.TRANSLATION, traits.TRANSLATION_YEAR, traits.TRANSLATED_PAGES
    translations, translation_basis = require_data(
        subset, *needed, counted=_("works counted as translations")
    )

    def original_url(decade: int) -> str:
        return subset.url(has(traits.ORIGINAL_PAGES), has(traits.FIRST_YEAR), years=(decade, decade + 9))

    def translated_url(decade: int) -> str:
        return subset.url(has(traits.TRANSLATED_PAGES), has(f"{traits.TRANSLATED_IN}{decade}"))

    series = {
        Text(_("Originals")): _medians_by_decade(
            subset.population.years[originals], facts["original_pages"][originals], original_url
        ),
        Text(_("Translations")): _medians_by_decade(
            facts["translation_year"][translations], facts["translated_pages"][translations], translated_url
        ),
    }

    figure = Figure(
        "length",
        _("Length of books"),
        _(
            "The median number of pages. An original counts in the decade of the work’s first edition, and a "
            "translation in that of its first translation. The chart leaves out decades with fewer than "
            "%(least)s works. An edition is an original unless the catalogue shows it to be a translation."
        )
        % {"least": MIN_WORKS},
        [*original_basis, *translation_basis],
        _("Decade"),
        [Column(label, pgettext("unit", "pages")) for label in series],
        [
            TableRow(decade_label(decade), [cells.get(decade, Cell()) for cells in series.values()])
            for decade in sorted(set().union(*series.values()))
        ],
        pgettext("unit", "pages"),
        lines=[Line(label, _points(cells)) for label, cells in series.items()],
    )
    return [figure]


def _medians_by_decade(
    years: NDArray[np.int32], pages: NDArray[np.int32], url_of: Callable[[int], str]
) -> dict[int, Cell]:
    decades = years // 10 * 10
    cells = {}
    for decade in np.unique(decades).tolist():
        page_counts = pages[decades == decade]
        cells[decade] = Cell(len(page_counts), url_of(decade), float(np.median(page_counts)))
    return cells


def _points(cells: dict[int, Cell]) -> list[tuple[int, float]]:
    return [(decade, cell.measure or 0) for decade, cell in cells.items() if (cell.works or 0) >= MIN_WORKS]
