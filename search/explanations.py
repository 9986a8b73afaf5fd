"""Why each hit matched. It retraces what the index was built from, the nearest source first."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields as f
from graph.access.localized import Ref
from graph.access.paths import Paths
from graph.directory.layout import ROLE
from graph.directory.read import Entry
from graph.directory.routes import Route, step
from graph.kinds import Kind
from graph.rdf.terms import Text
from search import indexed_fields
from search.documents import isbn_word
from search.language.query import Term, parse
from search.language.words import WORD, words
from search.searcher import Searcher
from search.selection import Selection

CONTEXT = 70
NEAR_WORDS = 4


@dataclass(frozen=True)
class Reason:
    """Either a trail of things, perhaps ending in a broader one, or a passage of the thing's own text."""

    field: str
    label: str
    trail: tuple[Ref, ...] = ()
    broader: Ref | None = None
    # Before the match, the match, and after it.
    passage: tuple[str, str, str] | None = None
    language: str = ""

    @property
    def relation(self) -> StrOrPromise:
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
    field: f.Field
    numbers: tuple[int, ...]
    broader: int | None = None


class _Pattern:
    """Finds a term in a list of words."""

    def __init__(self, searcher: Searcher, term: Term) -> None:
        self.size = len(term.words)
        self._forms = searcher.ranker.forms(term)

    def find(self, found: list[str]) -> int | None:
        if self.size > 1:
            found = [" ".join(found[at : at + self.size]) for at in range(len(found))]
        if self._forms.isdisjoint(found):
            return None
        return next(at for at, word in enumerate(found) if word in self._forms)


class _Explainer:
    def __init__(self, searcher: Searcher, selection: Selection, entries: list[Entry]) -> None:
        self._searcher = searcher
        self._localized = searcher.localized
        terms = parse(selection.text).required
        self._patterns = {term: _Pattern(searcher, term) for term in terms}
        self._open = {entry: list(terms) for entry in entries if terms}
        self.found: dict[Entry, list[Reason | _Trail]] = defaultdict(list)
        self._names: dict[int, list[str]] = {}
        # The things whose names answer to some term.
        self._telling: set[int] = set()

    @property
    def done(self) -> bool:
        return not self._open

    def try_text(self, own: indexed_fields.OwnText) -> None:
        by_iri = {entry.iri: entry for entry in self._open}
        if own.field == indexed_fields.TITLE:
            self._read_names({entry.number for entry in self._open})
            by_iri = {
                entry.iri: entry
                for entry, terms in self._open.items()
                if any(self._patterns[term].find(self._names[entry.number]) is not None for term in terms)
            }
        language = self._localized.language
        pairs = Paths(self._localized.graph, set(by_iri)).follow(*own.path)
        texts = [(by_iri[iri], text) for iri, text in pairs if isinstance(text, Text)]
        # The name that the hit is shown under first, then texts in the reader's language.
        texts.sort(
            key=lambda pair: (
                pair[1] != self._localized.ref(pair[0].iri).text,
                pair[1].language != language,
                pair[1],
            )
        )
        for entry, text in texts:
            if entry in self._open:
                found = [isbn_word(text.text)] if own in indexed_fields.ISBNS else words(text.text)
                spans = [(at, at + len(term.words)) for term, at in self._settle(entry, found)]
                label = (
                    _("name") if own is indexed_fields.NAMES and entry.kind is not Kind.WORK else own.label
                )
                for first, stop in _joined(spans):
                    passage = (
                        _passage(text.text, first, stop)
                        if own.field == indexed_fields.TEXT
                        else ("", text.text, "")
                    )
                    self.found[entry].append(
                        Reason(own.name, str(label), passage=passage, language=text.language)
                    )

    def try_annotations(self) -> None:
        for entry, terms in self._open.items():
            found = (self._searcher.ranker.annotations(term).get(entry.id) for term in terms)
            self.found[entry] += [Reason(each.field, each.label, (each.ref,)) for each in found if each]

    def try_route(self, route: Route) -> None:
        directory = self._localized.directory
        trails: list[tuple[Entry, _Trail]] = []
        for depth, hop in enumerate(route.hops):
            starts = [trail.numbers[-1] for _, trail in trails] if depth else [e.number for e in self._open]
            onward = defaultdict(list)
            for start, end, role in zip(
                *(each.tolist() for each in step(directory, np.unique(np.array(starts, np.int32)), hop)),
                strict=True,
            ):
                onward[start].append((end, f.LINKS[role]))
            if depth:
                trails = [
                    (e, _Trail(t.field, (*t.numbers, end)))
                    for e, t in trails
                    for end, _ in onward[t.numbers[-1]]
                ]
            else:
                trails = [(e, _Trail(field, (end,))) for e in self._open for end, field in onward[e.number]]
            if not trails:
                return
        above = {
            end: directory.above(end) if route.upwards else [] for end in {t.numbers[-1] for _, t in trails}
        }
        self._read_names(above.keys() | {number for found in above.values() for number in found})
        leading = {
            end for end, found in above.items() if end in self._telling or not self._telling.isdisjoint(found)
        }
        trails = [pair for pair in trails if pair[1].numbers[-1] in leading]
        trails.sort(key=lambda pair: (ROLE[pair[1].field], pair[1].numbers))
        for entry, trail in trails:
            if (end := trail.numbers[-1]) in self._telling and self._settle(entry, self._names[end]):
                self.found[entry].append(trail)
        for entry, trail in trails:
            for number in above[trail.numbers[-1]]:
                if number in self._telling and self._settle(entry, self._names[number]):
                    # The concept that a heading matches is the same subject, not a broader one.
                    is_same = number == directory.stands_for[trail.numbers[-1]]
                    self.found[entry].append(_Trail(trail.field, trail.numbers, None if is_same else number))

    def _read_names(self, numbers: set[int]) -> None:
        unread = numbers - self._names.keys()
        names = self._searcher.lexicon.names(unread) if unread else {}
        for number in unread:
            self._names[number] = found = names.get(number, "").split()
            if any(pattern.find(found) is not None for pattern in self._patterns.values()):
                self._telling.add(number)

    def _settle(self, entry: Entry, found: list[str]) -> list[tuple[Term, int]]:
        """Close the entry's open terms that the words answer."""
        terms = self._open.get(entry, [])
        settled = [(term, at) for term in terms if (at := self._patterns[term].find(found)) is not None]
        for term, _at in settled:
            terms.remove(term)
        if not terms:
            self._open.pop(entry, None)
        return settled


def _sources(covers: bool) -> Iterator[Callable[[_Explainer], None]]:
    """The cheapest first: links need no query, and a description is likelier than an ISBN."""
    routes = [route for field, route in indexed_fields.ROUTES if field == indexed_fields.COVER or not covers]
    titles = [] if covers else [own for own in indexed_fields.OWN_TEXTS if own.field == indexed_fields.TITLE]
    texts = [] if covers else [own for own in indexed_fields.OWN_TEXTS if own.field != indexed_fields.TITLE]
    yield from (partial(_Explainer.try_text, own=own) for own in titles)
    yield from (partial(_Explainer.try_route, route=route) for route in routes)
    texts.sort(key=lambda own: own.name != "description")
    yield from (partial(_Explainer.try_text, own=own) for own in texts)


def explain(searcher: Searcher, selection: Selection, entries: list[Entry]) -> dict[Entry, list[Reason]]:
    localized = searcher.localized
    localized.listed(entry.number for entry in entries)
    explainer = _Explainer(searcher, selection, entries)
    for source in _sources(selection.covers):
        if explainer.done:
            break
        source(explainer)
    explainer.try_annotations()

    trails = [each for found in explainer.found.values() for each in found if isinstance(each, _Trail)]
    numbers = {n for trail in trails for n in (*trail.numbers, trail.broader) if n is not None}
    refs = {ref.thing.number: ref for ref in localized.listed(numbers)}

    def worded(each: Reason | _Trail) -> Reason:
        if isinstance(each, Reason):
            return each
        label = each.field.describe_match()
        broader = None if each.broader is None else refs[each.broader]
        return Reason(each.field.name, label, tuple(refs[number] for number in each.numbers), broader)

    return {entry: list(dict.fromkeys(map(worded, explainer.found[entry]))) for entry in entries}


def _joined(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Matches that stand close together make one passage."""
    joined: list[tuple[int, int]] = []
    for first, stop in sorted(spans):
        if joined and first - joined[-1][1] <= NEAR_WORDS:
            first, stop = joined[-1][0], max(stop, joined.pop()[1])
        joined.append((first, stop))
    return joined


def _passage(text: str, first: int, stop: int) -> tuple[str, str, str]:
    spans = [found.span() for found in WORD.finditer(text)]
    if stop > len(spans):
        return "", text[: 2 * CONTEXT], ""
    start, end = spans[first][0], spans[stop - 1][1]
    before, after = text[max(start - CONTEXT, 0) : start], text[end : end + CONTEXT]
    if start > CONTEXT:
        before = "… " + before.partition(" ")[2]
    if end + CONTEXT < len(text):
        after = after.rpartition(" ")[0] + " …"
    return before, text[start:end], after
