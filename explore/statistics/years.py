"""Which publishing years resemble each other in what their books are about."""

import numpy as np
from django.utils.translation import gettext as _

from explore.statistics.figures import Basis, Cell, Column, Figure, Grid, TableRow, having
from explore.subsets import Subset, grouping, has
from graph.rdf.terms import Text
from search import facets, traits

MIN_WORKS = 3
MAX_YEARS = 100
MAX_THEMES = 500
SHARED_THEMES = 3
# With fewer, each year could only be the opposite of the rest.
MIN_YEARS = 3


def years(subset: Subset) -> list[Figure]:
    facet = facets.ALL["theme"]
    mask, basis = having(subset, traits.YEAR, facet.name)
    values = subset.all.values(facet)
    every_year, members = grouping(subset.all.years, mask)
    sizes = np.diff(members.indptr)
    kept = np.sort(np.argsort(-sizes, kind="stable")[: min(MAX_YEARS, int((sizes >= MIN_WORKS).sum()))])
    kept = kept if len(kept) >= MIN_YEARS else kept[:0]
    shown, sizes = [every_year[at] for at in kept], sizes[kept]
    basis.insert(1, Basis(_("of them in years too small to compare"), basis[0].works - int(sizes.sum()), ""))

    counts = members[kept] @ values.named
    overall = counts.sum(axis=0)
    ranks = subset.localized.directory.things["rank_fi"][values.numbers]
    themes = np.lexsort((ranks, -overall))[: min(MAX_THEMES, int((overall > 1).sum()))]
    # A year's profile is how it departs from all the years together. Raw shares would make all alike.
    usual = overall[themes] / max(sizes.sum(), 1)
    profiles = (counts[:, themes].toarray() / sizes[:, None] - usual) / np.sqrt(usual)
    profiles /= np.linalg.norm(profiles, axis=1, keepdims=True).clip(min=1e-9)
    likeness = np.einsum("it,jt->ij", profiles, profiles)

    nearest = [int(row.argmax()) for row in likeness - 3 * np.eye(len(shown))]
    shared = []
    for at, other in enumerate(nearest):
        both = profiles[at].clip(min=0) * profiles[other].clip(min=0)
        best = np.argsort(-both, kind="stable")[:SHARED_THEMES]
        shared.append(values.numbers[themes[best[both[best] > 0]]].tolist())
    names = {
        ref.thing.number: ref.label for ref in subset.localized.listed({n for some in shared for n in some})
    }

    rows = []
    for at, (year, other) in enumerate(zip(shown, nearest, strict=True)):
        is_like = likeness[at, other] > 0
        cells = [
            Cell(int(sizes[at]), subset.url(has(facet.name), years=(year, year))),
            Cell(words=Text(str(shown[other]) if is_like else "")),
            Cell(measure=float(likeness[at, other]) if is_like else None),
            Cell(words=Text("; ".join(names[number] for number in shared[at] if is_like))),
        ]
        rows.append(TableRow(Text(str(year)), cells))
    method = _(
        "Two years are alike when the same themes are unusually common in both: 1 is the same, and 0 no "
        "likeness. The %(most)s years with the most new works are compared, if they have at least %(least)s. "
        "In small years, a likeness may rest on a single book."
    )
    figure = Figure(
        "years",
        _("Years that resemble each other"),
        method % {"most": MAX_YEARS, "least": MIN_WORKS},
        basis,
        _("Year"),
        [
            Column(Text(_("All"))),
            Column(Text(_("Most like")), is_words=True),
            Column(Text(_("Likeness")), decimals=2),
            Column(Text(_("Shared themes")), is_words=True),
        ],
        rows,
        _("Likeness"),
        grid=Grid(shown, likeness.tolist()) if shown else None,
    )
    return [figure]
