"""How long books are, decade by decade."""

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from explore.statistics.figures import Cell, Column, Figure, Line, TableRow, decade_label, having
from explore.subsets import Subset, has
from graph.rdf.terms import Text
from search import traits

MIN_WORKS = 3


def lengths(subset: Subset) -> list[Figure]:
    facts = subset.all.facts
    originals, basis = having(
        subset, traits.YEAR, traits.ORIGINAL_PAGES, counted=_("works counted as originals")
    )
    needed = traits.TRANSLATION, traits.TRANSLATION_YEAR, traits.TRANSLATED_PAGES
    translations, more = having(subset, *needed, counted=_("works counted as translations"))

    def original_url(decade: int) -> str:
        return subset.url(has(traits.ORIGINAL_PAGES), years=(decade, decade + 9))

    def translated_url(decade: int) -> str:
        return subset.url(has(traits.TRANSLATED_PAGES), has(f"{traits.TRANSLATED_IN}{decade}"))

    series = {}
    for label, mask, years, pages, url in (
        (_("Originals"), originals, subset.all.years, facts["original_pages"], original_url),
        (
            _("Translations"),
            translations,
            facts["translation_year"],
            facts["translated_pages"],
            translated_url,
        ),
    ):
        decades, pages = years[mask] // 10 * 10, pages[mask]
        found = {decade: pages[decades == decade] for decade in np.unique(decades).tolist()}
        series[Text(label)] = {
            d: Cell(len(each), url(d), float(np.median(each))) for d, each in found.items()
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
        [*basis, *more],
        _("Decade"),
        [Column(label, pgettext("unit", "pages")) for label in series],
        [
            TableRow(decade_label(decade), [cells.get(decade, Cell()) for cells in series.values()])
            for decade in sorted(set().union(*series.values()))
        ],
        pgettext("unit", "pages"),
        lines=[
            Line(label, [(d, c.measure or 0) for d, c in cells.items() if (c.works or 0) >= MIN_WORKS])
            for label, cells in series.items()
        ],
    )
    return [figure]
