"""Sorts out subjects by their names, before a page names a few of them.

Free keywords hold readers' shelves, such as "books i have", and several names for one thing, such as "sci fi"
and "science fiction". They keep their pages, and stay in the JSON.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from graph import fields
from graph.access.localized import Ref, slug
from graph.directory.read import Directory
from graph.kinds import Kind
from graph.subjects import wording
from graph.subjects.genres import GENRES, genre_named
from graph.subjects.vagueness import Meaning, meaning, meaning_of_word

# What "vampire" and "vampires", or "politics" and "political", differ by.
_ENDING = re.compile(r"(?<=\w{4})(?:ies|ves|es|al|[sfye])$")
# How many of the commonest subjects are searched for the short names of shelves.
MAX_COMPARED = 2000

_short_names: WeakKeyDictionary[Directory, set[str]] = WeakKeyDictionary()


def is_shelf(directory: Directory, ref: Ref) -> bool:
    """Return whether a subject is a reader's note about a book. A cataloguer's theme or genre never is."""
    if not (wording.is_shelf(ref.label) or " ".join(_words(ref.label)) in _short_shelf_names(directory)):
        return False
    return not (ref.entry and len(directory.links_to(ref.entry.number, fields.THEMES, fields.GENRES)))


def is_vague(ref: Ref) -> bool:
    """Return whether a subject only says what sort of book it is, or for whom, as "adult fiction" does."""
    return meaning([" ".join(_words(ref.label))]) is not Meaning.TELLING or wording.is_no_subject(ref.label)


def repeats_name(ref: Ref, named: Iterable[Ref]) -> bool:
    """Return whether a subject says no more than the name or the initials of one of the people or series."""
    parts = {word for word in _words(ref.label) if meaning_of_word(word) is Meaning.TELLING}
    names = [_words(other.name) for other in named]
    return bool(parts) and any(parts <= {*words, "".join(word[0] for word in words)} for words in names)


def without_twins(directory: Directory, refs: Sequence[Ref]) -> list[Ref]:
    """Keep the commonest name of each thing, in the place of its first name.

    A name that only strings others together, as "sci fi fantasy" does, is left out too.
    """
    twins: dict[frozenset[str], list[Ref]] = {}
    for ref in refs:
        twins.setdefault(_parts(ref.label), []).append(ref)
    alone = {part for parts in twins if len(parts) == 1 for part in parts}

    def is_string_of_others(parts: frozenset[str]) -> bool:
        has_only_genres = all(part.startswith(GENRES) for part in parts)
        return len(parts) > 1 and (parts <= alone or (has_only_genres and bool(parts & alone)))

    return [
        max(names, key=lambda ref: work_count(directory, ref))
        for parts, names in twins.items()
        if not is_string_of_others(parts)
    ]


def work_count(directory: Directory, ref: Ref) -> int:
    """Return how many works a subject has. One that is only text has none."""
    return int(directory.things["works"][ref.entry.number]) if ref.entry else 0


def _short_shelf_names(directory: Directory) -> set[str]:
    """Return the keywords that are a commoner shelf's name cut short, as "X Y" is beside "X Y challenge"."""
    if directory not in _short_names:
        concepts, works = directory.all(Kind.CONCEPT), directory.things["works"]
        commonest = concepts[np.argsort(-works[concepts], kind="stable")[:MAX_COMPARED]]
        counts = {keys[-1]: works[number] for number, keys in directory.sort_keys(commonest).items()}
        _short_names[directory] = {
            start
            for name, count in counts.items()
            if " " in (start := name.rpartition(" ")[0]) and 0 < counts.get(start, 0) <= count
            if wording.is_shelf(name)
        }
    return _short_names[directory]


@lru_cache(maxsize=1 << 14)
def _parts(name: str) -> frozenset[str]:
    """Return the genres and the stems of the telling words in a name. Twins have the same."""
    parts, words = set(), _words(name)
    while words:
        if len(words) > 1 and (genre := genre_named(" ".join(words[:2]))):
            del words[0]
        else:
            genre = genre_named(words[0], loosely=True) or genre_named(slug(words[0]), loosely=True)
        word = words.pop(0)
        if genre:
            parts.add(genre.iri)
        elif meaning_of_word(word) is Meaning.TELLING or word.isdigit():
            parts.add(_ENDING.sub("", word))
    is_several_genres = len(parts) > 1 and all(part.startswith(GENRES) for part in parts)
    if genre := genre_named(name, loosely=not is_several_genres):
        return frozenset({genre.iri})
    # A vague name has no telling word, and is told from other vague ones by the rest.
    broad = (word for word in _words(name) if meaning_of_word(word) is Meaning.BROAD)
    return frozenset(parts or {" ".join(_ENDING.sub("", word) for word in broad)})


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())
