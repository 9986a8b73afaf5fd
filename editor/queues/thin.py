"""Finds works with few subjects, and suggests more from the works that are related to them."""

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
MAX_SUGGESTIONS = 10
MAX_SIMILAR_WORKS = 20
# How much another work's subjects count, by how it is related.
SAME_SERIES_WEIGHT = 3.0
SAME_AUTHOR_WEIGHT = 2.0
SIMILAR_WORK_WEIGHT = 1.0
# A longer series is a publisher's, and says nothing of its books.
MAX_IN_SERIES = 60


class SubjectSuggestion(NamedTuple):
    """A subject to add to a work, and the field that related works usually have it in."""

    field: Field
    ref: Ref
    # The most closely related work that has the subject, and the number of other related works that do.
    example: Ref
    other_works: int


def find_works(catalogue: Catalogue) -> Numbers:
    """Return the works with too few subjects, the newest first.

    A story in a collection is left out, because readers find it through the collection.
    """
    directory = catalogue.directory
    works = directory.all(Kind.WORK)
    subject_links = directory.links_from(works, *fields.SUBJECTS)
    subject_counts = np.bincount(subject_links["source"], minlength=len(directory.kinds))
    stories = directory.links_from(works, fields.COLLECTIONS)["source"]
    thin = np.setdiff1d(works[subject_counts[works] < ENOUGH_SUBJECTS], stories).astype(np.int32)
    return directory.by_year(thin, "fi", newest_first=True)


def _related_works(localized: LocalizedCatalogue, work: int) -> dict[int, float]:
    """Map each related work to the sum of the weights of the ways in which it is related."""
    directory = localized.directory
    model = localized.catalogue.cached(Model)
    seeds = model.known(np.array([work], np.int32))
    similar = (
        [candidate.number for candidate in model.rank(seeds, seeds)[:MAX_SIMILAR_WORKS]] if len(seeds) else []
    )
    authors = directory.targets(work, fields.AUTHORS)
    same_author = directory.sources(authors, fields.AUTHORS, kind=Kind.WORK).tolist()
    same_series = []
    for series in directory.targets(work, fields.SERIES):
        members = directory.sources(series, fields.SERIES, kind=Kind.WORK)
        if len(members) <= MAX_IN_SERIES:
            same_series += members.tolist()

    weights: dict[int, float] = defaultdict(float)
    for others, weight in (
        (similar, SIMILAR_WORK_WEIGHT),
        (same_author, SAME_AUTHOR_WEIGHT),
        (same_series, SAME_SERIES_WEIGHT),
    ):
        for other in set(others) - {work}:
            weights[other] += weight
    return weights


def suggest_subjects(localized: LocalizedCatalogue, work: int) -> list[SubjectSuggestion]:
    """Return the subjects that a work lacks, but that its series, authors or similar works have."""
    directory = localized.directory
    weights = _related_works(localized, work)
    if not weights:
        return []
    own_subjects = set(directory.targets(work, *fields.SUBJECTS).tolist())
    works_with: dict[int, set[int]] = defaultdict(set)
    # A link's role is the place of its field in `fields.LINKS`.
    roles: dict[int, list[int]] = defaultdict(list)
    for link in directory.links_from(list(weights), *fields.SUBJECTS):
        subject = int(link["target"])
        if subject not in own_subjects and directory.kinds[subject]:
            works_with[subject].add(int(link["source"]))
            roles[subject].append(int(link["role"]))

    scores = {subject: sum(weights[other] for other in works) for subject, works in works_with.items()}
    alphabetical = directory.things["rank_fi"]
    # What just one similar work has is more likely chance than a hint.
    likely = [subject for subject, score in scores.items() if score > SIMILAR_WORK_WEIGHT]
    best = sorted(likely, key=lambda subject: (-scores[subject], alphabetical[subject]))[:MAX_SUGGESTIONS]
    examples = [max(sorted(works_with[subject]), key=lambda other: weights[other]) for subject in best]

    suggestions = []
    for subject, ref, example in zip(
        best, localized.refs_by_number(best), localized.refs_by_number(examples), strict=True
    ):
        usual_role = max(roles[subject], key=roles[subject].count)
        suggestions.append(
            SubjectSuggestion(fields.LINKS[usual_role], ref, example, len(works_with[subject]) - 1)
        )
    return suggestions
