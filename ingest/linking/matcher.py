"""Choose among the candidates, and say which choices are certain enough to need no review."""

import gc
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from graph.kinds import Kind
from ingest.linking.candidate_pairs import candidates
from ingest.linking.scorer import THRESHOLD, Profile, Profiler, Score, score, shared_languages
from ingest.linking.things import Dataset, Thing

# A candidate that scores within this of another is its rival.
MARGIN = 0.02
MAX_PROPOSALS = 5


class Match(NamedTuple):
    """A pair that may be the same thing. `rivals` counts the other candidates that are about as good."""

    ours: Thing
    theirs: Thing
    score: Score
    rivals: int
    certain: bool


ScoredCandidates = list[tuple[Profile, Score]]


@contextmanager
def infrequent_garbage_collection() -> Iterator[None]:
    """Run the garbage collector less often within the block.

    A dataset is millions of small objects, and the collector would walk them again and again.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def make_profiles(dataset: Dataset, kind: Kind, things: Iterable[Thing] | None = None) -> list[Profile]:
    """Return the profiles of the given things or, without those, of all in the dataset of this kind."""
    if things is None:
        things = (thing for thing in dataset.values() if thing.kind is kind)
    return list(map(Profiler(dataset, kind), things))


def score_candidates(
    ours: Sequence[Profile], theirs: Sequence[Profile]
) -> Iterator[tuple[Profile, ScoredCandidates]]:
    """Yield each of our things with the candidates that score over the threshold."""
    for one, others in candidates(ours, theirs):
        yield one, [(other, found) for other in others if (found := score(one, other))]


def contenders(scored: ScoredCandidates) -> ScoredCandidates:
    """Return the best candidate and its rivals, the best first.

    A name alone scores high, but such a candidate counts only if none has other evidence.
    """
    with_evidence = [(profile, result) for profile, result in scored if not result.is_name_alone]
    scored = with_evidence or scored
    best = max((result.total for _, result in scored), default=0.0)
    close = [(profile, result) for profile, result in scored if result.total >= best - MARGIN]
    return sorted(close, key=lambda pair: (-pair[1].total, pair[0].thing.iri))


def match(
    ours: Sequence[Profile], theirs: Sequence[Profile], rejected: Container[tuple[str, str]] = ()
) -> Iterator[Match]:
    """Yield the pairs in which each side is among the other's best candidates.

    `rejected` holds pairs of IRIs that are known to be different things.
    """
    choices: list[tuple[Profile, ScoredCandidates, int]] = []
    # For each of their things, those of ours that chose it.
    claims: dict[Profile, ScoredCandidates] = defaultdict(list)
    for one, scored in score_candidates(ours, theirs):
        allowed = [
            (other, result) for other, result in scored if (one.thing.iri, other.thing.iri) not in rejected
        ]
        best = contenders(allowed)
        choices.append((one, best[:MAX_PROPOSALS], len(best) - 1))
        for other, result in best[:MAX_PROPOSALS]:
            claims[other].append((one, result))
    best_claimants = {other: {one for one, _ in contenders(scored)} for other, scored in claims.items()}
    for one, best, their_rivals in choices:
        for other, result in best:
            if one in best_claimants[other]:
                rivals = their_rivals + len(best_claimants[other]) - 1
                certain = not rivals and _is_corroborated(one, other, result)
                yield Match(one.thing, other.thing, result, rivals, certain)


def _is_corroborated(one: Profile, other: Profile, found: Score) -> bool:
    """Return whether anything more than one name speaks for the pair."""
    parts = found.parts
    is_exact = parts["name"] == 1
    if one.name_words:  # A person.
        years = [parts.get("born"), parts.get("died")].count(1.0)
        return years >= (1 if is_exact else 2)
    if one.languages:  # A concept.
        return is_exact and ("parent" in parts or len(shared_languages(one, other)) > 1)
    # A country has many places that are a letter apart, so a respelt name needs coordinates.
    return "nearness" in parts or (is_exact and parts.get("parent", 0) > THRESHOLD)
