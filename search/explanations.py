"""Says why each hit matched, by retracing what its document was built from, the nearest source first."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields
from graph.access.localized import Ref
from graph.access.paths import Paths
from graph.directory.layout import ROLE
from graph.directory.read import Entry
from graph.directory.routes import Hop, Route, step
from graph.kinds import Kind
from graph.rdf.terms import Text
from search import indexed_fields
from search.answer import Answer, Step
from search.documents import isbn_word
from search.language.query import Term
from search.language.words import WORD, words
from search.searcher import Searcher

# How many characters a passage shows on each side of the match.
CONTEXT_CHARACTERS = 70
# Matches with at most this many words between them share a passage.
NEAR_WORDS = 4


@dataclass(frozen=True)
class Reason:
    """Why a hit matched a search term.

    It has either a trail of linked things, perhaps with a broader thing whose name matched, or a passage of
    the hit's own text.
    """

    field: str
    label: str
    trail: tuple[Ref, ...] = ()
    broader: Ref | None = None
    # The text before the match, the match, and the text after it.
    passage: tuple[str, str, str] | None = None
    language: str = ""

    @property
    def relation(self) -> StrOrPromise:
        """The words that join the end of the trail to the broader thing."""
        assert self.broader
        is_whole = self.broader.thing.kind in (Kind.PLACE, Kind.SERIES)
        return _("part of") if is_whole else _("a kind of")

    def __str__(self) -> str:
        if self.passage:
            return f"{self.label}: {''.join(self.passage)}"
        *through, last = (ref.name for ref in self.trail)
        text = f"{' '.join([self.label, *through])}: {last}"
        return f"{text}, {self.relation} {self.broader.name}" if self.broader else text


class _Trail(NamedTuple):
    """A reason whose things are still only numbers. `field` is that of its first link."""

    field: fields.Field
    numbers: tuple[int, ...]
    broader: int | None = None

    @property
    def end(self) -> int:
        return self.numbers[-1]


@dataclass(frozen=True, eq=False)
class _Pattern:
    """Finds the forms of a word, or of a phrase of `size` words, in a list of words."""

    forms: Set[str]
    size: int = 1
    term: Term | None = None

    def find(self, candidates: list[str]) -> int | None:
        """Return the position of the first word at which the term occurs, or None."""
        if self.size > 1:
            candidates = [
                " ".join(candidates[position : position + self.size]) for position in range(len(candidates))
            ]
        if self.forms.isdisjoint(candidates):
            return None
        return next(position for position, word in enumerate(candidates) if word in self.forms)


class _Explainer:
    """Tries one source after another, until every term of every hit has a reason."""

    def __init__(self, searcher: Searcher, patterns: Mapping[Entry, list[_Pattern]]) -> None:
        self._searcher = searcher
        self._localized = searcher.localized
        self._patterns = {pattern for each in patterns.values() for pattern in each}
        # The terms of each hit that have no reason yet. A hit is removed when it has none left.
        self._unexplained = {entry: list(each) for entry, each in patterns.items() if each}
        self.found: dict[Entry, list[Reason | _Trail]] = defaultdict(list)
        self._names: dict[int, list[str]] = {}
        # The things whose names match some term.
        self._matching: set[int] = set()

    @property
    def done(self) -> bool:
        return not self._unexplained

    def try_text(self, own: indexed_fields.OwnText) -> None:
        """Explain terms by one of the hits' own texts."""
        by_iri = {entry.iri: entry for entry in self._unexplained}
        if own.field == indexed_fields.TITLE:
            self._read_names({entry.number for entry in self._unexplained})
            by_iri = {
                entry.iri: entry
                for entry, terms in self._unexplained.items()
                if any(term.find(self._names[entry.number]) is not None for term in terms)
            }
        language = self._localized.language
        pairs = Paths(self._localized.graph, set(by_iri)).follow(*own.path)
        texts = [(by_iri[iri], text) for iri, text in pairs if isinstance(text, Text)]
        # Prefer the name that the hit is shown under, and then texts in the reader's language.
        texts.sort(
            key=lambda pair: (
                pair[1] != self._localized.ref(pair[0].iri).text,
                pair[1].language != language,
                pair[1],
            )
        )
        for entry, text in texts:
            if entry in self._unexplained:
                self._explain_by_text(entry, own, text)

    def _explain_by_text(self, entry: Entry, own: indexed_fields.OwnText, text: Text) -> None:
        text_words = [isbn_word(text.text)] if own in indexed_fields.ISBNS else words(text.text)
        spans = [(start, start + term.size) for term, start in self._take_matches(entry, text_words)]
        is_name = own is indexed_fields.NAMES and entry.kind is not Kind.WORK
        label = _("name") if is_name else own.label
        for first, stop in _merge_spans(spans):
            is_prose = own.field == indexed_fields.TEXT
            passage = _passage(text.text, first, stop) if is_prose else ("", text.text, "")
            self.found[entry].append(Reason(own.name, str(label), passage=passage, language=text.language))

    def try_annotations(self) -> None:
        """Explain the remaining terms by readers' tags and other annotations."""
        for entry, terms in self._unexplained.items():
            found = (
                self._searcher.ranker.annotations(each.term).get(entry.id) for each in terms if each.term
            )
            self.found[entry] += [Reason(each.field, each.label, (each.ref,)) for each in found if each]

    def try_route(self, route: Route) -> None:
        """Explain terms by the names of the things that the route reaches, and then by broader ones."""
        directory = self._localized.directory
        trails = self._follow(route)
        ends = {trail.end for _, trail in trails}
        above = {end: directory.above(end) if route.upwards else [] for end in ends}
        self._read_names(ends.union(*above.values()))
        useful = {end for end in ends if end in self._matching or not self._matching.isdisjoint(above[end])}
        trails = [(entry, trail) for entry, trail in trails if trail.end in useful]
        trails.sort(key=lambda pair: (ROLE[pair[1].field], pair[1].numbers))
        for entry, trail in trails:
            if trail.end in self._matching and self._take_matches(entry, self._names[trail.end]):
                self.found[entry].append(trail)
        for entry, trail in trails:
            for number in above[trail.end]:
                if number in self._matching and self._take_matches(entry, self._names[number]):
                    self.found[entry].append(_Trail(trail.field, trail.numbers, number))

    def _follow(self, route: Route) -> list[tuple[Entry, _Trail]]:
        """Return every trail along the route from each hit that still has unexplained terms."""
        first_hop, *later_hops = route.hops
        links = self._links([entry.number for entry in self._unexplained], first_hop)
        trails = [
            (entry, _Trail(field, (end,)))
            for entry in self._unexplained
            for end, field in links[entry.number]
        ]
        for hop in later_hops:
            if not trails:
                break
            links = self._links([trail.end for _, trail in trails], hop)
            trails = [
                (entry, _Trail(trail.field, (*trail.numbers, end)))
                for entry, trail in trails
                for end, _ in links[trail.end]
            ]
        return trails

    def _links(self, numbers: list[int], hop: Hop) -> dict[int, list[tuple[int, fields.Field]]]:
        """Return, for each of the things, where the hop leads and by which field."""
        starts, ends, roles = step(self._localized.directory, np.unique(np.array(numbers, np.int32)), hop)
        links = defaultdict(list)
        for start, end, role in zip(starts.tolist(), ends.tolist(), roles.tolist(), strict=True):
            links[start].append((end, fields.LINKS[role]))
        return links

    def _read_names(self, numbers: set[int]) -> None:
        unread = numbers - self._names.keys()
        names = self._searcher.lexicon.names(unread) if unread else {}
        for number in unread:
            self._names[number] = names.get(number, "").split()
            if any(pattern.find(self._names[number]) is not None for pattern in self._patterns):
                self._matching.add(number)

    def _take_matches(self, entry: Entry, text_words: list[str]) -> list[tuple[_Pattern, int]]:
        """Mark a hit's terms that occur in the words as explained, and return each with its position."""
        terms = self._unexplained.get(entry, [])
        matches = [(term, position) for term in terms if (position := term.find(text_words)) is not None]
        for term, _position in matches:
            terms.remove(term)
        if not terms:
            self._unexplained.pop(entry, None)
        return matches


def _sources(covers: bool) -> Iterator[Callable[[_Explainer], None]]:
    """Yield the sources to try, the cheapest first.

    Links need no query, and a description is likelier to match than an ISBN.
    """
    routes = [route for field, route in indexed_fields.ROUTES if field == indexed_fields.COVER or not covers]
    titles = [] if covers else [own for own in indexed_fields.OWN_TEXTS if own.field == indexed_fields.TITLE]
    texts = [] if covers else [own for own in indexed_fields.OWN_TEXTS if own.field != indexed_fields.TITLE]
    yield from (partial(_Explainer.try_text, own=own) for own in titles)
    yield from (partial(_Explainer.try_route, route=route) for route in routes)
    texts.sort(key=lambda own: own.name != "description")
    yield from (partial(_Explainer.try_text, own=own) for own in texts)


def explain(answer: Answer, steps: Mapping[Entry, Step]) -> dict[Entry, list[Reason]]:
    """Return the reasons why each of the hits was found."""
    localized, ranker, entries = answer.localized, answer.searcher.ranker, list(steps)
    localized.refs_by_number(entry.number for entry in entries)
    exact = [entry for entry, step in steps.items() if step in (Step.EXACT, Step.CORRECTED)]
    terms = answer.understanding.query.required if exact else []
    patterns = dict.fromkeys(exact, [_Pattern(ranker.forms(term), len(term.words), term) for term in terms])
    for entry, step in steps.items():
        if step is Step.BEST:
            patterns[entry] = [_Pattern(set(word.forms)) for word in answer.best.words_of(entry.number)[:4]]
    explainer = _Explainer(answer.searcher, patterns)
    for source in _sources(answer.selection.covers):
        if explainer.done:
            break
        source(explainer)
    explainer.try_annotations()

    trails = [each for found in explainer.found.values() for each in found if isinstance(each, _Trail)]
    numbers = {n for trail in trails for n in (*trail.numbers, trail.broader) if n is not None}
    refs = {ref.thing.number: ref for ref in localized.refs_by_number(numbers)}

    def as_reason(each: Reason | _Trail) -> Reason:
        if isinstance(each, Reason):
            return each
        label = each.field.describe_match()
        broader = None if each.broader is None else refs[each.broader]
        return Reason(each.field.name, label, tuple(refs[number] for number in each.numbers), broader)

    return {entry: list(dict.fromkeys(map(as_reason, explainer.found[entry]))) for entry in entries}


def _merge_spans(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Join ranges of words that stand close together, so that they make one passage."""
    merged: list[tuple[int, int]] = []
    for first, stop in sorted(spans):
        if merged and first - merged[-1][1] <= NEAR_WORDS:
            first, previous_stop = merged.pop()
            stop = max(stop, previous_stop)
        merged.append((first, stop))
    return merged


def _passage(text: str, first: int, stop: int) -> tuple[str, str, str]:
    """Return the text before, of and after the words from `first` up to `stop`, cut to fit a result."""
    spans = [found.span() for found in WORD.finditer(text)]
    if stop > len(spans):
        return "", text[: 2 * CONTEXT_CHARACTERS], ""
    start, end = spans[first][0], spans[stop - 1][1]
    before = text[max(start - CONTEXT_CHARACTERS, 0) : start]
    after = text[end : end + CONTEXT_CHARACTERS]
    if start > CONTEXT_CHARACTERS:
        before = "… " + before.partition(" ")[2]
    if end + CONTEXT_CHARACTERS < len(text):
        after = after.rpartition(" ")[0] + " …"
    return before, text[start:end], after
