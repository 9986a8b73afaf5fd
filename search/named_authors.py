"""Finds the authors whose name is a query, or begins or ends it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graph import fields
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from search import whole_names
from search.language.lexicon import Lexicon

MAX_NAME_WORDS = 5
MAX_AUTHORS = 100
# A lone word is taken for a surname if its authors have this many works for each other use of the word:
# in another's title, or as a work's subject. So "dickens" is an author, and "london" and "rose" are not.
MIN_WORKS_PER_OTHER_USE = 0.5


class NamedAuthors(NamedTuple):
    """The authors whom a query's words from `start` up to `end` name, the best known first."""

    start: int
    end: int
    # Their terms in the field `whole`.
    keys: tuple[str, ...]
    numbers: list[int]


def find_named_authors(lexicon: Lexicon, directory: Directory, typed: Sequence[str]) -> list[NamedAuthors]:
    """Return each beginning and ending of the query that is some authors' surname, with any other names."""
    ends = {*typed[:MAX_NAME_WORDS], *typed[-MAX_NAME_WORDS:]}
    names = lexicon.names_meant(ends)
    people = lexicon.name_index.people(set().union(*names.values()))
    if not people:
        return []
    authorships = directory.links_to(list(people), fields.AUTHORS)
    authorships = authorships[directory.kinds[authorships["source"]] == Kind.WORK]
    authors = np.unique(authorships["target"])
    authors = authors[np.argsort(-directory.things["prominence"][authors], kind="stable")]

    size = len(typed)
    lengths = range(1, min(size, MAX_NAME_WORDS) + 1)
    runs = sorted({run for length in lengths for run in ((0, length), (size - length, size))})
    by_run: dict[tuple[int, int], list[int]] = defaultdict(list)
    for author in authors.tolist():
        own = people[author]
        surnames = {word for word in ends if any(own.get(name) for name in names[word])}
        # Initials are taken on trust, since a catalogue may have the names in full.
        matching = {word for word in ends if len(word) == 1 or not names[word].isdisjoint(own)}
        for start, end in runs:
            if matching.issuperset(typed[start:end]) and not surnames.isdisjoint(typed[start:end]):
                by_run[start, end].append(author)
    if size == 1 and by_run and not _is_mostly_a_surname(lexicon, directory, typed[0], authorships["source"]):
        return []
    shown = {author for found in by_run.values() for author in found[:MAX_AUTHORS]}
    keys = {entry.number: whole_names.author_key(entry.id) for entry in directory.entries(shown)}
    return [
        NamedAuthors(*run, tuple(keys[author] for author in found[:MAX_AUTHORS] if author in keys), found)
        for run, found in by_run.items()
    ]


def _is_mostly_a_surname(lexicon: Lexicon, directory: Directory, word: str, works: Numbers) -> bool:
    named = np.array(lexicon.name_index.having(word), np.int32)
    titled = np.setdiff1d(directory.only(named, Kind.WORK), works)
    subjects = named[np.isin(directory.kinds[named], (Kind.CONCEPT, Kind.PLACE))]
    about = np.setdiff1d(directory.links_to(subjects)["source"], works)
    return len(works) >= MIN_WORKS_PER_OTHER_USE * len(np.union1d(titled, about))
