"""Turns a request's words into the indexed words to look for: their inflections and translations."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from graph.catalogue import Catalogue
from graph.snapshots.sqlite import LIST, ReadOnlyDatabase
from graph.text.languages import PORTAL_LANGUAGES
from search.backends.base import FOLDER
from search.best_matches.index import Index
from search.best_matches.request import Request, RequestWord
from search.language import lexicon, morphology
from search.language.lexicon import MIN_PART, Lexicon
from search.language.words import fold

# What a translation counts for, where the word itself is 1. It may be that of another sense of the word.
TRANSLATION = 0.8
# The weight of each part of a compound that is not found whole.
COMPOUND_PART = 0.7
# A request of up to this many words also finds them inside compounds, which takes a query for each.
MAX_THOROUGH_WORDS = 8


@dataclass(frozen=True, eq=False)
class SoughtWord:
    """A word of a request, and the indexed words that count as it."""

    typed: str
    # What each indexed word counts for, where 1 is the word itself.
    forms: dict[str, float]
    # How much the request stresses it.
    weight: float
    may_be_name: bool


def _open_keys(catalogue: Catalogue) -> ReadOnlyDatabase:
    return lexicon.DATABASE.share(catalogue.folder / FOLDER)


def _open_lexicon(catalogue: Catalogue) -> Lexicon:
    return Lexicon(catalogue.folder / FOLDER)


def sought_words(catalogue: Catalogue, request: Request) -> list[SoughtWord]:
    """Return the request's words with their forms, and the parts of the compounds that have no others."""
    found = _with_forms(catalogue, request.words, request.languages)
    compounding = [language for language in request.languages if language in morphology.COMPOUNDING]
    parts = [
        replace(word, typed=part, weight=word.weight * COMPOUND_PART)
        for word, sought in zip(request.words, found, strict=True)
        if len(sought.forms) == 1
        for part in next(_splits(word.typed, compounding), ())
    ]
    return found + _with_forms(catalogue, parts, request.languages) if parts else found


def _with_forms(
    catalogue: Catalogue, words: Sequence[RequestWord], languages: tuple[str, ...]
) -> list[SoughtWord]:
    bases = [_bases(word.typed, languages) for word in words]
    translations = catalogue.cached(Index).translations.of(base for each in bases for _, base in each)
    keys = [
        {
            morphology.base_key(fold(translation), language): TRANSLATION
            for base in word_bases
            for language, translation in translations.get(base, ())
        }
        | {key: 1.0 for language, base in word_bases for key in _keys(word.typed, base, language)}
        for word, word_bases in zip(words, bases, strict=True)
    ]
    forms_by_key = defaultdict(list)
    sql = f"SELECT key, word FROM key WHERE key IN {LIST}"
    for key, form in catalogue.cached(_open_keys).rows(sql, json.dumps([k for each in keys for k in each])):
        forms_by_key[key].append(form)

    found = []
    for word, word_keys in zip(words, keys, strict=True):
        forms = {}
        if len(words) <= MAX_THOROUGH_WORDS:
            variants = catalogue.cached(_open_lexicon).variants(word.typed)
            forms = {form: likeness.value for likeness, group in variants.items() for form in group}
        forms |= {form: share for key, share in word_keys.items() for form in forms_by_key[key]}
        found.append(SoughtWord(word.typed, forms | {word.typed: 1.0}, word.weight, word.may_be_name))
    return found


def _bases(word: str, languages: tuple[str, ...]) -> list[tuple[str, str]]:
    """Return a word's base form in each language that it may be in: first of all, the request's own."""
    for tried in (languages, PORTAL_LANGUAGES):
        if found := [(language, base) for language in tried if (base := morphology.lemma(word, language))]:
            return found
    return [(language, word) for language in languages]


def _keys(word: str, base: str, language: str) -> set[str]:
    """Return the lexicon's keys for a word's forms."""
    keys = morphology.query_keys(word, language)
    if language not in morphology.COMPOUNDING and not morphology.is_proper_noun(word):
        # An English stem joins words that mean much the same: "magic" and "magical".
        keys.update(morphology.index_keys(word, base, language))
    # An inflected name is also found in texts of other languages: "Tylypahkassa", "Potterin".
    if not morphology.lemma(base, "en") or morphology.is_proper_noun(word):
        stems = {fold(base)} if base != word else morphology.stems(word, language)
        if language in morphology.COMPOUNDING:
            keys.update(morphology.base_key(stem, other) for stem in stems for other in PORTAL_LANGUAGES)
    return keys


def _splits(word: str, languages: list[str]) -> Iterator[tuple[str, str]]:
    """Yield the ways to split a compound into two words of a dictionary, longest first part first."""
    for cut in range(len(word) - MIN_PART, MIN_PART - 1, -1):
        for language in languages:
            if morphology.lemma(word[cut:], language):
                for first in (word[:cut], word[:cut].removesuffix("s")):
                    if morphology.lemma(first, language):
                        yield first, word[cut:]
