"""Choosing among the candidates, and saying which choices need no second look."""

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
    ours: Thing
    theirs: Thing
    score: Score
    rivals: int
    certain: bool


Scored = list[tuple[Profile, Score]]


@contextmanager
def rare_collection() -> Iterator[None]:
    """A dataset is millions of small objects, and the cycle collector would walk them again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def profiles(dataset: Dataset, kind: Kind, things: Iterable[Thing] | None = None) -> list[Profile]:
    """Of the given things, or else of all that are of the kind."""
    if things is None:
        things = (thing for thing in dataset.values() if thing.kind is kind)
    return list(map(Profiler(dataset, kind), things))


def scored(ours: Sequence[Profile], theirs: Sequence[Profile]) -> Iterator[tuple[Profile, Scored]]:
    for one, others in candidates(ours, theirs):
        yield one, [(other, found) for other in others if (found := score(one, other))]


def contenders(found: Scored) -> Scored:
    """The best and its rivals, in order. A name alone scores high, but yields to a name with evidence."""
    found = [pair for pair in found if not pair[1].is_name_alone] or found
    best = max((each.total for _, each in found), default=0.0)
    close = (pair for pair in found if pair[1].total >= best - MARGIN)
    return sorted(close, key=lambda pair: (-pair[1].total, pair[0].thing.iri))


def match(
    ours: Sequence[Profile], theirs: Sequence[Profile], refused: Container[tuple[str, str]] = ()
) -> Iterator[Match]:
    """`refused` holds pairs of IRIs that are known to be different things."""
    chosen: list[tuple[Profile, Scored, int]] = []
    claims: dict[Profile, Scored] = defaultdict(list)
    for one, found in scored(ours, theirs):
        close = contenders([pair for pair in found if (one.thing.iri, pair[0].thing.iri) not in refused])
        chosen.append((one, close[:MAX_PROPOSALS], len(close) - 1))
        for other, each in close[:MAX_PROPOSALS]:
            claims[other].append((one, each))
    claimants = {other: {one for one, _ in contenders(found)} for other, found in claims.items()}
    for one, close, others in chosen:
        for other, each in close:
            if one in claimants[other]:
                rivals = others + len(claimants[other]) - 1
                yield Match(
                    one.thing, other.thing, each, rivals, not rivals and _is_borne_out(one, other, each)
                )


def _is_borne_out(one: Profile, other: Profile, found: Score) -> bool:
    """Whether more than one name speaks for the pair."""
    parts = found.parts
    is_exact = parts["name"] == 1
    if one.words:
        years = [parts.get("born"), parts.get("died")].count(1.0)
        return years >= (1 if is_exact else 2)
    if one.languages:
        return is_exact and ("parent" in parts or len(shared_languages(one, other)) > 1)
    # A country has many places that are a letter apart, so a respelt name needs coordinates.
    return "nearness" in parts or (is_exact and parts.get("parent", 0) > THRESHOLD)
