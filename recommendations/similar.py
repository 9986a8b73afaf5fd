"""Similar works and authors, for discovery: nothing that the reader would find by author or series."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from recommendations.reasons import Link, Reason, common_links, subjects_of, worded, worth_saying
from recommendations.similarity.model import MIN_WORDS, Model
from web.cards import Card, cards

# Shares of the works that have a subject, and the cosine at which one rare subject is enough.
RARE = 0.02
# In a catalogue of a few shelves, every subject that some books share is a large share of it.
FEW_WORKS = 4
COMMON = 0.3
CLOSE = 0.3
ENOUGH, ENOUGH_FOR_ANOTHER_GENRE, ENOUGH_FOR_ANOTHER_SORT = 2.0, 2.9, 4.5
MIN_SHARED_WORDS = 4
# Of a prolific author, an even sample says as much as all the works.
MAX_WORKS = 200


@dataclass(frozen=True)
class Pick:
    number: int
    score: float
    links: list[Link]


@dataclass(frozen=True)
class Suggestion:
    card: Card
    score: float
    reasons: list[Reason]


def with_other_names(directory: Directory, people: Numbers) -> Numbers:
    """The people, those behind any that are pen names, and all of their pen names."""
    real = np.union1d(people, directory.targets(people, fields.REAL_NAME))
    return np.union1d(real, directory.sources(real, fields.REAL_NAME))


def _too_near(directory: Directory, works: Numbers) -> Numbers:
    authors = with_other_names(directory, directory.targets(works, fields.AUTHORS))
    series = directory.targets(works, fields.SERIES)
    bound = (fields.COLLECTIONS, fields.ADAPTATIONS)
    return np.concatenate(
        [
            works,
            directory.sources(authors, fields.AUTHORS),
            directory.sources(directory.with_narrower(directory.with_broader(series)), fields.SERIES)
            if len(series)
            else series,
            directory.targets(works, *bound),
            directory.sources(works, *bound),
        ]
    )


def _evidence(model: Model, links: list[Link], *, close: bool = False) -> float:
    """A point for each telling thing in common; two for a rare one that the books are much about."""
    few = FEW_WORKS / max(model.work_count, 1)
    points = 0.0
    for link in {link.shared: link for link in reversed(links)}.values():
        share = model.share(link.shared)
        # A place or a time alone is a backdrop, however rare.
        is_subject = link.clause not in ("places", "eras", "settings")
        worth = 1 if share <= max(COMMON, few) else 0.5
        if is_subject and share <= max(RARE, few):
            worth = 2 if close else 1.3
        points += worth / 2 if link.clause == "related" else worth
    return points


def pick_works(
    localized: LocalizedCatalogue,
    works: Numbers,
    count: int,
    *,
    per_author: int,
    barred: Sequence[int] = (),
    more: Sequence[int] = (),
    less: Sequence[int] = (),
) -> list[Pick]:
    directory, model = localized.directory, localized.catalogue.keep(Model)
    works = model.known(works)
    if not len(works):
        return []
    ranked = model.rank(works, np.append(_too_near(directory, works), np.array(barred, np.int32)), more, less)
    weights = model.profile(works).as_dict()
    own = subjects_of(directory, works)
    # What the reader asked for more of is the first reason to give.
    weights |= dict.fromkeys(more, 1.0)
    kin = {*own, *more, *directory.broader(list(own)).tolist()} & weights.keys()
    picks: list[Pick] = []
    shown: Counter[int] = Counter()
    ranked = ranked[: 8 * count + 40]
    numbers = np.array([each.number for each in ranked], np.int32)
    authors = defaultdict(list)
    for number, author in directory.links_from(numbers, fields.AUTHORS)[["source", "target"]].tolist():
        authors[number].append(author)
    for (number, score, likeness, other_genres, words), clash in zip(
        ranked, model.clashes(works, numbers), strict=True
    ):
        if any(shown[author] >= per_author for author in authors[number]):
            continue
        links = common_links(directory, own, weights, np.array([number], np.int32), kin)
        needed = ENOUGH_FOR_ANOTHER_SORT if clash else ENOUGH_FOR_ANOTHER_GENRE if other_genres else ENOUGH
        if _evidence(model, links, close=likeness >= CLOSE) >= needed or (
            not clash and words >= MIN_WORDS / 2 and model.shared_words(works, number) >= MIN_SHARED_WORDS
        ):
            shown.update(authors[number])
            picks.append(Pick(number, score, worth_saying(links)))
            if len(picks) == count:
                break
    return picks


def _sample(works: Numbers) -> Numbers:
    return works[:: len(works) // MAX_WORKS + 1]


def pick_authors(localized: LocalizedCatalogue, author: int, count: int) -> list[Pick]:
    directory, model = localized.directory, localized.catalogue.keep(Model)
    names = with_other_names(directory, np.array([author], np.int32))
    works = model.known(directory.sources(names, fields.AUTHORS, kind=Kind.WORK))
    if not len(works):
        return []
    barred = np.union1d(names, directory.targets(works, fields.AUTHORS))
    works = _sample(works)
    weights, own = model.profile(works).as_dict(), subjects_of(directory, works)
    picks: list[Pick] = []
    for other in model.rank_authors(works, barred, 2 * count):
        theirs = _sample(directory.sources(other, fields.AUTHORS, kind=Kind.WORK))
        both = {
            n: weight * weights[n] for n, weight in model.profile(theirs).as_dict().items() if n in weights
        }
        links = common_links(directory, own, both, theirs)
        if _evidence(model, links) >= ENOUGH:
            picks.append(Pick(other, 0, links[:3]))
            if len(picks) == count:
                break
    return picks


def suggestions(localized: LocalizedCatalogue, picks: list[Pick]) -> list[Suggestion]:
    localized.listed({link.number for pick in picks for link in pick.links})
    shown = cards(localized, [pick.number for pick in picks])
    return [
        Suggestion(card, pick.score, worded(localized, pick.links))
        for card, pick in zip(shown, picks, strict=True)
    ]
