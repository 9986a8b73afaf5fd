"""Finds works and people that are likely to be in the catalogue twice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from rapidfuzz import fuzz

from editor.autocomplete import open_directory_database
from graph import fields
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.catalogue import Catalogue
from graph.kinds import Kind
from ingest.record_store import database
from ingest.record_store import pairs as record_pairs

# A title or a name that more things than this share says nothing about any two of them.
MAX_NAMESAKES = 12
# The lowest rapidfuzz ratio, out of 100, at which two names count as similar.
MIN_SIMILARITY = 90

SAME_TITLE = _("The same title and author")
SAME_ISBN = _("The same ISBN")
IMPORT_UNSURE = _("The import could not tell whether these are one work")
SAME_NAME = _("The same name")
SIMILAR_NAME = _("A similar name, and the same year of birth or a title in common")

_WORKS_KEPT_APART = """
    SELECT coalesce(a.work, one), coalesce(b.work, other) FROM decision
    LEFT JOIN placement a ON a.mention = one
    LEFT JOIN placement b ON b.mention = other
    WHERE NOT same
"""
_ISBNS_OF_TWO_WORKS = (
    "SELECT * FROM isbn WHERE isbn IN (SELECT isbn FROM isbn GROUP BY isbn HAVING count(*) = 2)"
)

# The sort keys of each thing's names, by its directory number.
_NameKeys = dict[int, set[str]]
# Directory numbers, grouped by something that they have in common.
_Groups = dict[object, set[int]]


class Pair(NamedTuple):
    """The directory numbers of two things that may be the same, and the reason for thinking so."""

    one: int
    other: int
    reason: StrOrPromise


def find_works(catalogue: Catalogue) -> list[Pair]:
    """Return the pairs of works that an import was unsure of, or with one title and author, or one ISBN."""
    titles = _name_keys(catalogue, Kind.WORK)
    candidates = [
        *_import_was_unsure(catalogue),
        *_same_title_and_author(catalogue, titles),
        *_same_isbn(catalogue, titles),
    ]
    # A collection is often named after one of its stories.
    stories_and_collections = _links(catalogue, Kind.WORK, fields.COLLECTIONS)
    return _undecided(catalogue, candidates, stories_and_collections + _kept_apart_in_records(catalogue))


def _import_was_unsure(catalogue: Catalogue) -> Iterator[Pair]:
    with database.open_for_reading() as records:
        doubtful = record_pairs.doubtful(records)
    entries = catalogue.directory.by_ids([id for pair in doubtful for id in (pair.one, pair.other)])
    for pair in doubtful:
        if pair.one in entries and pair.other in entries:
            yield Pair(entries[pair.one].number, entries[pair.other].number, IMPORT_UNSURE)


def _same_title_and_author(catalogue: Catalogue, titles: _NameKeys) -> Iterator[Pair]:
    groups: _Groups = defaultdict(set)
    for work, author in _links(catalogue, Kind.WORK, fields.AUTHORS):
        for title in titles.get(work, ()):
            groups[author, title].add(work)
    return _pairs_within(groups, SAME_TITLE)


def _same_isbn(catalogue: Catalogue, titles: _NameKeys) -> Iterator[Pair]:
    groups: _Groups = defaultdict(set)
    for isbn, work in catalogue.cached(open_directory_database).rows(_ISBNS_OF_TWO_WORKS):
        if work in titles:
            groups[isbn].add(work)
    return _pairs_within(groups, SAME_ISBN)


def _kept_apart_in_records(catalogue: Catalogue) -> list[tuple[int, int]]:
    with database.open_for_reading() as records:
        rows = records.execute(_WORKS_KEPT_APART).fetchall()
    iri_pairs = [tuple(map(catalogue.directory.aliases.resolve, row)) for row in rows]
    entries = catalogue.directory.by_iris(iri for pair in iri_pairs for iri in pair)
    return [
        (entries[one].number, entries[other].number)
        for one, other in iri_pairs
        if one in entries and other in entries
    ]


def find_people(catalogue: Catalogue) -> list[Pair]:
    """Return the pairs of people with the same or a similar name, unless their years of birth differ."""
    names = _name_keys(catalogue, Kind.AUTHOR)
    birth_years = catalogue.directory.things["year"]

    def may_be_one_person(pair: Pair) -> bool:
        one, other = birth_years[pair.one], birth_years[pair.other]
        return bool(not one or not other or one == other)

    candidates = filter(may_be_one_person, [*_same_name(names), *_similar_name(catalogue, names)])
    pen_names = _links(catalogue, Kind.AUTHOR, fields.REAL_NAME)
    return _undecided(catalogue, candidates, pen_names)


def _same_name(names: _NameKeys) -> Iterator[Pair]:
    groups: _Groups = defaultdict(set)
    for person, keys in names.items():
        for key in keys:
            # The words may be in any order, and some catalogues add dates.
            words = sorted(word for word in key.split() if not word.isdigit())
            groups[tuple(words)].add(person)
    return _pairs_within(groups, SAME_NAME)


def _similar_name(catalogue: Catalogue, names: _NameKeys) -> Iterator[Pair]:
    """Compare people who share a year of birth and two first letters, or who wrote works of one title."""
    birth_years = catalogue.directory.things["year"]
    titles = _name_keys(catalogue, Kind.WORK)
    groups: _Groups = defaultdict(set)
    for person, keys in names.items():
        if birth_years[person]:
            for key in keys:
                groups[int(birth_years[person]), key[:2]].add(person)
    for work, author in _links(catalogue, Kind.WORK, fields.AUTHORS):
        if author in names:
            for title in titles.get(work, ()):
                groups[title].add(author)
    for pair in _pairs_within(groups, SIMILAR_NAME, max_size=5 * MAX_NAMESAKES):
        if _are_similar(min(names[pair.one]), min(names[pair.other])):
            yield pair


def _are_similar(one: str, other: str) -> bool:
    """Tell whether two names differ only by a slip in spelling, or by forenames that one of them shortens."""
    one_words, other_words = one.split(), other.split()
    if min(len(one_words), len(other_words)) > 1 and one_words[0] == other_words[0]:
        forenames = zip(one_words[1:], other_words[1:], strict=False)
        if all(a.startswith(b) or b.startswith(a) for a, b in forenames):
            return True
    return fuzz.ratio(one, other) >= MIN_SIMILARITY


def _name_keys(catalogue: Catalogue, kind: Kind) -> _NameKeys:
    things = catalogue.directory.things
    wanted = set(np.flatnonzero((things["kind"] == kind) & things["named"]).tolist())
    rows = catalogue.cached(open_directory_database).rows(
        "SELECT number, sort_fi, sort_sv, sort_en FROM thing"
    )
    return {row[0]: set(row[1:]) for row in rows if row[0] in wanted}


def _pairs_within(groups: _Groups, reason: StrOrPromise, max_size: int = MAX_NAMESAKES) -> Iterator[Pair]:
    for members in groups.values():
        if 1 < len(members) <= max_size:
            for one, other in combinations(sorted(members), 2):
                yield Pair(one, other, reason)


def _links(catalogue: Catalogue, kind: Kind, field: fields.Field) -> list[tuple[int, int]]:
    links = catalogue.directory.links_from(catalogue.directory.all(kind), field)
    return list(zip(links["source"].tolist(), links["target"].tolist(), strict=True))


def _undecided(
    catalogue: Catalogue, candidates: Iterable[Pair], excluded: list[tuple[int, int]]
) -> list[Pair]:
    """Return each candidate once, except the excluded pairs and those that are marked as different."""
    directory = catalogue.directory
    loader = TripleLoader(catalogue.store, directory.aliases)
    loader.load_columns((v.DIFFERENT,))
    different = [
        (one, other) for one in loader.column(v.DIFFERENT) for other in loader.links(one, v.DIFFERENT)
    ]
    entries = directory.by_iris(iri for pair in different for iri in pair)
    seen = {frozenset(entries[iri].number for iri in pair if iri in entries) for pair in different}
    seen.update(map(frozenset, excluded))
    undecided = []
    for pair in candidates:
        members = frozenset((pair.one, pair.other))
        if pair.one != pair.other and members not in seen:
            seen.add(members)
            undecided.append(pair)
    return undecided
