"""Reads a request for one part of a series, or for all of it in order."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from graph import fields
from graph.kinds import Kind
from search.language import morphology
from search.language.query import Term
from search.language.words import STOP_WORDS
from search.understanding import phrases
from search.understanding.lookup import Lookup, Name
from search.understanding.model import Leading, Reason
from search.understanding.sentence import Sentence, significant
from works.reading_order import next_in_series, reading_order, series_named_after, series_of
from works.series_types import story_series

MAX_SERIES_WORDS = 7
# How many works are looked at, of those in a series or of those with one title.
SAMPLED_WORKS = 5
_LATEST = -1


class _Request(NamedTuple):
    """The words that ask for a part or for the order."""

    positions: range
    # The part's number, `_LATEST`, or None for the whole series.
    part: int | None
    # Whether the words can mean nothing else, as "book 2" cannot and "second" can.
    is_certain: bool


def read_series(lookup: Lookup, sentence: Sentence) -> Leading | None:
    """Take "book 2" or "in order" from a sentence whose other words name a series, and return the works."""
    request = _request(sentence)
    if not request:
        return None
    generic = [position for run in sentence.find("series") for position in run]
    terms = sentence.at(at for at in sentence.free() if at not in (*request.positions, *generic))
    if not 0 < len(significant(terms)) <= MAX_SERIES_WORDS:
        return None
    is_certain = request.is_certain or bool(generic)
    candidates = _series_called(lookup, terms, is_certain=is_certain)
    leading = _part(lookup, candidates, request.part) if request.part is not None else None
    if not leading and is_certain:
        leading = _in_order(lookup, candidates[0]) if candidates else None
    if request.part in (None, _LATEST):
        # If the words name both a series and an author, the one with more books is meant.
        books = _by_author(lookup, terms, newest_first=request.part == _LATEST)
        if books and (not leading or len(books.works) > lookup.directory.things["works"][leading.source]):
            leading = books
    # "In order" is never a subject, but "order of" may be.
    if leading or (request.part is None and not sentence.terms[request.positions[-1]].is_optional):
        sentence.take(request.positions, generic)
    return leading


def read_sequel(lookup: Lookup, sentence: Sentence) -> Leading | None:
    """Take "sequel to" from a sentence whose other words are a title, and return the books that follow it."""
    for cue in sentence.find("sequel"):
        terms = sentence.at(at for at in sentence.free() if at not in cue)
        for work in lookup.called(terms, Kind.WORK)[:SAMPLED_WORKS]:
            following = next_in_series(lookup.directory, work.number, lookup.localized.language)
            if len(following):
                sentence.take(cue)
                label = _("The books that follow %(title)s") % {"title": _name(lookup, work.number)}
                return Leading(tuple(following.tolist()), Reason.SERIES_ORDER, label, work.number)
    return None


def _request(sentence: Sentence) -> _Request | None:
    for run in sentence.find("part"):
        numbers = (phrases.number_of(term.text) for term in sentence.at(run))
        return _Request(run, next(number for number in numbers if number is not None), is_certain=True)
    for run in sentence.find("in_order"):
        return _Request(run, None, is_certain=True)
    for run in sentence.find("latest"):
        return _Request(run, _LATEST, is_certain=True)
    last = [range(at, at + 1) for at in sentence.free()[-1:]]
    for run in (*sentence.find("ordinals"), *last):
        if not sentence.is_in_title(run) and (number := phrases.number_of(sentence.terms[run.start].text)):
            return _Request(run, number, is_certain=False)
    return None


def _series_called(lookup: Lookup, terms: list[Term], *, is_certain: bool) -> list[int]:
    """Return the story's series that the terms may name, the likeliest first.

    A series is named by words of its name, with or without its author's, by its hero, or by one of its books.
    """
    directory = lookup.directory
    wanted = significant(terms)
    numbers = [entry.number for term in wanted for entry in lookup.with_words([term], Kind.SERIES)]
    numbers += [entry.number for entry in lookup.with_words(terms, Kind.SERIES)]
    ranked = []
    for series, names in lookup.names(
        story_series(directory, np.unique(np.array(numbers, np.int32))).tolist()
    ).items():
        own = [term for term in wanted if lookup.is_among(term, names)]
        others = [term for term in wanted if term not in own]
        works = directory.sources(series, fields.SERIES, kind=Kind.WORK)
        authors = lookup.author_names(works[:SAMPLED_WORKS].tolist())
        if not own or not all(lookup.is_among(term, authors) for term in others):
            continue
        is_whole = any(lookup.covers(terms, _without_generic_words(name)) for name in names)
        # The author's name in "Agatha Christie collection" does not name the series.
        own = [term for term in own if not lookup.is_among(term, authors)]
        if is_whole or (own and is_certain) or any(map(_is_name, own)):
            ranked.append((not is_whole, -len(works), series))
    if ranked:
        return [series for *_order, series in sorted(ranked)]
    found = lookup.called(terms, Kind.CHARACTER, Kind.WORK)
    by_kind = {Kind.CHARACTER: series_named_after, Kind.WORK: series_of}
    return [series for entry in found for series in by_kind[entry.kind](directory, entry.number)]


def _without_generic_words(name: Name) -> Name:
    return tuple(word for word in name if word not in STOP_WORDS and not phrases.is_listed(word, "series"))


def _is_name(term: Term) -> bool:
    return morphology.is_proper_noun(term.text) or not morphology.is_word(term.text)


def _name(lookup: Lookup, number: int) -> str:
    return lookup.localized.refs_by_number([number])[0].name


def _part(lookup: Lookup, candidates: Sequence[int], part: int) -> Leading | None:
    """Return the works that are this part of the first series that has it."""
    for series in candidates:
        order = reading_order(lookup.directory, series, lookup.localized.language)
        if part == _LATEST:
            works, label = order.works[: order.story_length][-1:], _("%(series)s, the latest part")
        else:
            works, label = order.numbered(part), _("%(series)s, part %(number)s")
        if len(works):
            works = lookup.directory.by_prominence(works, lookup.localized.language)
            label %= {"series": _name(lookup, series), "number": part}
            return Leading(tuple(works.tolist()), Reason.SERIES_PART, label, series)
    return None


def _in_order(lookup: Lookup, series: int) -> Leading:
    works = reading_order(lookup.directory, series, lookup.localized.language).works
    label = _("%(series)s in reading order") % {"series": _name(lookup, series)}
    return Leading(tuple(works.tolist()), Reason.SERIES_ORDER, label, series)


def _by_author(lookup: Lookup, terms: list[Term], *, newest_first: bool) -> Leading | None:
    """Return the dated books of the author whom the terms name, by year."""
    directory = lookup.directory
    authors = lookup.with_words(terms, Kind.AUTHOR)
    if not authors:
        return None
    author = max(authors, key=lambda entry: directory.things["works"][entry.number]).number
    works = directory.books(directory.sources(author, fields.AUTHORS, kind=Kind.WORK))
    works = works[(directory.things["year"][works] != 0) & ~directory.things["derived"][works]]
    if not len(works):
        return None
    works = directory.by_year(works, lookup.localized.language, newest_first=newest_first)
    label = _("%(author)s, the newest first") if newest_first else _("%(author)s, the oldest first")
    return Leading(
        tuple(works.tolist()), Reason.SERIES_ORDER, label % {"author": _name(lookup, author)}, author
    )
