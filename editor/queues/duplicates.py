"""Works and people that are likely to be in the catalogue twice."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from rapidfuzz import fuzz

from editor.autocomplete import name_keys
from graph import fields
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.catalogue import Catalogue
from graph.kinds import Kind
from ingest.record_store import database as kept
from ingest.record_store import pairs as doubts

# A title or a name that more things than this share says nothing about any two of them.
MAX_NAMESAKES = 12
MIN_LIKENESS = 90

SAME_TITLE = _("The same title and author")
SAME_ISBN = _("The same ISBN")
DOUBTED = _("The import could not tell whether these are one work")
SAME_NAME = _("The same name")
LIKE_NAME = _("A similar name, and the same year of birth or a title in common")


class Pair(NamedTuple):
    one: int
    other: int
    reason: StrOrPromise


def _names(catalogue: Catalogue, kind: Kind) -> dict[int, set[str]]:
    things = catalogue.directory.things
    wanted = set(np.flatnonzero((things["kind"] == kind) & things["named"]).tolist())
    rows = catalogue.keep(name_keys).rows("SELECT number, sort_fi, sort_sv, sort_en FROM thing")
    return {row[0]: set(row[1:]) for row in rows if row[0] in wanted}


def _pairs(groups: dict[object, set[int]], most: int = MAX_NAMESAKES) -> Iterator[tuple[int, int]]:
    for members in groups.values():
        if 1 < len(members) <= most:
            yield from combinations(sorted(members), 2)


def _links(catalogue: Catalogue, kind: Kind, field: fields.Field) -> list[tuple[int, int]]:
    links = catalogue.directory.links_from(catalogue.directory.all(kind), field)
    return list(zip(links["source"].tolist(), links["target"].tolist(), strict=True))


def _undecided(catalogue: Catalogue, found: list[Pair], related: list[tuple[int, int]]) -> list[Pair]:
    directory = catalogue.directory
    loader = TripleLoader(catalogue.store, directory.aliases)
    loader.load_columns((v.DIFFERENT,))
    apart = [(one, other) for one in loader.column(v.DIFFERENT) for other in loader.links(one, v.DIFFERENT)]
    entries = directory.by_iris(iri for pair in apart for iri in pair)
    seen = {frozenset(entries[iri].number for iri in pair if iri in entries) for pair in apart}
    seen.update(map(frozenset, related))
    left = []
    for pair in found:
        if pair.one != pair.other and (both := frozenset(pair[:2])) not in seen:
            seen.add(both)
            left.append(pair)
    return left


def works(catalogue: Catalogue) -> list[Pair]:
    directory, titles = catalogue.directory, _names(catalogue, Kind.WORK)
    with kept.open_for_reading() as database:
        doubted = doubts.doubtful(database)
        placed = "SELECT a.work, b.work FROM decision JOIN placement a ON a.mention = one"
        decided = database.execute(
            f"{placed} JOIN placement b ON b.mention = other WHERE NOT same"
        ).fetchall()
    entries = directory.by_ids([id for pair in doubted for id in (pair.one, pair.other)])
    found = [
        Pair(entries[pair.one].number, entries[pair.other].number, DOUBTED)
        for pair in doubted
        if pair.one in entries and pair.other in entries
    ]
    shelves: dict[object, set[int]] = defaultdict(set)
    for work, author in _links(catalogue, Kind.WORK, fields.AUTHORS):
        for title in titles.get(work, ()):
            shelves[author, title].add(work)
    found += [Pair(*pair, SAME_TITLE) for pair in _pairs(shelves)]
    isbns: dict[object, set[int]] = defaultdict(set)
    shared = "SELECT * FROM isbn WHERE isbn IN (SELECT isbn FROM isbn GROUP BY isbn HAVING count(*) = 2)"
    for isbn, work in catalogue.keep(name_keys).rows(shared):
        if work in titles:
            isbns[isbn].add(work)
    found += [Pair(*pair, SAME_ISBN) for pair in _pairs(isbns)]
    # A collection is often named after one of its stories.
    related = _links(catalogue, Kind.WORK, fields.COLLECTIONS)
    parted = directory.by_iris(iri for pair in decided for iri in pair)
    related += [(parted[a].number, parted[b].number) for a, b in decided if a in parted and b in parted]
    return _undecided(catalogue, found, related)


def people(catalogue: Catalogue) -> list[Pair]:
    names, titles = _names(catalogue, Kind.AUTHOR), _names(catalogue, Kind.WORK)
    born = catalogue.directory.things["year"]
    same: dict[object, set[int]] = defaultdict(set)
    near: dict[object, set[int]] = defaultdict(set)
    for person, keys in names.items():
        for key in keys:
            # In any order, and without the dates that some catalogues add.
            same[tuple(sorted(word for word in key.split() if not word.isdigit()))].add(person)
            if born[person]:
                near[int(born[person]), key[:2]].add(person)
    for work, author in _links(catalogue, Kind.WORK, fields.AUTHORS):
        for title in titles.get(work, ()) if author in names else ():
            near[title].add(author)
    found = [Pair(*pair, SAME_NAME) for pair in _pairs(same)]
    found += [
        Pair(one, other, LIKE_NAME)
        for one, other in _pairs(near, 5 * MAX_NAMESAKES)
        if _is_like(min(names[one]), min(names[other]))
    ]
    found = [
        pair
        for pair in found
        if not (born[pair.one] and born[pair.other]) or born[pair.one] == born[pair.other]
    ]
    return _undecided(catalogue, found, _links(catalogue, Kind.AUTHOR, fields.REAL_NAME))


def _is_like(one: str, other: str) -> bool:
    """A slip in spelling, or forenames that one of the two shortens."""
    ones, others = one.split(), other.split()
    if min(len(ones), len(others)) > 1 and ones[0] == others[0]:
        forenames = zip(ones[1:], others[1:], strict=False)
        if all(a.startswith(b) or b.startswith(a) for a, b in forenames):
            return True
    return fuzz.ratio(one, other) >= MIN_LIKENESS
