"""Counts the values of facets among the hits of a search."""

from collections.abc import Mapping
from dataclasses import replace

from graph.catalogue import Catalogue
from search.answer import Answer
from search.facets import DECADE, Facet
from search.searcher import Counts
from search.selection import Selection

MAX_DECADES = 400


def facet_counts(answer: Answer, limits: Mapping[Facet, int]) -> dict[Facet, list[tuple[str, int]]]:
    """Return the commonest values of each facet with their counts, at most `limits` of each.

    A facet whose choices are alternatives is counted as if none of them had been made, so that the other
    alternatives stay on offer. Decades are counted up to `MAX_DECADES`, whatever their limit.
    """
    selection = replace(answer.selection, kind=answer.selection.kind or "work", sort="relevance")
    chosen = {choice.facet for choice in selection.choices if choice.facet.any_of and not choice.excluded}
    searches = [(selection, [facet for facet in limits if facet not in chosen])]
    for facet in chosen:
        others = tuple(choice for choice in selection.choices if choice.facet is not facet or choice.excluded)
        searches.append((replace(selection, choices=others), [facet]))
    found: dict[Facet, list[tuple[str, int]]] = {}
    for search, facets in searches:
        sizes = {facet.field: limits[facet] for facet in facets}
        if DECADE.field in sizes:
            sizes[DECADE.field] = MAX_DECADES
        counts = _counts(answer, search, sizes)
        for facet in facets:
            found[facet] = [(str(value), count) for value, count in counts.get(facet.field, ()) if count]
    return {facet: found[facet] for facet in limits}


def _counts(answer: Answer, selection: Selection, limits: dict[str, int]) -> Counts:
    def count() -> Counts:
        return answer.searcher.run(answer.expression(selection), slice(0, 0), None, limits).counts

    if selection.text or selection.is_narrowed:
        return count()
    # Counting over the whole catalogue is the slowest case, and its answer holds for the snapshot.
    cache = answer.localized.catalogue.cached(_new_count_cache)
    key = (selection, *limits.items())
    if key not in cache:
        cache[key] = count()
    return cache[key]


def _new_count_cache(catalogue: Catalogue) -> dict[object, Counts]:
    return {}
