"""Turns a request's words into the indexed words to look for: their inflections and translations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from graph.catalogue import Catalogue
from graph.text.languages import PORTAL_LANGUAGES
from search.backends.base import FOLDER
from search.best_matches.index import Index
from search.best_matches.request import Request, RequestWord
from search.best_matches.wording import wording_of
from search.language import morphology
from search.language.lexicon import MIN_PART, Lexicon
from search.language.words import fold

# What a translation counts for, where the word itself is 1. It may be that of another sense of the word.
TRANSLATION = 0.8
# The weight of a compound's last part, which says what it is: a lifeboat is a boat.
LAST_PART = 0.5
# The weight of both parts of a compound of which the catalogue has no other form.
UNKNOWN_PART = 0.6
# A request of up to this many words also finds them inside compounds, which takes a query for each.
MAX_THOROUGH_WORDS = 8


@dataclass(frozen=True)
class SoughtWord(RequestWord):
    """A word of a request, and the indexed words that count as it."""

    # What each indexed word counts for, where 1 is the word itself.
    forms: dict[str, float]


def _open_lexicon(catalogue: Catalogue) -> Lexicon:
    return Lexicon(catalogue.folder / FOLDER)


def sought_words(catalogue: Catalogue, request: Request) -> list[SoughtWord]:
    """Return the request's words with their forms, and then the parts of its compounds."""
    found = _with_forms(catalogue, request.words, request.languages)
    wording = wording_of(request.languages)
    sought = {form for word in found for form in word.forms} | wording.ignored | wording.weak
    parts = {
        part: replace(word, typed=part, weight=word.weight * share, may_be_name=False)
        for word, whole in zip(request.words, found, strict=True)
        for part, share in _parts(whole, request.languages).items()
        if part not in sought
    }
    return found + _with_forms(catalogue, list(parts.values()), request.languages) if parts else found


def _parts(word: SoughtWord, languages: tuple[str, ...]) -> dict[str, float]:
    """Return the parts of a compound that are worth looking for, each with its share of the weight."""
    for language, base in _bases(word.typed, languages):
        for first, last in _splits(base, language):
            is_unknown = len(word.forms) == 1
            return {first: UNKNOWN_PART, last: UNKNOWN_PART} if is_unknown else {last: LAST_PART}
    return {}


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
    lexicon = catalogue.cached(_open_lexicon)
    forms_by_key = lexicon.forms_by_key(key for each in keys for key in each)

    found = []
    for word, word_keys in zip(words, keys, strict=True):
        forms = {}
        if len(words) <= MAX_THOROUGH_WORDS:
            variants = lexicon.variants(word.typed)
            forms = {form: likeness.value for likeness, group in variants.items() for form in group}
        forms |= {form: share for key, share in word_keys.items() for form in forms_by_key.get(key, ())}
        found.append(SoughtWord(**vars(word), forms=forms | {word.typed: 1.0}))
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


def _splits(word: str, language: str) -> Iterator[tuple[str, str]]:
    """Yield the ways to split a compound into two words of a dictionary, with the longest last part first."""
    for cut in range(MIN_PART, len(word) - MIN_PART + 1):
        if last := morphology.lemma(word[cut:], language):
            for part in (word[:cut], word[:cut].removesuffix("s")):
                if first := morphology.lemma(part, language):
                    yield first, last
