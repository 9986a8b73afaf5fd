"""Which themes go with awards."""

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray
from scipy.special import bdtrc

from explore.statistics.figures import Bar, Basis, Cell, Column, Figure, TableRow, having
from explore.subsets import Subset, has, totals
from graph.rdf.terms import Text
from search import facets
from search.selection import Choice

SHOWN = 20
MIN_WORKS = 10
MIN_WINNERS = 5
# Of the themes that are called clear, this share at most is expected to be chance.
FALSE_DISCOVERIES = 0.05


def discoveries(chances: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Benjamini and Hochberg's rule: among thousands of themes, some look lucky by luck alone."""
    ordered = np.sort(chances)
    passing = ordered[ordered <= FALSE_DISCOVERIES * np.arange(1, len(ordered) + 1) / max(len(ordered), 1)]
    return np.asarray(chances <= passing.max(initial=-1))


def awards(subset: Subset) -> list[Figure]:
    facet, award = facets.ALL["theme"], facets.AWARD.name
    mask, (counted, *lacking) = having(subset, facet.name)
    winning = mask & subset.all.having(award)
    values, rate = subset.all.values(facet), winning.sum() / max(counted.works, 1)
    works, winners = totals(values.found, mask), totals(values.found, winning)

    tested = np.flatnonzero((works >= MIN_WORKS) & (totals(values.named, mask) > 0))
    works, winners, numbers = works[tested], winners[tested], values.numbers[tested]
    lifts = winners / works / (rate or 1)
    # The chance of at least as many winners, if the theme made no difference.
    chances = bdtrc(winners - 1, works, rate)
    is_clear = discoveries(chances)
    ranks = subset.localized.directory.things["rank_fi"][numbers]
    order = np.lexsort((ranks, chances))
    best = order[((winners >= MIN_WINNERS) & (lifts > 1))[order]][:SHOWN]
    best = best[np.lexsort((-lifts[best], ~is_clear[best]))]

    rows, bars = [], []
    for at, ref in zip(best, subset.localized.listed(numbers[best]), strict=True):
        choice = Choice(facet, ref.thing.id)
        cells = [
            Cell(measure=float(lifts[at])),
            Cell(int(winners[at]), subset.url(choice, has(award))),
            Cell(int(works[at]), subset.url(choice)),
            Cell(words=Text(_("clear") if is_clear[at] else _("could be chance"))),
        ]
        rows.append(TableRow(ref.text, cells))
        bars.append(Bar(ref.text, float(lifts[at]), bool(is_clear[at])))
    method = _(
        "Lift compares a theme’s share of award winners with that of all the works counted: 2 is twice as "
        "many. A theme needs at least %(works)s works and %(winners)s winners. Only the solid bars are "
        "unlikely to be chance, and none says that the theme is the cause."
    )
    awarded = Basis(_("of them with an award"), int(winning.sum()), subset.url(has(facet.name), has(award)))
    figure = Figure(
        "lift",
        _("Themes that go with awards"),
        method % {"works": MIN_WORKS, "winners": MIN_WINNERS},
        [counted, awarded, *lacking],
        _("Theme"),
        [
            Column(Text(_("Lift")), decimals=1),
            Column(Text(_("Winners"))),
            Column(Text(_("All"))),
            Column(Text(_("Evidence")), is_words=True),
        ],
        rows,
        _("Lift"),
        bars=bars,
    )
    return [figure]
