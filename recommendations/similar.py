"""Chooses similar works and authors, leaving out what a reader would find by author or series anyway."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from recommendations.derivatives.stored import Derivatives
from recommendations.languages import Readability, readability
from recommendations.names import load_names, title_key
from recommendations.reasons import (
    BACKDROPS,
    Reason,
    SharedSubject,
    best_reasons,
    shared_subjects,
    subjects_of,
    to_reasons,
    worth_naming,
)
from recommendations.similarity.model import MIN_DESCRIPTION_LIKENESS, Candidate, Model
from search.searcher import Searcher
from web.cards import Card, cards
from works.series_types import story_series

# A subject is rare, or common, by the share of all works that have it.
RARE_SHARE = 0.02
COMMON_SHARE = 0.3
# A subject of this few works is rare in any case. In a tiny catalogue, they are a large share of it.
FEW_WORKS = 4
# The cosine of two works' subjects from which one rare subject is evidence enough, within one form.
CLOSE_LIKENESS = 0.3
# The points of evidence that a suggestion needs. See `_evidence`.
MIN_EVIDENCE = 2.0
MIN_EVIDENCE_FOR_OTHER_GENRE = 2.9
# For a book of another form, for another audience, or in a language that the reader is unlikely to read.
MIN_EVIDENCE_FOR_OTHER_SORT = 4.5
# The points for a shared subject that is broad, or a near synonym of another.
LESSER_EVIDENCE = 0.12
MIN_SHARED_WORDS = 4
# In letters. See `_stories`.
LONG_WORD = 9
# A short shelf is better than one that is filled with books of a lower score.
MIN_SCORE = 0.12
# A subject that weighs less in an author's works is not typical of the author.
MIN_AUTHORS_SUBJECT_WEIGHT = 0.1
# Of a prolific author, an even sample says as much as all the works.
MAX_SAMPLED_WORKS = 200


@dataclass(frozen=True)
class Pick:
    """A work or an author that has been chosen, by its number, with the subjects to give as reasons."""

    number: int
    score: float
    subjects: list[SharedSubject]


@dataclass(frozen=True)
class Suggestion:
    """A pick as it is shown: its card, its score, and its reasons in the reader's language."""

    card: Card
    score: float
    reasons: list[Reason]


def with_other_names(directory: Directory, people: Numbers) -> Numbers:
    """Return the people, the real people behind any that are pen names, and all their pen names."""
    real = np.union1d(people, directory.targets(people, fields.REAL_NAME))
    return np.union1d(real, directory.sources(real, fields.REAL_NAME))


def _obvious_works(localized: LocalizedCatalogue, works: Numbers) -> Numbers:
    """Return the works, with those that belong on their other shelves or in their literary context."""
    directory, derivatives = localized.directory, localized.catalogue.cached(Derivatives)
    origins = np.array([each for found in derivatives.origins(works).values() for each in found], np.int32)
    stories = np.union1d(works, directory.only(origins, Kind.WORK))
    authors = with_other_names(directory, directory.targets(stories, fields.AUTHORS))
    series = story_series(directory, np.union1d(directory.targets(stories, fields.SERIES), origins))
    if len(series):
        series = directory.with_narrower(story_series(directory, directory.with_broader(series)))
    characters = directory.targets(stories, fields.CHARACTERS)
    return np.concatenate(
        [
            stories,
            directory.sources(authors, fields.AUTHORS),
            directory.sources(series, fields.SERIES),
            directory.targets(works, fields.COLLECTIONS, fields.ADAPTATIONS),
            directory.sources(works, fields.COLLECTIONS, fields.ADAPTATIONS),
            derivatives.of(np.concatenate([stories, authors, series, characters])),
        ]
    )


def _stories(localized: LocalizedCatalogue, works: Numbers) -> dict[int, set[int | str]]:
    """Map each work to the stories that it tells: its own, and those that it draws on or holds.

    A story is named by a work's or a main character's number, or by a title of several words. With no author
    to tell the translations of an anonymous work by, each long word of its title names it too.
    """
    directory = localized.directory
    stories: dict[int, set[int | str]] = {work: {work} for work in works.tolist()}
    anonymous = set(np.setdiff1d(works, directory.links_from(works, fields.AUTHORS)["source"]).tolist())
    for work, titles in load_names(Searcher(localized).lexicon, works).items():
        stories[work].update(key for key in map(title_key, titles) if " " in key)
        if work in anonymous:
            stories[work].update(word for title in titles for word in title.split() if len(word) >= LONG_WORD)
    for work, character in directory.links_from(works, fields.CHARACTERS)[["source", "target"]].tolist():
        if directory.kinds[character] == Kind.CHARACTER:
            stories[work].add(character)
    for work, origins in localized.catalogue.cached(Derivatives).origins(works).items():
        stories[work].update(origin for origin in origins if directory.kinds[origin] != Kind.AUTHOR)
    for part, work in directory.links_to(works, fields.COLLECTIONS)[["source", "target"]].tolist():
        stories[work].add(part)
    return stories


def _evidence(model: Model, matches: list[SharedSubject], *, is_close: bool = False) -> float:
    """Return the points that the shared subjects earn.

    An ordinary subject earns one, a common one half, and a rare one more: two if the works are close. A
    subject that is merely related earns half of that. Places and times alone earn nothing.
    """
    telling = worth_naming(model, matches)
    if all(match.clause in BACKDROPS for match in telling):
        return 0
    few = FEW_WORKS / max(model.work_count, 1)
    points = LESSER_EVIDENCE * (len(matches) - len(telling))
    for match in telling:
        share = model.share(match.shared)
        worth = 1 if share <= max(COMMON_SHARE, few) else 0.5
        if match.clause not in BACKDROPS and share <= max(RARE_SHARE, few):
            worth = 2 if is_close else 1.3
        points += worth / 2 if match.clause == "related" else worth
    return points


def _is_convincing(
    model: Model, works: Numbers, candidate: Candidate, matches: list[SharedSubject], *, clashes: bool
) -> bool:
    """Return whether the candidate shares enough subjects with the works, or enough of a description."""
    clashes = clashes or candidate.readability is Readability.UNLIKELY
    if clashes:
        needed = MIN_EVIDENCE_FOR_OTHER_SORT
    elif candidate.has_other_genres:
        needed = MIN_EVIDENCE_FOR_OTHER_GENRE
    else:
        needed = MIN_EVIDENCE
    is_close = candidate.likeness >= CLOSE_LIKENESS and model.has_same_form(works, candidate.number)
    if _evidence(model, matches, is_close=is_close) >= needed:
        return True
    return (
        not clashes
        and candidate.description_likeness >= MIN_DESCRIPTION_LIKENESS / 2
        and model.shared_words(works, candidate.number) >= MIN_SHARED_WORDS
    )


def pick_works(
    localized: LocalizedCatalogue,
    works: Numbers | Sequence[int],
    count: int,
    *,
    per_author: int,
    barred: Sequence[int] = (),
    more: Sequence[int] = (),
    less: Sequence[int] = (),
) -> list[Pick]:
    """Return up to `count` works that are like the given ones, the best first.

    At most `per_author` are by one author, no two tell the same story, and none is in `barred`. The subjects
    in `more` are favoured, and those in `less` ruled out. Everything is named by its number in the directory.
    """
    directory, model = localized.directory, localized.catalogue.cached(Model)
    works = model.known(np.asarray(works, np.int32))
    if not len(works):
        return []
    excluded = np.append(_obvious_works(localized, works), np.array(barred, np.int32))
    candidates = model.rank(works, excluded, more, less, localized.language)[: 8 * count + 40]
    candidates = [candidate for candidate in candidates if candidate.score >= MIN_SCORE]
    numbers = np.array([candidate.number for candidate in candidates], np.int32)
    authors = defaultdict(list)
    for number, author in directory.links_from(numbers, fields.AUTHORS)[["source", "target"]].tolist():
        authors[number].append(author)

    own = subjects_of(directory, works)
    # What the reader asked for more of is the first reason to give.
    weights = model.profile(works).as_dict() | dict.fromkeys(more, 1.0)
    related = {*own, *more, *directory.broader(list(own)).tolist()} & weights.keys()

    picks: list[Pick] = []
    picks_by_author: Counter[int] = Counter()
    stories = _stories(localized, np.append(numbers, works))
    # The reader's own books rule out their namesakes, but not every book with the same hero.
    told: set[int | str] = {
        story for work in works.tolist() for story in stories[work] if isinstance(story, str)
    }
    for candidate, clashes in zip(candidates, model.clashes(works, numbers), strict=True):
        if any(picks_by_author[author] >= per_author for author in authors[candidate.number]):
            continue
        if not told.isdisjoint(stories[candidate.number]):
            continue
        other = np.array([candidate.number], np.int32)
        matches = shared_subjects(directory, own, weights, other, related)
        if _is_convincing(model, works, candidate, matches, clashes=clashes):
            picks_by_author.update(authors[candidate.number])
            told |= stories[candidate.number]
            picks.append(Pick(candidate.number, candidate.score, best_reasons(worth_naming(model, matches))))
            if len(picks) == count:
                break
    return picks


def _sample(works: Numbers) -> Numbers:
    return works[:: len(works) // MAX_SAMPLED_WORKS + 1]


def pick_authors(localized: LocalizedCatalogue, author: int, count: int) -> list[Pick]:
    """Return up to `count` authors who write like this one, the best first. Their scores are all 0.

    The author's own pen names and co-authors are left out, and so are those who retell or study the author.
    """
    directory, model = localized.directory, localized.catalogue.cached(Model)
    names = with_other_names(directory, np.array([author], np.int32))
    works = model.known(directory.sources(names, fields.AUTHORS, kind=Kind.WORK))
    if not len(works):
        return []
    followers = localized.catalogue.cached(Derivatives).of(np.union1d(names, works))
    barred = np.union1d(names, directory.targets(np.union1d(works, followers), fields.AUTHORS))
    works = _sample(works)
    weights, own = model.profile(works).as_dict(), subjects_of(directory, works)
    picks: list[Pick] = []
    for other in model.rank_authors(works, barred, 3 * count):
        theirs = directory.books(directory.sources(other, fields.AUTHORS, kind=Kind.WORK))
        theirs = _sample(theirs[~model.is_secondary(theirs)])
        if (readability(directory, localized.language, works, theirs) == Readability.UNLIKELY).all():
            continue
        their_weights = model.profile(theirs).as_dict()
        joint_weights = {
            subject: weight * weights[subject]
            for subject, weight in their_weights.items()
            if min(weight, weights.get(subject, 0)) >= MIN_AUTHORS_SUBJECT_WEIGHT
        }
        matches = shared_subjects(directory, own, joint_weights, theirs)
        if _evidence(model, matches) >= MIN_EVIDENCE:
            picks.append(Pick(other, 0, best_reasons(worth_naming(model, matches))))
            if len(picks) == count:
                break
    return picks


def suggestions(localized: LocalizedCatalogue, picks: list[Pick]) -> list[Suggestion]:
    """Return the picks with their cards and their reasons, for a page or the API."""
    # Load the names for all the reasons at once.
    localized.refs_by_number({subject.number for pick in picks for subject in pick.subjects})
    shown = cards(localized, [pick.number for pick in picks])
    return [
        Suggestion(card, pick.score, to_reasons(localized, pick.subjects))
        for card, pick in zip(shown, picks, strict=True)
    ]
