"""Joins the best matches to the search engine, which knows the filters, phrases and exclusions."""

import numpy as np
from haystack.constants import ID
from haystack.query import SearchQuerySet

from graph.directory.layout import Numbers
from graph.directory.read import Directory
from search.errors import translating_server_errors
from search.expressions import AllOf, Expression, Matching, Terms, unscored
from search.search_indexes import haystack_id

# How many works the engine is asked about at a time. A search server allows 1,024 clauses in a query.
BATCH_SIZE = 400
MAX_BATCHES = 5
# A restriction that no more works than this pass is listed whole, so that none of them is overlooked.
MAX_LISTED = 1000


def among(directory: Directory, numbers: Numbers) -> Expression:
    """Return an expression that matches exactly these things."""
    return Terms(ID, tuple(haystack_id(entry.id) for entry in directory.entries(numbers)))


def passing(directory: Directory, candidates: Numbers, restriction: Expression, count: int) -> Numbers:
    """Return, in their order, the first `count` of the candidates that match the restriction."""
    restriction = unscored(restriction)
    found = candidates[:0]
    for start in range(0, min(len(candidates), BATCH_SIZE * MAX_BATCHES), BATCH_SIZE):
        is_narrow = start == BATCH_SIZE and _hits(restriction).count() <= MAX_LISTED
        if is_narrow:
            return candidates[np.isin(candidates, _numbers(directory, restriction, MAX_LISTED))][:count]
        batch = candidates[start : start + BATCH_SIZE]
        passed = _numbers(directory, AllOf((among(directory, batch), restriction)), len(batch))
        found = np.append(found, batch[np.isin(batch, passed)])
        if len(found) >= count:
            break
    return found[:count]


def _hits(expression: Expression) -> SearchQuerySet:
    return SearchQuerySet().filter(content=Matching(expression))


def _numbers(directory: Directory, expression: Expression, limit: int) -> list[int]:
    query = _hits(expression).query
    query.set_limits(0, limit)
    with translating_server_errors():
        ids = [hit.pk for hit in query.get_results()]
    return [entry.number for entry in directory.by_ids(ids).values()]
