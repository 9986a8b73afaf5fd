"""The word lists by which a request is read. They are in the folder `words`, which en.toml explains."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from graph.text.languages import PORTAL_LANGUAGES


@dataclass(frozen=True)
class Wording:
    """The word lists of one language, or of several together."""

    ignored: frozenset[str]
    weak: frozenset[str]
    aside: frozenset[str]
    dating: frozenset[str]
    ruling_out: tuple[str, ...]
    decade_endings: tuple[str, ...]
    # The name of the wish that each phrase hints at.
    wishes: dict[str, str]


@cache
def _file(language: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).with_name("words") / f"{language}.toml").read_text("utf-8"))


@cache
def wording_of(languages: tuple[str, ...]) -> Wording:
    """Return the word lists of the languages together."""
    files = list(map(_file, languages))

    def listed(name: str) -> frozenset[str]:
        return frozenset(word for file in files for word in file[name].split())

    return Wording(
        ignored=listed("ignored"),
        weak=listed("weak"),
        aside=listed("aside"),
        dating=listed("dating"),
        ruling_out=tuple(phrase for file in files for phrase in file["ruling_out"]),
        decade_endings=tuple(ending for file in files for ending in file["decade"]),
        wishes={
            phrase: name
            for file in files
            for name, wish in file["wishes"].items()
            for phrase in wish["phrases"]
        },
    )


def granting_words(wish: str) -> list[str]:
    """Return the words, in every language, in the names of the subjects that grant a wish."""
    return [
        word for language in PORTAL_LANGUAGES for word in _file(language)["wishes"][wish]["subjects"].split()
    ]
