"""Reads a reader's description of a book: its language, and how much each word says about the story."""

import re
import tomllib
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from graph.text.languages import PORTAL_LANGUAGES
from search.language import morphology
from search.language.query import MAX_LENGTH
from search.language.words import words

_EXCLUSION = re.compile(r'(?<!\S)[-−](?:["“”„«»][^"“”„«»]*["“”„«»]|[^\W\d_]\S*)')


@dataclass(frozen=True)
class Request:
    """A description of a book, as the ranking takes it."""

    # The languages that it is most likely in.
    languages: tuple[str, ...]
    # The weight of each word that says something about the story.
    weights: dict[str, float]
    # The text without the sentences that say nothing about the story.
    story: str


@cache
def _word_lists(language: str) -> dict[str, frozenset[str]]:
    path = Path(__file__).with_name("words") / f"{language}.toml"
    return {name: frozenset(text.split()) for name, text in tomllib.loads(path.read_text("utf-8")).items()}


def read_request(text: str) -> Request:
    """Read a description. Its excluded words are left out."""
    text = _EXCLUSION.sub(" ", text[:MAX_LENGTH])
    counts = Counter(words(text))
    votes = {
        language: sum(bool(morphology.lemma(word, language)) for word in counts)
        for language in PORTAL_LANGUAGES
    }
    languages = tuple(language for language in votes if votes[language] == max(votes.values()))
    ignored = frozenset().union(*(_word_lists(language)["ignored"] for language in languages))
    return Request(languages, {word: n**0.5 for word, n in counts.items() if word not in ignored}, text)
