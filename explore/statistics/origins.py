"""Which languages works are translated from, and who writes them."""

import numpy as np
from django.utils.translation import gettext as _

from explore.statistics.commonest import commonest_values
from explore.statistics.figures import DATED, Cell, Column, Figure, Line, TableRow, decade_label, require_data
from explore.subsets import Subset, group_rows, has
from graph import fields
from graph.access.localized import Ref
from graph.directory.hierarchy import Matrix, matrix
from graph.directory.read import Directory
from graph.rdf.terms import Text
from search import facets, traits
from search.selection import Choice

MAX_LINES = 6
MAX_COLUMNS = 10


def translations(subset: Subset) -> list[Figure]:
    """Return a figure of works by original language and the decade of their first translation."""
    facet = facets.ALL["original_language"]
    facet_trait = traits.of_facet(facet)
    mask, basis = require_data(subset, traits.TRANSLATION, traits.TRANSLATION_YEAR, facet_trait)
    refs = commonest_values(subset, facet, mask, MAX_COLUMNS)
    decades, members = group_rows(subset.population.facts["translation_year"] // 10 * 10, mask)
    counts = (members @ subset.population.values(facet).with_broader).toarray()
    rows = []
    for decade, size, decade_counts in zip(decades, np.diff(members.indptr).tolist(), counts, strict=True):
        in_decade = has(f"{traits.TRANSLATED_IN}{decade}")
        cells = [
            Cell(int(decade_counts[column]), subset.url(Choice(facet, ref.thing.id), in_decade))
            for column, ref in refs.items()
        ]
        rows.append(
            TableRow(decade_label(decade), [*cells, Cell(size, subset.url(has(facet_trait), in_decade))])
        )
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
            Line(ref.text, list(zip(decades, counts[:, column].tolist(), strict=True)))
            for column, ref in list(refs.items())[:MAX_LINES]
        ],
    )
    return [figure]


def genders(subset: Subset) -> list[Figure]:
    """Return a figure of how many authors of each gender brought out a new work in each decade."""
    facet, directory = facets.ALL["author_gender"], subset.localized.directory
    facet_trait = traits.of_facet(facet)
    mask, basis = require_data(subset, *DATED, facet_trait)
    refs = commonest_values(subset, facet, mask, MAX_LINES)
    decades, members = group_rows(subset.population.years // 10 * 10, mask)
    works = (members @ subset.population.values(facet).with_broader).toarray()

    credited = members @ subset.population.authors
    authors = _count_authors(directory, credited, refs)

    rows = []
    for row, (decade, size) in enumerate(zip(decades, np.diff(members.indptr).tolist(), strict=True)):
        years = decade, decade + 9
        cells = [
            Cell(
                int(works[row, column]),
                subset.url(Choice(facet, ref.thing.id), has(traits.FIRST_YEAR), years=years),
                authors[column][row],
            )
            for column, ref in refs.items()
        ]
        rows.append(
            TableRow(
                decade_label(decade),
                [*cells, Cell(size, subset.url(has(facet_trait), has(traits.FIRST_YEAR), years=years))],
            )
        )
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
        lines=[
            Line(ref.text, list(zip(decades, authors[column], strict=True))) for column, ref in refs.items()
        ],
    )
    return [figure]


def _count_authors(
    directory: Directory, credited: Matrix, gender_refs: dict[int, Ref]
) -> dict[int, list[int]]:
    """Return, for each gender, how many people of it are behind the names in each row of `credited`.

    A pen name counts as a person only if nobody behind it has the gender.
    """
    pen_names = directory.links_from(np.unique(credited.indices), fields.REAL_NAME)
    real_names = matrix(pen_names["source"], pen_names["target"], len(directory.kinds))
    counts = {}
    for column, ref in gender_refs.items():
        has_gender = np.zeros(len(directory.kinds), bool)
        has_gender[directory.sources(directory.with_narrower(ref.thing.number), fields.GENDER)] = True
        counts_itself = has_gender.copy()
        counts_itself[pen_names["source"][has_gender[pen_names["target"]]]] = False
        under_own_name = credited.multiply(counts_itself[None, :]).tocsr()
        under_pen_name = (credited @ real_names).multiply(has_gender[None, :]).tocsr()
        counts[column] = (under_own_name + under_pen_name > 0).sum(axis=1).tolist()
    return counts
