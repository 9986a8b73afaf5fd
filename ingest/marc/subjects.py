"""Themes, genres, places, times and keywords, from the 6XX fields. docs/subjects.md has the rules."""

import re
from collections.abc import Container, Iterator
from functools import lru_cache
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Statement, Text
from graph.subjects.genres import Genre, genre_named
from graph.text.languages import language_tag
from ingest.marc.book import Book
from ingest.marc.draft import Draft, Heading, mint
from ingest.marc.fields import Field, Fields
from ingest.marc.forms import is_imaginative, names_translations
from ingest.marc.identity import ERA, Name
from ingest.marc.known_places import known_place
from ingest.marc.people import Agent, add_agent, name_words, read_agent
from ingest.marc.subject_terms import LOCAL_TAGS, Term, fitted_to_book, sorted_terms
from ingest.marc.text import fold
from ingest.marc.times import era_labels, exact_years

_TAGS = ("600", "610", "611", "630", "648", "650", "651", "653", "655", *LOCAL_TAGS)
_VOCABULARY_LANGUAGES = {
    **dict.fromkeys(("ysa", "kaunokki", "musa"), "fi"),
    **dict.fromkeys(("allars", "bella", "cilla", "sao", "saogf", "barn", "barngf"), "sv"),
    **dict.fromkeys(("lcsh", "lcgft", "gsafd", "fast", "bisacsh", "sears"), "en"),
}
_LANGUAGE_SUFFIX = re.compile(r"/([a-z]{3})\b")


class _Subject(NamedTuple):
    """What one term gives: the work's properties and their values, and all that describes those values."""

    links: tuple[tuple[str, str], ...]
    statements: tuple[Statement, ...]
    headings: tuple[Heading, ...] = ()
    names: tuple[Name, ...] = ()


def add_subjects(draft: Draft, book: Book, characters: Container[Field]) -> None:
    """Add the record's subject headings to the draft. `characters` are the fields that name those."""
    fields = book.fields
    terms: list[tuple[Term, str]] = []
    agents = [book.author] if book.author else []
    for field in fields(*_TAGS):
        has_thesaurus = field.tag not in ("653", *LOCAL_TAGS)
        language = (
            _language(field.get("2"), field.second if has_thesaurus else "") or fields.cataloguing_language
        )
        # A family is no person, and so only a keyword.
        is_agent = field.tag in ("600", "610") and field.first != "3"
        if is_agent and field not in characters and (agent := read_agent(field)):
            _add_as_subject(draft, book, agent, field)
            agents.append(agent)
        found = sorted_terms(field, with_main_term=not (is_agent or field in characters))
        if _is_repeated_in_translation(field, fields):
            found = tuple(term._replace(predicate=v.OTHER_HEADING) for term in found)
        terms += ((term, language) for term in found)
    people = {fold(name): agent for agent in agents for name in (agent.name, name_words(agent))}
    is_story = is_imaginative(fields, book.form)
    fitted = fitted_to_book(
        [term for term, _ in terms], is_story=is_story, is_factual=book.form == v.NON_FICTION
    )
    for term, (_, language) in zip(fitted, terms, strict=True):
        if term.predicate in (v.KEYWORD, v.THEME) and not term.uri and (agent := people.get(fold(term.text))):
            draft.of_work(v.KEYWORD, add_agent(draft, agent, book.disputed))
        elif subject := _subject(term, language):
            for predicate, iri in subject.links:
                draft.of_work(predicate, iri)
            draft.shared += subject.statements
            draft.headings += subject.headings
            draft.names += subject.names


def _is_repeated_in_translation(field: Field, fields: Fields) -> bool:
    """Return whether a heading is the Nynorsk twin of one in Bokmål, as Norwegian records mark them in $9."""
    return field.get("9") == "nno" and any(
        other.get("9") == "nob" and other.get("2") == field.get("2") for other in fields(field.tag)
    )


def _add_as_subject(draft: Draft, book: Book, agent: Agent, field: Field) -> None:
    """Add a person or a body that a heading names. The book's author keeps the IRI that the credits give."""
    iri, author = add_agent(draft, agent, book.disputed), book.author
    if author and agent.key == author.key and (agent.born == author.born or not (agent.born and author.born)):
        iri = add_agent(draft, author, book.disputed)
    draft.of_work(v.OTHER_HEADING if names_translations(field) else v.KEYWORD, iri)


@lru_cache(maxsize=256)
def _language(source: str, thesaurus: str) -> str:
    if found := _LANGUAGE_SUFFIX.search(source):
        return language_tag(found[1])
    return "en" if thesaurus in ("0", "1", "2") else _VOCABULARY_LANGUAGES.get(fold(source), "")


@lru_cache(maxsize=1 << 15)
def _subject(term: Term, language: str) -> _Subject | None:
    key = fold(term.text)
    if not key:
        return None
    label = Text(term.text, language)
    # The language is in the key, because a Swedish "gift" is no English one.
    as_concept = term.uri or mint("concept", key, language)
    if (
        found := _place(term.uri or mint("place", key), label, term)
        if term.predicate == v.PLACE
        else _time(term)
    ):
        _, iri = found.links[0]
        if term.is_coded_as_topic and iri != as_concept and not term.uri:
            # The address that the term has as a concept leads to the place or the time.
            return found._replace(statements=(*found.statements, (as_concept, v.IDENTICAL, iri)))
        return found
    if term.predicate == v.GENRE and (genre := genre_named(term.text, loosely=True)):
        return _genre(as_concept, label, genre)
    # The form subdivision "Readers" is not the vocabulary's "readers", although they are worded alike.
    headings = (Heading(as_concept, label),) if term.uri or term.predicate != v.OTHER_HEADING else ()
    return _Subject(((term.predicate, as_concept),), _described(as_concept, v.KEYWORD_CLASS, label), headings)


def _described(iri: str, kind: str, *labels: Text) -> tuple[Statement, ...]:
    # A vocabulary owns the preferred label of its concept. Ours is a fallback for when it is not loaded.
    predicate = v.NAME if iri.startswith(v.OWN) else v.LABEL
    return ((iri, v.TYPE, kind), *((iri, predicate, label) for label in labels))


def _time(term: Term) -> _Subject | None:
    """Return a decade, a century or exact years, or None if the term is none of them."""
    if term.predicate not in (v.ERA, v.THEME, v.OTHER_HEADING):
        return None
    is_of_story = term.predicate != v.OTHER_HEADING
    if labels := era_labels(term.text):
        iri = term.uri or mint("era", labels[0].text)
        return _Subject(
            ((v.ERA if is_of_story else v.OTHER_HEADING, iri),),
            _described(iri, v.KEYWORD_CLASS, *labels),
            (Heading(iri, labels[0]),),
            (Name(labels[0].text, ERA, iri, links=ERA),),
        )
    if term.predicate != v.THEME and (years := exact_years(term.text)):
        iri = v.YEARS + years
        # Years with no end, such as "1900-", are a period of literature.
        predicate = v.EXACT_TIME if is_of_story and not years.endswith("-") else v.OTHER_HEADING
        return _Subject(((predicate, iri),), _described(iri, v.DATE, Text(years)))
    return None


def _place(iri: str, label: Text, term: Term) -> _Subject:
    statements = _described(iri, v.PLACE_CLASS, label)
    if term.qualifier:
        label = Text(f"{label.text} ({term.qualifier})", label.language)
    headings: tuple[Heading, ...] = (Heading(iri, label),)
    if term.country:
        headings += (Heading(iri, Text(f"{label.text} ({term.country})", label.language)),)
    if known := known_place(label.text):
        statements += (*_described(known.iri, v.PLACE_CLASS, *known.names), *_same(iri, known.iri))
        headings += tuple(Heading(known.iri, name) for name in known.names)
    return _Subject(((v.PLACE, iri),), statements, headings)


def _same(heading: str, thing: str) -> tuple[Statement, ...]:
    """Join a heading to the thing that it names.

    One with an ID is left to `match_headings`, which sees all records: this one may have the wrong ID.
    """
    return ((heading, v.IDENTICAL, thing),) if heading.startswith(v.OWN) else ()


def _genre(iri: str, label: Text, genre: Genre) -> _Subject:
    """Return a heading that names one of the common genres, and so is the same thing as its other names."""
    statements = _described(iri, v.KEYWORD_CLASS, label)
    headings = tuple(Heading(each.iri, each.names[0]) for each in _with_broader(genre))
    for each in _with_broader(genre):
        statements += _described(each.iri, v.KEYWORD_CLASS, *each.names)
        if each.broader:
            statements += ((each.iri, v.BROADER, each.broader.iri),)
    if not iri.startswith(v.OWN):
        headings += (Heading(iri, label),)
    if genre_named(label.text) or not iri.startswith(v.OWN):
        return _Subject(((v.GENRE, iri),), (*statements, *_same(iri, genre.iri)), headings)
    # Another record's "Crime" may be a theme, so the heading stays a thing of its own.
    return _Subject(((v.GENRE, genre.iri), (v.OTHER_HEADING, iri)), statements, headings)


def _with_broader(genre: Genre | None) -> Iterator[Genre]:
    while genre:
        yield genre
        genre = genre.broader
