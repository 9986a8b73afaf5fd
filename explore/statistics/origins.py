"""Which languages works are translated from, and who writes them."""

import numpy as np
from django.utils.translation import gettext as _

from explore.statistics.figures import Cell, Column, Figure, Line, TableRow, decade_label, having
from explore.subsets import Mask, Subset, grouping, has, totals
from graph import fields
from graph.access.localized import Ref
from graph.directory.hierarchy import matrix
from graph.rdf.terms import Text
from search import facets, traits
from search.selection import Choice

MAX_LINES = 6
MAX_COLUMNS = 10


def _commonest(subset: Subset, facet: facets.Facet, mask: Mask, most: int) -> dict[int, Ref]:
    """By their column in the facet's matrices."""
    values = subset.all.values(facet)
    counts = totals(values.named, mask) * subset.linkable(facet)
    order = np.lexsort((subset.localized.directory.things["rank_fi"][values.numbers], -counts))
    best = [int(at) for at in order[:most] if counts[at]]
    return dict(zip(best, subset.localized.listed(values.numbers[best]), strict=True))


def translations(subset: Subset) -> list[Figure]:
    facet = facets.ALL["original_language"]
    known = traits.of_facet(facet)
    mask, basis = having(subset, traits.TRANSLATION, traits.TRANSLATION_YEAR, known)
    refs = _commonest(subset, facet, mask, MAX_COLUMNS)
    decades, members = grouping(subset.all.facts["translation_year"] // 10 * 10, mask)
    counts = (members @ subset.all.values(facet).found).toarray()
    rows = []
    for decade, size, found in zip(decades, np.diff(members.indptr).tolist(), counts, strict=True):
        then = has(f"{traits.TRANSLATED_IN}{decade}")
        cells = [
            Cell(int(found[at]), subset.url(Choice(facet, ref.thing.id), then)) for at, ref in refs.items()
        ]
        rows.append(TableRow(decade_label(decade), [*cells, Cell(size, subset.url(has(known), then))]))
    figure = Figure(
        "translations",
        _("Translations by source language"),
        _(
            "Works by the decade of their first translation in the catalogue, for the commonest original "
            "languages. To count only works that can be read in one language, choose it under Language."
        ),
        basis,
        _("Decade"),
        [*(Column(ref.text) for ref in refs.values()), Column(Text(_("All")))],
        rows,
        _("works"),
        lines=[
            Line(ref.text, list(zip(decades, counts[:, at].tolist(), strict=True)))
            for at, ref in list(refs.items())[:MAX_LINES]
        ],
    )
    return [figure]


def genders(subset: Subset) -> list[Figure]:
    facet, directory = facets.ALL["author_gender"], subset.localized.directory
    known = traits.of_facet(facet)
    mask, basis = having(subset, traits.YEAR, known)
    refs = _commonest(subset, facet, mask, MAX_LINES)
    decades, members = grouping(subset.all.years // 10 * 10, mask)
    works = (members @ subset.all.values(facet).found).toarray()

    # The people behind the names: a pen name counts only if nobody behind it has the gender.
    named = members @ subset.all.authors
    links = directory.links_from(np.unique(named.indices), fields.REAL_NAME)
    behind = matrix(links["source"], links["target"], len(directory.kinds))
    authors = {}
    for at, ref in refs.items():
        is_of = np.zeros(len(directory.kinds), bool)
        is_of[directory.sources(directory.with_narrower(ref.thing.number), fields.GENDER)] = True
        own = is_of.copy()
        own[links["source"][is_of[links["target"]]]] = False
        people = named.multiply(own[None, :]).tocsr() + (named @ behind).multiply(is_of[None, :]).tocsr()
        authors[at] = (people > 0).sum(axis=1).tolist()

    rows = []
    for row, (decade, size) in enumerate(zip(decades, np.diff(members.indptr).tolist(), strict=True)):
        years = decade, decade + 9
        cells = [
            Cell(int(works[row, at]), subset.url(Choice(facet, ref.thing.id), years=years), authors[at][row])
            for at, ref in refs.items()
        ]
        rows.append(TableRow(decade_label(decade), [*cells, Cell(size, subset.url(has(known), years=years))]))
    figure = Figure(
        "gender",
        _("Authors by gender"),
        _(
            "How many authors brought out a new work in each decade. A pen name counts as the person "
            "behind it. Gender is as the catalogue gives it, and is never guessed from a name."
        ),
        basis,
        _("Decade"),
        [*(Column(ref.text, _("authors")) for ref in refs.values()), Column(Text(_("All")))],
        rows,
        _("authors"),
        lines=[Line(ref.text, list(zip(decades, authors[at], strict=True))) for at, ref in refs.items()],
    )
    return [figure]
