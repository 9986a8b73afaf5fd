"""Themes, genres, places, times and keywords, from the 6XX fields."""

import re
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Statement, Text
from graph.text.languages import language_tag
from ingest.marc.draft import Draft, Heading, mint
from ingest.marc.fields import Field, Fields
from ingest.marc.identity import ERA, Name
from ingest.marc.people import add_agent, read_agent
from ingest.marc.places import is_place
from ingest.marc.text import bare, fold
from ingest.marc.times import era_labels, exact_years

_BY_TAG = {"648": v.ERA, "650": v.THEME, "651": v.PLACE, "655": v.GENRE}
_BY_INDICATOR = {"4": v.ERA, "5": v.PLACE, "6": v.GENRE}
_SUBDIVISIONS = {"v": v.GENRE, "x": v.THEME, "y": v.ERA, "z": v.PLACE}
_FORM_SUBDIVISIONS = frozenset({"fiction", "juvenilefiction", "kaunokirjallisuus", "skönlitteratur"})
_VOCABULARY_LANGUAGES = {
    **dict.fromkeys(("ysa", "kaunokki", "musa"), "fi"),
    **dict.fromkeys(("allars", "bella", "cilla", "sao", "saogf", "barn", "barngf"), "sv"),
    **dict.fromkeys(("lcsh", "lcgft", "gsafd", "fast", "bisacsh", "sears"), "en"),
}
_LANGUAGE_SUFFIX = re.compile(r"/([a-z]{3})\b")


class _Subject(NamedTuple):
    predicate: str
    iri: str
    statements: tuple[Statement, ...]
    headings: tuple[Heading, ...] = ()
    names: tuple[Name, ...] = ()


def add_subjects(draft: Draft, fields: Fields, characters: Container[Field], disputed: set[str]) -> None:
    """Add the record's subject headings to the draft. `characters` are the fields that name those."""
    for field in fields("600", "610", "611", "630", "648", "650", "651", "653", "655"):
        language = _language(field.get("2"), field.second if field.tag != "653" else "")
        language = language or fields.cataloguing_language
        terms = [(_SUBDIVISIONS[code], text, "") for code, text in field.subfields if code in _SUBDIVISIONS]
        if field not in characters:
            # A family is no person, and so only a keyword.
            if field.tag not in ("600", "610") or field.first == "3":
                terms = _main_terms(field) + terms
            elif agent := read_agent(field):
                draft.of_work(v.KEYWORD, add_agent(draft, agent, disputed))
        for predicate, text, uri in terms:
            if subject := _subject(predicate, text, uri, language):
                draft.of_work(subject.predicate, subject.iri)
                draft.shared += subject.statements
                draft.headings += subject.headings
                draft.names += subject.names


def _main_terms(field: Field) -> list[tuple[str, str, str]]:
    """Return the predicate, text and URI of each term in a heading, without its subdivisions."""
    if field.tag == "653":
        return _chained(_BY_INDICATOR.get(field.second, v.KEYWORD), field.all("a"))
    if field.tag not in _BY_TAG:
        return [(v.KEYWORD, " ".join(field.all("a", "c", "n", "p")), field.uri)]
    predicate, texts = _BY_TAG[field.tag], field.all("a")
    if not texts:
        return []
    if uri := field.uri:
        # The URI of a subdivided heading stands for the whole string, not for its first term.
        return [(predicate, " -- ".join(map(bare, texts[:1] + field.all("x", "y", "z"))), uri)]
    return _chained(predicate, texts)


def _chained(predicate: str, texts: list[str]) -> list[tuple[str, str, str]]:
    """Return the terms of headings given as one string, such as "London (England) -- Fiction".

    Such a string does not say which terms are places, so they are recognised by name.
    """
    terms = []
    for head, *rest in (text.split("--") for text in texts):
        terms.append((v.PLACE if rest and is_place(head) else predicate, head, ""))
        terms += ((v.PLACE if is_place(term) else v.THEME, term, "") for term in rest)
    return terms


@lru_cache(maxsize=256)
def _language(source: str, thesaurus: str) -> str:
    if found := _LANGUAGE_SUFFIX.search(source):
        return language_tag(found[1])
    return "en" if thesaurus in ("0", "1", "2") else _VOCABULARY_LANGUAGES.get(fold(source), "")


@lru_cache(maxsize=1 << 15)
def _subject(predicate: str, text: str, uri: str, language: str) -> _Subject | None:
    text = bare(text)
    key = fold(text)
    if not key:
        return None
    labels = era_labels(text) if predicate in (v.ERA, v.THEME) else ()
    if labels:
        predicate, iri = v.ERA, mint("era", labels[0].text)
    elif predicate == v.ERA and (years := exact_years(text)):
        iri = v.YEARS + years
        return _Subject(v.EXACT_TIME, iri, ((iri, v.TYPE, v.DATE), (iri, v.NAME, Text(years))))
    elif predicate == v.PLACE:
        iri = mint("place", key)
    else:
        # The language is in the key, because a Swedish "gift" is no English one.
        iri = mint("concept", key, language)
        predicate = v.GENRE if key in _FORM_SUBDIVISIONS else predicate
    iri = uri or iri
    names = (Name(labels[0].text, ERA, iri, links=ERA),) if labels else ()
    labels = labels or (Text(text, language),)
    kind = v.PLACE_CLASS if predicate == v.PLACE else v.KEYWORD_CLASS
    # A vocabulary owns the preferred label of its concept. Ours is a fallback for when it is not loaded.
    labelled = ((iri, v.LABEL if uri else v.NAME, label) for label in labels)
    return _Subject(predicate, iri, ((iri, v.TYPE, kind), *labelled), (Heading(iri, labels[0]),), names)
