"""The themes and genres whose share of new works has risen or fallen the most."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from explore.statistics.figures import Cell, Column, Figure, Line, TableRow, decade_label, having
from explore.subsets import Subset, grouping, has, totals
from graph.access.localized import Ref
from graph.rdf.terms import Text
from search import facets, traits
from search.selection import Choice

SHOWN = 5
# For a subject to be ranked, and for a decade to be drawn.
MIN_WORKS = 5
# Standard errors by which a trend must differ from none.
MIN_SCORE = 2.0


def themes(subset: Subset) -> list[Figure]:
    return list(_trends(subset, facets.ALL["theme"], _("Rising themes"), _("Falling themes")))


def genres(subset: Subset) -> list[Figure]:
    return list(_trends(subset, facets.GENRE, _("Rising genres"), _("Falling genres")))


def _trends(subset: Subset, facet: facets.Facet, rising: str, falling: str) -> Iterator[Figure]:
    mask, basis = having(subset, traits.YEAR, facet.name)
    values = subset.all.values(facet)
    decades, members = grouping(subset.all.years // 10 * 10, mask)
    sizes, counts = np.diff(members.indptr), (members @ values.found).toarray()

    # The Cochran-Armitage test. Decades are scored by their works' mean rank in time, so that one ancient
    # book weighs no more than any other early one.
    total = max(int(sizes.sum()), 1)
    times = np.cumsum(sizes) - sizes / 2 - total / 2
    share = counts.sum(axis=0) / total
    error = np.sqrt(share * (1 - share) * (sizes @ times**2))
    scores = np.divide(times @ counts, error, out=np.zeros(len(share)), where=error > 0)
    # Else the list would be a vocabulary's top classes, which no cataloguer gives to a book.
    scores[totals(values.named, mask) < MIN_WORKS] = 0
    ranks = subset.localized.directory.things["rank_fi"][values.numbers]

    for key, title, strength in (("rising", rising, scores), ("falling", falling, -scores)):
        best = [int(at) for at in np.lexsort((ranks, -strength))[: 2 * SHOWN] if strength[at] >= MIN_SCORE]
        # Records give one subject from two vocabularies, and a legend could not tell them apart.
        named: dict[str, tuple[int, Ref]] = {}
        for at, ref in zip(best, subset.localized.listed(values.numbers[best]), strict=True):
            named.setdefault(ref.label.casefold(), (at, ref))
        refs = dict(list(named.values())[:SHOWN])
        rows = []
        for decade, size, found in zip(decades, sizes.tolist(), counts, strict=True):
            years = decade, decade + 9
            cells = [
                Cell(
                    int(found[at]),
                    subset.url(Choice(facet, ref.thing.id), years=years),
                    100 * found[at] / size,
                )
                for at, ref in refs.items()
            ]
            rows.append(
                TableRow(decade_label(decade), [*cells, Cell(size, subset.url(has(facet.name), years=years))])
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
            lines=[
                Line(
                    ref.text,
                    [
                        (d, 100 * n / size)
                        for d, n, size in zip(decades, counts[:, at], sizes, strict=True)
                        if size >= MIN_WORKS
                    ],
                )
                for at, ref in refs.items()
            ],
        )
