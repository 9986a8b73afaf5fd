"""Which publishing years resemble each other in what their books are about."""

import numpy as np
from django.utils.translation import gettext as _

from explore.statistics.figures import DATED, Basis, Cell, Column, Figure, Grid, TableRow, require_data
from explore.subsets import Subset, group_rows, has
from graph.rdf.terms import Text
from search import facets, traits

MIN_WORKS = 3
MAX_YEARS = 100
MAX_THEMES = 500
SHARED_THEMES = 3
# With fewer, each year could only be the opposite of the rest.
MIN_YEARS = 3


def years(subset: Subset) -> list[Figure]:
    """Return a figure that compares the years with the most new works by their themes."""
    facet = facets.ALL["theme"]
    mask, basis = require_data(subset, *DATED, facet.name)
    values = subset.population.values(facet)
    every_year, members = group_rows(subset.population.years, mask)
    sizes = np.diff(members.indptr)
    year_count = min(MAX_YEARS, int((sizes >= MIN_WORKS).sum()))
    if year_count < MIN_YEARS:
        year_count = 0
    largest = np.sort(np.argsort(-sizes, kind="stable")[:year_count])
    shown = [every_year[index] for index in largest]
    sizes = sizes[largest]
    left_out = basis[0].works - int(sizes.sum())
    basis.insert(1, Basis(_("of them in years too small to compare"), left_out, ""))

    counts = members[largest] @ values.direct
    overall = counts.sum(axis=0)
    ranks = subset.localized.directory.things["rank_fi"][values.numbers]
    theme_count = min(MAX_THEMES, int((overall > 1).sum()))
    themes = np.lexsort((ranks, -overall))[:theme_count]
    # A year's profile is how it departs from all the years together. Raw shares would make all alike.
    usual = overall[themes] / max(sizes.sum(), 1)
    profiles = (counts[:, themes].toarray() / sizes[:, None] - usual) / np.sqrt(usual)
    profiles /= np.linalg.norm(profiles, axis=1, keepdims=True).clip(min=1e-9)
    likeness = np.einsum("it,jt->ij", profiles, profiles)

    # Cosines lie between -1 and 1, so taking 3 off the diagonal keeps a year from being its own nearest.
    nearest = [int(row.argmax()) for row in likeness - 3 * np.eye(len(shown))]
    shared_themes = []
    for index, other in enumerate(nearest):
        both = profiles[index].clip(min=0) * profiles[other].clip(min=0)
        best = np.argsort(-both, kind="stable")[:SHARED_THEMES]
        shared_themes.append(values.numbers[themes[best[both[best] > 0]]].tolist())
    shared_refs = subset.localized.refs_by_number({number for numbers in shared_themes for number in numbers})
    names = {ref.thing.number: ref.label for ref in shared_refs}

    rows = []
    for index, (year, other) in enumerate(zip(shown, nearest, strict=True)):
        is_like = likeness[index, other] > 0
        cells = [
            Cell(int(sizes[index]), subset.url(has(facet.name), has(traits.FIRST_YEAR), years=(year, year))),
            Cell(words=Text(str(shown[other]) if is_like else "")),
            Cell(measure=float(likeness[index, other]) if is_like else None),
            Cell(words=Text("; ".join(names[number] for number in shared_themes[index] if is_like))),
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
