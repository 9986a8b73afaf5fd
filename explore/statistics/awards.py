"""Which themes go with awards."""

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray
from scipy.special import bdtrc

from explore.statistics.figures import Bar, Basis, Cell, Column, Figure, TableRow, require_data
from explore.subsets import Subset, count_by_column, has
from graph.rdf.terms import Text
from search import facets
from search.selection import Choice

SHOWN_THEMES = 20
MIN_WORKS = 10
MIN_WINNERS = 5
# Of the themes that are called clear, this share at most is expected to be chance.
FALSE_DISCOVERY_RATE = 0.05


def _significant(p_values: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Return which p-values pass the Benjamini–Hochberg procedure.

    It is needed because, among thousands of themes, some go with awards by chance alone.
    """
    ascending = np.sort(p_values)
    thresholds = FALSE_DISCOVERY_RATE * np.arange(1, len(ascending) + 1) / max(len(ascending), 1)
    passing = ascending[ascending <= thresholds]
    return np.asarray(p_values <= passing.max(initial=-1))


def awards(subset: Subset) -> list[Figure]:
    """Return a figure of the themes whose works win awards more often than works in general."""
    facet, award = facets.ALL["theme"], facets.AWARD.name
    mask, (counted, *lacking) = require_data(subset, facet.name)
    winning = mask & subset.population.having(award)
    values = subset.population.values(facet)
    rate = winning.sum() / max(counted.works, 1)
    works = count_by_column(values.with_broader, mask)
    winners = count_by_column(values.with_broader, winning)

    tested = np.flatnonzero((works >= MIN_WORKS) & (count_by_column(values.direct, mask) > 0))
    works, winners, numbers = works[tested], winners[tested], values.numbers[tested]
    lifts = winners / works / (rate or 1)
    # The chance of at least as many winners, if the theme made no difference.
    p_values = bdtrc(winners - 1, works, rate)
    is_clear = _significant(p_values)
    ranks = subset.localized.directory.things["rank_fi"][numbers]
    order = np.lexsort((ranks, p_values))
    qualifies = (winners >= MIN_WINNERS) & (lifts > 1)
    # The themes are chosen by their p-values, and shown by their lift with the clear ones first.
    best = order[qualifies[order]][:SHOWN_THEMES]
    best = best[np.lexsort((-lifts[best], ~is_clear[best]))]

    rows, bars = [], []
    for index, ref in zip(best, subset.localized.refs_by_number(numbers[best]), strict=True):
        choice = Choice(facet, ref.thing.id)
        cells = [
            Cell(measure=float(lifts[index])),
            Cell(int(winners[index]), subset.url(choice, has(award))),
            Cell(int(works[index]), subset.url(choice)),
            Cell(words=Text(_("clear") if is_clear[index] else _("could be chance"))),
        ]
        rows.append(TableRow(ref.text, cells))
        bars.append(Bar(ref.text, float(lifts[index]), bool(is_clear[index])))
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
        bar_mark=1,
    )
    return [figure]
