"""Reads the words that narrow a search: an audience, a format, a language, a place, a time and years.

A filter is made only if some work passes it. Otherwise its words are searched for like any others.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from graph import fields
from graph import vocabulary as v
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from graph.text.languages import language_iri
from search import facets
from search.language.words import STOP_WORDS
from search.selection import Choice
from search.understanding import phrases
from search.understanding.lookup import Lookup
from search.understanding.model import Filter
from search.understanding.sentence import Sentence

MAX_PLACE_WORDS = 3

_AUDIENCES = {"children": v.CHILDREN, "young_adults": v.YOUNG_ADULTS, "adults": v.ADULTS}
_FORMATS = {
    "audiobook": v.AUDIOBOOK,
    "e_book": v.E_BOOK,
    "large_print": v.LARGE_PRINT,
    "easy_to_read": v.EASY_TO_READ,
    "braille": v.BRAILLE,
}
# Norwegian is mostly catalogued as Bokmål or Nynorsk.
_VARIETIES = {"nor": ("nor", "nob", "nno")}
# The word lists whose phrases become filters.
LISTS = ("audiences", "formats", "languages", "set_in", "set_in_after")
YEAR_LISTS = ("published_between", "published_before", "published_after", "published_in")


def read_filters(lookup: Lookup, sentence: Sentence) -> list[Filter]:
    """Take the phrases that narrow the search from a sentence, and return their filters."""
    return [*_settings(lookup, sentence), *_listed_values(lookup, sentence), *_years(lookup, sentence)]


def facet_filter(
    lookup: Lookup, sentence: Sentence, positions: Iterable[int], field: Field, values: list[Entry]
) -> Filter:
    """Take some words from a sentence, and return the filter for values of a field that they stand for."""
    positions = list(positions)
    sentence.take(positions)
    refs = lookup.localized.refs_by_number([value.number for value in values])
    return Filter(
        label=f"{field.label}: {', '.join(ref.name for ref in refs)}",
        typed=sentence.typed(positions),
        text_without=sentence.text_without(positions),
        choices=tuple(Choice(facets.BY_FIELD[field], ref.thing.id) for ref in refs),
    )


def with_works(lookup: Lookup, field: Field, values: Iterable[Entry]) -> list[Entry]:
    """Return those of the values that some work has in a field, itself or as something narrower."""
    directory = lookup.directory
    return [
        value
        for value in values
        if len(directory.sources(directory.with_narrower(value.number), field, kind=Kind.WORK))
    ]


def catalogued_words(lookup: Lookup, key: str) -> tuple[str, ...]:
    """Return the words that this catalogue may use for a mood, an audience or a format."""
    return tuple(filter(lookup.lexicon.has, phrases.entries(f"catalogued.{key}")))


def _listed_values(lookup: Lookup, sentence: Sentence) -> Iterator[Filter]:
    languages = {
        key: list(map(language_iri, _VARIETIES.get(key, [key]))) for key in phrases.keys("languages")
    }
    tables = (
        # "Nuorille aikuisille" must be read before "aikuisille".
        ("audiences", fields.AUDIENCES, {key: [iri] for key, iri in _AUDIENCES.items()}),
        ("formats", fields.FORMAT, {key: [iri] for key, iri in _FORMATS.items()}),
        ("languages", fields.LANGUAGES, languages),
    )
    for table, field, iris in tables:
        for key in iris if sentence.find(table) else ():
            runs = [run for run in sentence.find(f"{table}.{key}") if not _is_adjective(sentence, run, field)]
            if not runs:
                continue
            if values := with_works(lookup, field, lookup.directory.by_iris(iris[key]).values()):
                yield facet_filter(lookup, sentence, (at for run in runs for at in run), field, values)
            elif known := catalogued_words(lookup, key):
                sentence.take(*(run[1:] for run in runs))
                for run in runs:
                    first = sentence.terms[run.start]
                    sentence.terms[run.start] = replace(first, words=known[:1], alternatives=known[1:])


def _is_adjective(sentence: Sentence, run: range, field: Field) -> bool:
    """Return whether a language's name describes the next word, as in "in Swedish Lapland"."""
    if field is not fields.LANGUAGES or len(run) < 2 or not sentence.is_free(run.stop):
        return False
    return sentence.terms[run[-2]].text in STOP_WORDS and not phrases.is_cue(sentence.terms[run.stop].text)


def _settings(lookup: Lookup, sentence: Sentence) -> Iterator[Filter]:
    """Yield a filter for the place or the time that follows "set in", or comes before "sijoittuva"."""
    for name in ("set_in", "set_in_after"):
        for cue in sentence.find(name):
            lengths = range(MAX_PLACE_WORDS, 0, -1)
            after = [range(cue.stop, cue.stop + length) for length in lengths]
            before = [range(cue.start - length, cue.start) for length in lengths]
            for run in after if name == "set_in" else before + after:
                if setting := _setting(lookup, sentence, run):
                    yield facet_filter(lookup, sentence, [*cue, *run], *setting)
                    break
    sentence.take(*sentence.find("set_in", "set_in_after"))


def _setting(lookup: Lookup, sentence: Sentence, run: range) -> tuple[Field, list[Entry]] | None:
    if not all(map(sentence.is_free, run)):
        return None
    terms = sentence.at(run)
    if terms[0].text in STOP_WORDS or terms[-1].text in STOP_WORDS:
        return None
    is_time = terms[0].text[0].isdigit()
    field, kind = (fields.ERAS, Kind.CONCEPT) if is_time else (fields.PLACES, Kind.PLACE)
    found = with_works(lookup, field, lookup.called(terms, kind))
    return (field, found[:1]) if found else None


def _years(lookup: Lookup, sentence: Sentence) -> Iterator[Filter]:
    """Yield a filter for the first phrase that gives years of publication."""
    runs = sentence.find(*YEAR_LISTS)
    if not runs:
        return
    typed = [term.text for term in sentence.at(runs[0])]
    first, last = _year_range(typed)
    directory = lookup.directory
    if not directory.things["year"][directory.all(Kind.WORK)].any():
        sentence.take(at for at in runs[0] if not sentence.terms[at].text[0].isdigit())
        return
    sentence.take(runs[0])
    years = str(first) if first == last else f"{first or ''}–{last or ''}"
    label = _("Published: %(years)s") % {"years": years}
    yield Filter(label, sentence.typed(runs[0]), sentence.text_without(runs[0]), (), first, last)


def _year_range(typed: list[str]) -> tuple[int | None, int | None]:
    """Return the first and the last year of a phrase from one of the `YEAR_LISTS`."""
    line = "".join(f"{word} " for word in typed)
    years = [int(digits) for digits in re.findall("[0-9]+", line)]
    year = years[0]
    if len(years) > 1:
        return min(years), max(years)
    if phrases.any_of("published_before").fullmatch(line):
        return None, year - 1
    if phrases.any_of("published_after").fullmatch(line):
        return year + 1, None
    if not phrases.any_of("decade").search(line):
        return year, year
    if year < 100:
        year += 2000 if 2000 + year < date.today().year - 10 else 1900
    # "1800s" and "1800-luku" are a century, but "2000s" is mostly a decade.
    return year, year + (99 if year % 100 == 0 and year < 2000 else 9)
