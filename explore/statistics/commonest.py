"""The commonest genres, themes, places and languages. Unlike the other figures, these need no years."""

import numpy as np
from django.utils.translation import gettext as _

from explore.statistics.figures import Bar, Cell, Column, Figure, TableRow, require_data
from explore.subsets import Mask, Subset, count_by_column
from graph.access.localized import Ref
from graph.rdf.terms import Text
from search import facets, traits
from search.selection import Choice

SHOWN_VALUES = 10
# One bar compares nothing.
MIN_VALUES = 2


def commonest_values(subset: Subset, facet: facets.Facet, mask: Mask, limit: int) -> dict[int, Ref]:
    """Return the facet's commonest values among the works in the mask, keyed by their matrix column."""
    values = subset.population.values(facet)
    counts = count_by_column(values.direct, mask) * subset.linkable(facet)
    order = np.lexsort((subset.localized.directory.things["rank_fi"][values.numbers], -counts))
    best = [int(column) for column in order[:limit] if counts[column]]
    return dict(zip(best, subset.localized.refs_by_number(values.numbers[best]), strict=True))


def commonest(subset: Subset) -> list[Figure]:
    """Return a figure for each of the facets that say most about a collection."""
    titles = {
        "genre": _("Commonest genres"),
        "theme": _("Commonest themes"),
        "place": _("Commonest settings"),
        "language": _("Commonest languages"),
    }
    return [_figure(subset, facets.ALL[name], title) for name, title in titles.items()]


def _figure(subset: Subset, facet: facets.Facet, title: str) -> Figure:
    mask, basis = require_data(subset, traits.of_facet(facet))
    counts = count_by_column(subset.population.values(facet).with_broader, mask)
    refs = commonest_values(subset, facet, mask, SHOWN_VALUES)
    ranked = sorted(((ref, int(counts[column])) for column, ref in refs.items()), key=lambda pair: -pair[1])
    return Figure(
        facet.name,
        title,
        _("The number of works that a search finds under each."),
        basis,
        str(facet.label),
        [Column(Text(_("Works")))],
        [TableRow(ref.text, [Cell(count, subset.url(Choice(facet, ref.thing.id)))]) for ref, count in ranked],
        _("works"),
        bars=[Bar(ref.text, count) for ref, count in ranked] if len(ranked) >= MIN_VALUES else (),
    )
