"""Splits a subject heading into its terms, and sorts each into the field that it belongs in."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from graph import vocabulary as v
from graph.subjects import wording
from graph.subjects.genres import genre_named
from ingest.marc.audiences import names_audience
from ingest.marc.edition_formats import names_format
from ingest.marc.fields import Field
from ingest.marc.known_places import as_qualifier, known_place, needs_qualifier
from ingest.marc.places import is_place
from ingest.marc.text import bare, unqualified
from ingest.marc.times import era_labels, exact_years
from ingest.readers.headings import is_genre

LOCAL_TAGS = tuple(str(tag) for tag in range(690, 700))
_BY_TAG = {"648": v.ERA, "651": v.PLACE, "655": v.GENRE, **dict.fromkeys(("650", *LOCAL_TAGS), v.THEME)}
_TOPICS = (v.THEME, v.KEYWORD)
_BY_INDICATOR = {"4": v.ERA, "5": v.PLACE, "6": v.GENRE}
# A form subdivision is a genre only if it names a known one.
_SUBDIVISIONS = {"v": v.OTHER_HEADING, "x": v.THEME, "y": v.ERA, "z": v.PLACE}
# In 650, these name only what a book is about. Others, such as LCSH, put the book's own genre there too.
_TOPICAL_VOCABULARIES = frozenset({"yso", "ysa", "allars", "kauno", "koko", "sao", "humord", "gnd"})
# The book trade's schemes, whose headings are paths such as "FICTION / Thrillers / Crime".
_TRADE_SCHEMES = frozenset({"bisacsh", "bicssc", "thema"})
_STEP_SEPARATOR = re.compile(r"/(?![^(]*\))")
_TRADE_PATH = re.compile(r"(?:JUVENILE |YOUNG ADULT )?FICTION ?/")


class Term(NamedTuple):
    """One term of a heading, and the property by which a work has it."""

    predicate: str
    text: str
    uri: str = ""
    # Whether the record codes it as a topic or a keyword, whatever it has turned out to be.
    is_coded_as_topic: bool = False
    # The larger place before it in the heading, if its name is doubtful without that.
    qualifier: str = ""
    # The country before it in the heading, if its name does not need that.
    country: str = ""


def sorted_terms(field: Field, *, with_main_term: bool) -> tuple[Term, ...]:
    """Return the terms of a heading, each with the property of its own field.

    Without `with_main_term`, only the subdivisions are returned, as when the main term names a person.
    """
    source = field.get("2").partition("/")[0].lower()
    subdivisions = [
        Term(_SUBDIVISIONS[code], bare(text)) for code, text in field.subfields if code in _SUBDIVISIONS
    ]
    if not with_main_term:
        return tuple(
            _subdivision(term, of_literature=False, of_story=_is_story(subdivisions)) for term in subdivisions
        )
    if source in _TRADE_SCHEMES or _TRADE_PATH.match(field.get("a")):
        return _trade_terms(field.all("a", "x"))
    chains = _chains(field)
    if field.tag == "653" and any(wording.is_no_subject(chain[0].text) for chain in chains):
        # The keywords "Fiction in English", "1900-1945" and "Texts" are one heading, and no story's time.
        chains = [
            [
                Term(v.OTHER_HEADING, term.text, is_coded_as_topic=True) if _is_time(term.text) else term
                for term in chain
            ]
            for chain in chains
        ]
    is_topical = field.tag == "650" and source in _TOPICAL_VOCABULARIES
    return tuple(term for chain in chains for term in _sorted((*chain, *subdivisions), is_topical=is_topical))


def fitted_to_book(terms: list[Term], *, is_story: bool, is_factual: bool) -> Iterator[Term]:
    """Yield a record's terms, with those that its kind of book cannot have made other headings.

    A story is not about its language or its genre. A study of science fiction is not science fiction.
    """
    weaker, stronger = (v.GENRE, v.THEME) if is_factual else (v.THEME, v.GENRE)
    genres = {genre_named(term.text) for term in terms if term.predicate == stronger} - {None}
    for term in terms:
        is_twice = term.predicate == weaker and genre_named(term.text) in genres
        is_of_edition = (
            is_story and term.predicate in _TOPICS and wording.is_scholarly(term.text.partition(" -- ")[0])
        )
        yield term._replace(predicate=v.OTHER_HEADING) if is_twice or is_of_edition else term


def _chains(field: Field) -> list[list[Term]]:
    """Return each main term of a field, followed by the subdivisions in the same subfield."""
    if field.tag != "653" and field.tag not in _BY_TAG:
        return [[Term(v.KEYWORD, bare(" ".join(field.all("a", "c", "n", "p"))), field.uri)]]
    predicate = _BY_TAG.get(field.tag) or _BY_INDICATOR.get(field.second, v.KEYWORD)
    texts = field.all("a")
    if texts and field.uri and field.tag != "653":
        # The URI of a subdivided heading stands for the whole string, not for its first term.
        return [[Term(predicate, " -- ".join(map(bare, texts[:1] + field.all("x", "y", "z"))), field.uri)]]
    return [
        [Term(predicate, bare(head)), *(Term(v.THEME, bare(term)) for term in rest)]
        for head, *rest in (text.split("--") for text in texts or [""])
    ]


@lru_cache(maxsize=1 << 15)
def _sorted(terms: tuple[Term, ...], *, is_topical: bool) -> tuple[Term, ...]:
    head, *subdivisions = terms
    first_word = head.text.partition(" -- ")[0]
    of_literature = _names_genre(first_word) or _is_no_subject(first_word)
    if of_literature and any(wording.is_criticism(term.text) for term in subdivisions):
        predicate = v.THEME
    elif is_topical:
        predicate = v.OTHER_HEADING if wording.is_general(head.text) and not head.uri else head.predicate
    else:
        predicate = _main_predicate(head)
    of_story = _is_story(subdivisions)
    placed = [
        head._replace(
            predicate=predicate, is_coded_as_topic=head.is_coded_as_topic or head.predicate in _TOPICS
        ),
        *(_subdivision(term, of_literature=of_literature, of_story=of_story) for term in subdivisions),
    ]
    places = [term for term in placed if term.predicate == v.PLACE]
    if wording.is_travelling_hero(first_word) and len(places) == 1 and known_place(places[0].text):
        return tuple(term._replace(predicate=v.OTHER_HEADING) if term in places else term for term in placed)
    return tuple(_qualified(placed))


def _qualified(terms: list[Term]) -> Iterator[Term]:
    """Yield the terms, and give a place its larger one where it needs that: "$z Texas $z Paris"."""
    yield terms[0]
    for before, term in pairwise(terms):
        larger = unqualified(before.text)
        is_within = before.predicate == term.predicate == v.PLACE and "(" not in term.text
        if not is_within:
            yield term
        elif not needs_qualifier(term.text, larger):
            yield term if known_place(term.text) else term._replace(country=larger)
        elif terms[0].predicate == v.PLACE:
            # `add_place_notes` nests the places of such a heading, which keep their short names.
            yield term._replace(qualifier=as_qualifier(larger))
        else:
            yield Term(v.PLACE, f"{term.text} ({as_qualifier(larger)})")


def _main_predicate(term: Term) -> str:
    text = term.text.partition(" -- ")[0]
    if term.predicate in (v.PLACE, v.ERA):
        return term.predicate
    if _is_no_subject(text) or (term.predicate == v.KEYWORD and wording.is_shelf(text)):
        return v.OTHER_HEADING
    if _names_genre(text) or (term.predicate == v.KEYWORD and genre_named(text, loosely=True)):
        return v.GENRE
    if term.predicate in _TOPICS and not term.uri:
        return v.PLACE if is_place(text) or known_place(text) else v.ERA if _is_time(text) else term.predicate
    return term.predicate


def _subdivision(term: Term, *, of_literature: bool, of_story: bool) -> Term:
    """Sort a subdivision of a heading that names some literature, that is given to a story, or neither."""
    if term.predicate in (v.THEME, v.OTHER_HEADING) and genre_named(term.text):
        # "Description and travel -- Fiction" is no travel writing.
        is_topic = of_story and term.predicate == v.THEME
        return term._replace(predicate=v.OTHER_HEADING if is_topic else v.GENRE)
    if of_literature or wording.is_no_subject(term.text) or wording.is_aspect(term.text):
        # "English fiction -- 20th century" tells when the book was written, not when its story happens.
        return term._replace(predicate=v.OTHER_HEADING)
    if term.predicate in (v.THEME, v.ERA) and is_place(term.text):
        return term._replace(predicate=v.PLACE, is_coded_as_topic=True)
    return term


def _trade_terms(texts: list[str]) -> tuple[Term, ...]:
    """Sort the steps of a trade heading. Under fiction, one that is no genre is only a shelf's name."""
    steps = [bare(step) for text in texts for step in _STEP_SEPARATOR.split(text)]
    is_fiction = bool(steps) and wording.is_no_subject(steps[0])

    def predicate(step: str) -> str:
        if genre_named(step, loosely=is_fiction):
            return v.GENRE
        return v.OTHER_HEADING if is_fiction or wording.is_no_subject(step) else v.KEYWORD

    paths = (Term(v.OTHER_HEADING, bare(text)) for text in texts if "/" in text)
    return (*(Term(predicate(step), step) for step in steps), *paths)


def _is_no_subject(text: str) -> bool:
    return wording.is_no_subject(text) or names_audience(text) or names_format(text)


def _names_genre(text: str) -> bool:
    return bool(genre_named(text)) or is_genre(text)


def _is_story(subdivisions: list[Term]) -> bool:
    return any(wording.is_no_subject(term.text) for term in subdivisions)


def _is_time(text: str) -> bool:
    """Return whether a term is a decade, a century or a range of years. A lone number may be a title."""
    return bool(era_labels(text)) or "-" in exact_years(text)
