"""Works with few subjects, and what similar works suggest for them."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.fields import Field
from graph.kinds import Kind
from recommendations.similarity.model import Model

ENOUGH_SUBJECTS = 3
SUGGESTED = 10
NEIGHBOURS = 20
# How much a work's subjects count, by how it is related.
IN_SERIES, BY_AUTHOR, SIMILAR = 3.0, 2.0, 1.0
# A longer series is a publisher's, and says nothing of its books.
MAX_IN_SERIES = 60


class Keyword(NamedTuple):
    field: Field
    ref: Ref
    # How many similar works have it, and one of them.
    works: int
    example: Ref


def works(catalogue: Catalogue) -> Numbers:
    """The newest first. A story is left out: it is found through its collection."""
    directory = catalogue.directory
    numbers = directory.all(Kind.WORK)
    counts = np.bincount(
        directory.links_from(numbers, *fields.SUBJECTS)["source"], minlength=len(directory.kinds)
    )
    stories = directory.links_from(numbers, fields.COLLECTIONS)["source"]
    thin = np.setdiff1d(numbers[counts[numbers] < ENOUGH_SUBJECTS], stories).astype(np.int32)
    return directory.by_year(thin, "fi", newest_first=True)


def _neighbours(localized: LocalizedCatalogue, work: int) -> dict[int, float]:
    directory, model = localized.directory, localized.catalogue.keep(Model)
    own = model.known(np.array([work], np.int32))
    similar = [candidate.number for candidate in model.rank(own, own)[:NEIGHBOURS]] if len(own) else []
    by_author = directory.sources(directory.targets(work, fields.AUTHORS), fields.AUTHORS, kind=Kind.WORK)
    series = (
        directory.sources(each, fields.SERIES, kind=Kind.WORK)
        for each in directory.targets(work, fields.SERIES)
    )
    in_series = [other for members in series if len(members) <= MAX_IN_SERIES for other in members.tolist()]
    weights: dict[int, float] = defaultdict(float)
    for others, weight in ((similar, SIMILAR), (by_author.tolist(), BY_AUTHOR), (in_series, IN_SERIES)):
        for other in set(others) - {work}:
            weights[other] += weight
    return weights


def keywords(localized: LocalizedCatalogue, work: int) -> list[Keyword]:
    directory, weights = localized.directory, _neighbours(localized, work)
    own = set(directory.stands_for[directory.targets(work, *fields.SUBJECTS)].tolist())
    holders: dict[int, set[int]] = defaultdict(set)
    roles: dict[int, list[int]] = defaultdict(list)
    links = directory.links_from(list(weights), *fields.SUBJECTS) if weights else ()
    for link in links:
        if (subject := int(directory.stands_for[link["target"]])) not in own and directory.kinds[subject]:
            holders[subject].add(int(link["source"]))
            roles[subject].append(int(link["role"]))
    scores = {subject: sum(weights[other] for other in some) for subject, some in holders.items()}
    ranks = directory.things["rank_fi"]
    # What just one similar work has is more likely chance than a hint.
    backed = (subject for subject in scores if scores[subject] > SIMILAR)
    best = sorted(backed, key=lambda subject: (-scores[subject], ranks[subject]))[:SUGGESTED]
    examples = [max(sorted(holders[subject]), key=weights.__getitem__) for subject in best]
    return [
        Keyword(
            fields.LINKS[max(roles[subject], key=roles[subject].count)], ref, len(holders[subject]), example
        )
        for subject, ref, example in zip(
            best, localized.listed(best), localized.listed(examples), strict=True
        )
    ]
