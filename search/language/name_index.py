"""The part of the lexicon that knows titles and names: whose they are, and which words stand together."""

import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from graph.snapshots.sqlite import LIST
from search.language import numerals, personal_names
from search.language.words import GAP, fold, words

TABLES = f"""
-- Each unaccented word of an author's or a character's names. Only a surname has a sound.
CREATE TABLE person (word TEXT, number INTEGER, sound TEXT, PRIMARY KEY (word, number)) WITHOUT ROWID;
CREATE INDEX person_number ON person (number);
CREATE INDEX person_sound ON person (sound) WHERE sound IS NOT NULL;
-- Words of a title or a name, under what may be typed for them: "abc" for "a b c", "eighty" for "80".
CREATE TABLE wording (typed TEXT, words TEXT, PRIMARY KEY (typed, words)) WITHOUT ROWID;
CREATE VIRTUAL TABLE name_text USING fts5(words, tokenize = "ascii tokenchars '{GAP}'", columnsize = 0);
"""

MAX_COUNTED = 5000
MAX_READ = 300

# Words that only punctuation keeps apart, initials, and numbers.
_JOINABLE = re.compile(
    r"\b(?:\d{1,3}(?:[,.\s]\d{3})+\b|[^\W\d_](?:\. ?[^\W\d_]\b)+|\w+(?:[-‐'’.]\w+)+|\d\w*)"
)


@dataclass
class NewNames:
    """What an update has read about titles and names, besides their words."""

    # The words of each author's and character's surnames, by the person's number.
    surnames: dict[int, set[str]] = field(default_factory=dict)
    joinable: set[str] = field(default_factory=set)

    def add(self, number: int, text: str, *, is_person: bool) -> None:
        """Take note of a title or a name, as it is written."""
        self.joinable.update(_JOINABLE.findall(text))
        if is_person:
            self.surnames.setdefault(number, set()).update(personal_names.surname_words(text))


def write(database: sqlite3.Connection, names: Mapping[int, str], new: NewNames) -> None:
    """Replace what is known of some things' names, which are given as words by the thing's number."""
    numbers = json.dumps(list(names))
    database.execute(f"DELETE FROM person WHERE number IN {LIST}", (numbers,))
    database.execute(f"DELETE FROM name_text WHERE rowid IN {LIST}", (numbers,))
    database.executemany(
        "INSERT INTO name_text (rowid, words) VALUES (?, ?)",
        sorted((number, text) for number, text in names.items() if text),
    )
    sounds = {word: personal_names.sound(word) for word in set().union(*new.surnames.values())}
    people = {
        (fold(word), number, sounds[word] if word in surnames else "")
        for number, surnames in new.surnames.items()
        for word in names.get(number, "").split()
        if word.isalpha()
    }
    database.executemany("INSERT OR REPLACE INTO person VALUES (?, ?, nullif(?, ''))", sorted(people))
    wordings = set()
    for parts in map(words, new.joinable):
        joined, text = fold("".join(parts)), " ".join(parts)
        if len(parts) > 1:
            wordings.add((joined, text))
        for number, written in {(joined, text), *zip(parts, parts, strict=True)}:
            wordings.update((fold("".join(spelled)), written) for spelled in numerals.spelled_out(number))
    database.executemany("INSERT OR IGNORE INTO wording VALUES (?, ?)", sorted(wordings))


class NameIndex:
    """A read-only view of one snapshot's titles and names. Words are in lower case, as `words` gives them."""

    def __init__(self, rows: Callable[..., list[Any]]) -> None:
        self._rows = rows

    def personal(self, folded_words: Iterable[str]) -> set[str]:
        """Return those of the unaccented words that are in some person's name."""
        sql = "SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM person WHERE word = value)"
        return {word for (word,) in self._rows(sql, json.dumps(list(folded_words)))}

    def people(self, folded_words: Collection[str]) -> dict[int, dict[str, bool]]:
        """Return the people who have one of the unaccented words as a surname, by number.

        Each comes with those of the words that are in the person's name, and whether each is a surname.
        """
        sql = f"""
            SELECT number, word, sound IS NOT NULL FROM person WHERE +word IN {LIST}
            AND number IN (SELECT number FROM person WHERE word IN {LIST} AND +sound IS NOT NULL)
        """
        wanted = json.dumps(list(folded_words))
        found: dict[int, dict[str, bool]] = defaultdict(dict)
        for number, word, is_surname in self._rows(sql, wanted, wanted):
            found[number][word] = bool(is_surname)
        return found

    def sounding_like(self, word: str) -> list[str]:
        """Return the unaccented surnames that may be other transliterations of a word."""
        sql = "SELECT DISTINCT word FROM person WHERE sound = ? AND word != ?"
        return [found for (found,) in self._rows(sql, personal_names.sound(word), fold(word))]

    def wordings(self, typed: Iterable[str]) -> list[tuple[str, str]]:
        """Return the words that titles have for what was typed without spaces or accents, as pairs."""
        return self._rows(f"SELECT typed, words FROM wording WHERE typed IN {LIST}", json.dumps(list(typed)))

    def having(self, word: str) -> list[int]:
        """Return the things that have the word in a name, up to `MAX_COUNTED`."""
        sql = f"SELECT rowid FROM name_text WHERE name_text MATCH ? LIMIT {MAX_COUNTED}"
        return [number for (number,) in self._rows(sql, _quoted([word]))]

    def has_phrase(self, phrase: Sequence[str], beside: Collection[str] = ()) -> bool:
        """Return whether some thing's names have the phrase, and one of the words `beside`, if any."""
        match = _quoted(phrase)
        if beside:
            match += f" AND ({' OR '.join(_quoted([word]) for word in beside)})"
        return bool(self._rows("SELECT 1 FROM name_text WHERE name_text MATCH ? LIMIT 1", match))

    def lengthened(self, start: str, following: str) -> list[str]:
        """Return the longer words that begin with `start`, and that stand before `following` in a name."""
        names = self._names(f"{_quoted([start])} * + {_quoted([following])}")
        pairs = (pair for name in names for pair in pairwise(name.split()))
        return sorted(
            {word for word, after in pairs if after == following and word.startswith(start)} - {start}
        )

    def ending_in(self, phrase: list[str], max_before: int) -> list[list[str]]:
        """Return the words of the names that end in a phrase, after at most `max_before` other words."""
        names = map(str.split, dict.fromkeys(self._names(_quoted(phrase))))
        return [
            name for name in names if name[-len(phrase) :] == phrase and len(name) - len(phrase) <= max_before
        ]

    def _names(self, match: str) -> list[str]:
        """Return all the names of the first `MAX_READ` things that match."""
        sql = f"SELECT words FROM name_text WHERE name_text MATCH ? LIMIT {MAX_READ}"
        return [name for (text,) in self._rows(sql, match) for name in text.split(f" {GAP} ")]


def _quoted(phrase: Sequence[str]) -> str:
    """Return words as one phrase in the syntax of SQLite's full-text search."""
    return '"' + " ".join(phrase).replace('"', '""') + '"'
