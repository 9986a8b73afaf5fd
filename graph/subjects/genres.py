"""The common genres, each with its names in several languages. They are listed in `genres.toml`."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Text
from graph.subjects.wording import without_nationality

GENRES = v.OWN + "genre:"


class Genre(NamedTuple):
    """A genre with its name in each of the portal's languages, and the genre above it."""

    iri: str
    names: tuple[Text, ...]
    broader: "Genre | None"


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower().replace("&", "and"))


@cache
def _genres_by_name(*, loosely: bool) -> dict[str, Genre]:
    entries = tomllib.loads(Path(__file__).with_name("genres.toml").read_text(encoding="utf-8"))

    lists = ("also", "loosely") if loosely else ("also",)

    def genre(key: str) -> Genre:
        names = tuple(Text(name, language) for language, name in entries[key]["names"].items())
        broader = entries[key].get("broader")
        return Genre(GENRES + key, names, genre(broader) if broader else None)

    return {
        _key(name): genre(key)
        for key, entry in entries.items()
        for name in (*entry["names"].values(), *(name for each in lists for name in entry.get(each, ())))
    }


@lru_cache(maxsize=1 << 15)
def genre_named(heading: str, *, loosely: bool = False) -> Genre | None:
    """Return the genre that a heading names. With `loosely`, a word such as "crime" counts too."""
    genres = _genres_by_name(loosely=loosely)
    return genres.get(_key(heading)) or genres.get(_key(without_nationality(heading)))
