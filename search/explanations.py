"""Says why each hit matched, by retracing what its document was built from, the nearest source first."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _

from graph import fields
from graph.access.paths import Paths
from graph.directory.layout import ROLE
from graph.directory.read import Entry
from graph.directory.routes import Hop, Route, step
from graph.kinds import Kind
from graph.rdf.terms import Text
from search import indexed_fields, passages
from search.answer import Answer, Step
from search.best_reasons import BestReasons
from search.documents import isbn_word
from search.language.query import Term
from search.language.words import words
from search.reasons import Reason
from search.searcher import Searcher
from search.understanding import Reason as LeadingReason

# Matches with at most this many words between them are marked as one.
NEAR_WORDS = 4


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

    def __init__(self, searcher: Searcher, entries: list[Entry], patterns: list[_Pattern]) -> None:
        self._searcher = searcher
        self._localized = searcher.localized
        self._patterns = patterns
        # The terms of each hit that have no reason yet. A hit is removed when it has none left.
        self._unexplained = {entry: list(patterns) for entry in entries if patterns}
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
        if not spans:
            return
        if own.field == indexed_fields.TEXT:
            found = passages.around_words(text.text, _merge_spans(spans))
        elif own in indexed_fields.ISBNS:
            found = [("", text.text, "")]
        else:
            found = [passages.whole(text.text, spans)]
        self.found[entry] += [
            Reason(own.name, str(label), passage=each, language=text.language) for each in found
        ]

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
    answer.localized.refs_by_number(entry.number for entry in steps)
    explainers = {
        Step.LEADING: _explain_leading,
        Step.EXACT: _explain_exact,
        Step.CORRECTED: _explain_exact,
        Step.BEST: _explain_best,
    }
    reasons: dict[Entry, list[Reason]] = {}
    for each in set(steps.values()):
        reasons |= explainers[each](answer, [entry for entry in steps if steps[entry] is each])
    return reasons


def _explain_leading(answer: Answer, works: list[Entry]) -> dict[Entry, list[Reason]]:
    """Point to the series, the award or the work that the query named."""
    leading = answer.understanding.leading
    assert leading
    if leading.reason is LeadingReason.SIMILAR:
        name, label = "similar", str(_("similar to"))
    else:
        field = fields.AWARDS if leading.reason is LeadingReason.AWARD_YEAR else fields.SERIES
        name, label = field.name, field.describe_match()
    return {
        work: [Reason(name, label, tuple(answer.localized.refs_by_number([leading.source])))]
        for work in works
    }


def _explain_exact(answer: Answer, entries: list[Entry]) -> dict[Entry, list[Reason]]:
    forms, terms = answer.searcher.ranker.forms, answer.understanding.query.required
    return _retrace(answer, entries, [_Pattern(forms(term), len(term.words), term) for term in terms])


def _explain_best(answer: Answer, works: list[Entry]) -> dict[Entry, list[Reason]]:
    """Show the weightiest sentence and links, or else any word that counted. If none did, the meaning did."""
    best_reasons = BestReasons(answer, works)
    reasons = {work: best_reasons.by_words(work) for work in works}
    if unexplained := [work for work in works if not reasons[work]]:
        any_word = _Pattern({form for word in answer.best.words for form in word.forms})
        reasons |= _retrace(answer, unexplained, [any_word])
    for work in works:
        if not reasons[work]:
            text = best_reasons.opening(work)
            passage = passages.marked(text.text, answer.best.weight)
            reasons[work] = [
                Reason("meaning", str(_("close in meaning")), passage=passage, language=text.language)
            ]
    return reasons


def _retrace(answer: Answer, entries: list[Entry], patterns: list[_Pattern]) -> dict[Entry, list[Reason]]:
    """Return, for each hit, the nearest place where each of the patterns is found."""
    localized = answer.localized
    explainer = _Explainer(answer.searcher, entries, patterns)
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
    """Join ranges of words that stand close together, so that they make one match."""
    merged: list[tuple[int, int]] = []
    for first, stop in sorted(spans):
        if merged and first - merged[-1][1] <= NEAR_WORDS:
            first, previous_stop = merged.pop()
            stop = max(stop, previous_stop)
        merged.append((first, stop))
    return merged
