"""Turns a selection's kind, years and facet choices into expressions."""

from collections import defaultdict

from search import traits
from search.documents import HAS_COVER
from search.expressions import AllOf, Between, Expression, Terms
from search.facets import HAS
from search.selection import KINDS, NON_BOOKS, Selection

_MAX_YEAR = 9999


def narrowed(expression: AllOf, selection: Selection) -> AllOf:
    """Return the expression with the selection's filters added."""
    wanted, unwanted = filters(selection)
    return AllOf((*expression.parts, *wanted), (*expression.without, *unwanted), expression.preferred)


def filters(selection: Selection) -> tuple[list[Expression], list[Expression]]:
    """Return what the selection's kind, years and facets require, and what they exclude."""
    wanted: list[Expression] = []
    unwanted: list[Expression] = []
    # Without a kind, the facets are those of works.
    if kind := selection.kind or ("work" if selection.is_narrowed else ""):
        wanted.append(Terms("kind", tuple(each.key for each in KINDS[kind])))
    if selection.covers:
        wanted.append(Terms("marks", (HAS_COVER,)))
    if selection.hides_non_books:
        unwanted.append(Terms(HAS.field, (traits.mark(NON_BOOKS.value),)))
    if selection.year_from is not None or selection.year_to is not None:
        first = -_MAX_YEAR if selection.year_from is None else selection.year_from
        last = _MAX_YEAR if selection.year_to is None else selection.year_to
        wanted.append(Between("year", first, last))
    alternatives = defaultdict(list)
    for facet, value, excluded in selection.choices:
        if facet is HAS:
            value = traits.mark(value)
        if excluded:
            unwanted.append(Terms(facet.field, (value,)))
        elif facet.any_of:
            alternatives[facet.field].append(value)
        else:
            wanted.append(Terms(facet.field, (value,)))
    wanted += [Terms(field, tuple(values)) for field, values in alternatives.items()]
    return wanted, unwanted
