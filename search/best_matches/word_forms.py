"""Turns a request's words into the indexed words to look for: their inflections and translations."""

import json
from collections import defaultdict
from dataclasses import dataclass

from graph.catalogue import Catalogue
from graph.snapshots.sqlite import LIST, ReadOnlyDatabase
from graph.text.languages import PORTAL_LANGUAGES
from search.backends.base import FOLDER
from search.best_matches.index import Index
from search.best_matches.request import Request
from search.language import lexicon, morphology
from search.language.words import fold


@dataclass(frozen=True, eq=False)
class SoughtWord:
    """A word of a request, and the indexed words that count as it."""

    typed: str
    # What each indexed word counts for, where 1 is the word itself.
    forms: dict[str, float]
    # How much the request stresses it.
    weight: float


def _open_lexicon(catalogue: Catalogue) -> ReadOnlyDatabase:
    return lexicon.DATABASE.share(catalogue.folder / FOLDER)


def sought_words(catalogue: Catalogue, request: Request) -> list[SoughtWord]:
    """Return the words to look for."""
    bases = {
        word: {(language, morphology.lemma(word, language) or word) for language in request.languages}
        for word in request.weights
    }
    translations = catalogue.cached(Index).translations.of(b for found in bases.values() for _, b in found)
    keys = {
        word: {key for language in PORTAL_LANGUAGES for key in morphology.query_keys(word, language)}
        | {
            morphology.base_key(fold(other), language)
            for base in bases[word]
            for language, other in translations.get(base, ())
        }
        for word in request.weights
    }
    forms = defaultdict(list)
    sql = f"SELECT key, word FROM key WHERE key IN {LIST}"
    for key, form in catalogue.cached(_open_lexicon).rows(sql, json.dumps(list(set().union(*keys.values())))):
        forms[key].append(form)
    return [
        SoughtWord(word, {form: 1.0 for key in keys[word] for form in forms[key]} | {word: 1.0}, weight)
        for word, weight in request.weights.items()
    ]
