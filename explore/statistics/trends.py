"""The themes and genres whose share of new works has risen or fallen the most."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from explore.statistics.figures import DATED, Cell, Column, Figure, Line, TableRow, decade_label, require_data
from explore.subsets import Subset, count_by_column, group_rows, has
from graph.access.localized import Ref
from graph.directory.layout import Numbers
from graph.rdf.terms import Text
from search import facets, traits
from search.selection import Choice

SHOWN_SUBJECTS = 5
# A subject needs this many works to be ranked, and a decade to be drawn.
MIN_WORKS = 5
# Standard errors by which a trend must differ from none.
MIN_SCORE = 2.0


def themes(subset: Subset) -> list[Figure]:
    """Return a figure of the rising themes, and one of the falling themes."""
    return list(_trends(subset, facets.ALL["theme"], _("Rising themes"), _("Falling themes")))


def genres(subset: Subset) -> list[Figure]:
    """Return a figure of the rising genres, and one of the falling genres."""
    return list(_trends(subset, facets.GENRE, _("Rising genres"), _("Falling genres")))


def _trends(subset: Subset, facet: facets.Facet, rising: str, falling: str) -> Iterator[Figure]:
    mask, basis = require_data(subset, *DATED, facet.name)
    values = subset.population.values(facet)
    decades, members = group_rows(subset.population.years // 10 * 10, mask)
    sizes = np.diff(members.indptr)
    counts = (members @ values.with_broader).toarray()
    scores = _trend_scores(sizes, counts)
    # Otherwise the list would be a vocabulary's top classes, which no cataloguer gives to a book.
    scores[count_by_column(values.direct, mask) < MIN_WORKS] = 0

    def points(column: int) -> list[tuple[int, float]]:
        return [
            (decade, 100 * count / size)
            for decade, count, size in zip(decades, counts[:, column].tolist(), sizes.tolist(), strict=True)
            if size >= MIN_WORKS
        ]

    for key, title, strengths in (("rising", rising, scores), ("falling", falling, -scores)):
        refs = _strongest(subset, values.numbers, strengths)
        rows = []
        for decade, size, decade_counts in zip(decades, sizes.tolist(), counts, strict=True):
            years = decade, decade + 9
            cells = [
                Cell(
                    int(decade_counts[column]),
                    subset.url(Choice(facet, ref.thing.id), has(traits.FIRST_YEAR), years=years),
                    100 * decade_counts[column] / size,
                )
                for column, ref in refs.items()
            ]
            rows.append(
                TableRow(
                    decade_label(decade),
                    [*cells, Cell(size, subset.url(has(facet.name), has(traits.FIRST_YEAR), years=years))],
                )
            )
        yield Figure(
            key,
            title,
            _(
                "The share of each decade’s new works, for the subjects that have changed most clearly. "
                "Narrower subjects count too. A subject needs at least %(least)s works, and so does a decade "
                "in the chart."
            )
            % {"least": MIN_WORKS},
            basis,
            _("Decade"),
            [*(Column(ref.text, "%", 1) for ref in refs.values()), Column(Text(_("All")))],
            rows if refs else [],
            "%",
            lines=[Line(ref.text, points(column)) for column, ref in refs.items()],
        )


def _trend_scores(sizes: NDArray[Any], counts: NDArray[Any]) -> NDArray[np.float64]:
    """Return the Cochran–Armitage score of each subject, which is above zero if its share is rising.

    `sizes` has the number of works in each decade, and `counts` has a row for each decade and a column for
    each subject. Decades are scored by their works' mean rank in time, so that one ancient book weighs no
    more than any other early one.
    """
    total = max(int(sizes.sum()), 1)
    times = np.cumsum(sizes) - sizes / 2 - total / 2
    share = counts.sum(axis=0) / total
    error = np.sqrt(share * (1 - share) * (sizes @ times**2))
    return np.asarray(np.divide(times @ counts, error, out=np.zeros(len(share)), where=error > 0))


def _strongest(subset: Subset, numbers: Numbers, strengths: NDArray[np.float64]) -> dict[int, Ref]:
    """Return the subjects with the clearest trends, keyed by their matrix column."""
    ranks = subset.localized.directory.things["rank_fi"][numbers]
    candidates = np.lexsort((ranks, -strengths))[: 2 * SHOWN_SUBJECTS].tolist()
    best = [column for column in candidates if strengths[column] >= MIN_SCORE]
    # Records give one subject from two vocabularies, and a legend could not tell them apart.
    by_label: dict[str, tuple[int, Ref]] = {}
    for column, ref in zip(best, subset.localized.refs_by_number(numbers[best]), strict=True):
        by_label.setdefault(ref.label.casefold(), (column, ref))
    return dict(list(by_label.values())[:SHOWN_SUBJECTS])
