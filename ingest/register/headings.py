"""Finds what has become of a person, character, series or subject that no record names any longer.

Such a thing's IRI is made from its heading, so a corrected heading, or one that gains an ID, has another.
The old IRI then points to the new one. Until a successor turns up, the old heading is remembered, together
with the works that have had it: their records may come back with the correction.
"""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from graph import vocabulary as v
from graph.access.loader import LABELS, Aliases, TripleLoader
from graph.rdf.blank_nodes import split_line
from graph.rdf.terms import Statement, as_stored
from graph.snapshots.sqlite import LIST, json_list
from graph.stores.base import Store
from ingest.marc.identity import PERSON, Name
from ingest.marc.respellings import is_same_heading
from ingest.marc.text import fold, words
from ingest.register.members import Members
from ingest.register.pointers import Pointers
from ingest.statements.described import described

_CLASSES = (
    v.PERSON,
    v.ORGANISATION,
    v.CHARACTER_CLASS,
    v.SERIES,
    v.PUBLISHER_CLASS,
    v.PLACE_CLASS,
    v.KEYWORD_CLASS,
)
_RETIRED = """
SELECT *, (SELECT json_group_array(work) FROM former_use WHERE heading = iri)
FROM retired_heading ORDER BY iri
"""


class Heading(NamedTuple):
    """A heading that has gone out of use, and the identities of the works that had it last, and earlier."""

    iri: str
    cls: str
    label: str
    born: str
    works: list[str]
    earlier_works: list[str]


class HeadingRegister:
    """The tables `retired_heading` and `former_use`, and the pointers from headings."""

    def __init__(self, database: sqlite3.Connection, pointers: Pointers, store: Store) -> None:
        self._database = database
        self._pointers = pointers
        self._store = store

    def retire(self, removed_lines: Iterable[str]) -> None:
        """Remember the headings, and the uses of headings, in the lines that the records no longer give."""
        statements = [(s[1:-1], p[1:-1], as_stored(o)) for s, p, o in map(split_line, removed_lines)]
        classes = {s: str(o) for s, p, o in statements if p == v.TYPE and o in _CLASSES}
        labels = {s: str(o) for s, p, o in sorted(statements, key=str) if p in LABELS}
        births = {s: str(o).removeprefix(v.YEARS) for s, p, o in statements if p == v.BORN}
        gone = classes.keys() - described(self._store, classes)
        for iri, works in self._works_that_had(gone, statements).items():
            row = iri, classes[iri], labels.get(iri, ""), births.get(iri, ""), json_list(sorted(works))
            self._database.execute("INSERT OR REPLACE INTO retired_heading VALUES (?, ?, ?, ?, ?)", row)
        for iri, works in self._works_that_had(gone | self._linked_headings(statements), statements).items():
            rows = ((iri, work) for work in works)
            self._database.executemany("INSERT OR IGNORE INTO former_use VALUES (?, ?)", rows)

    def _linked_headings(self, statements: Sequence[Statement]) -> set[str]:
        """Return the values of some statements that are headings in use."""
        values = {value for _, _, value in statements if isinstance(value, str)}
        loader = TripleLoader(self._store, Aliases({}))
        loader.load(values, (v.TYPE,))
        return {iri for iri in values if any(cls in _CLASSES for cls in loader.links(iri, v.TYPE))}

    def _works_that_had(self, iris: Collection[str], removed: Sequence[Statement]) -> dict[str, set[str]]:
        holders: dict[object, set[str]] = defaultdict(set)
        for subject, _, value in removed:
            holders[value].add(subject)
        # A series is linked through a numbered part of an edition.
        nodes = {iri: holders[iri].union(*(holders[part] for part in holders[iri])) for iri in iris}
        editions = Members(self._database).by_id(set().union(*nodes.values()))
        return {
            iri: {editions[node].work if node in editions else node for node in nodes[iri]} for iri in iris
        }

    def find_successors(
        self,
        changed: Collection[str],
        published: Mapping[str, str],
        names: Sequence[Name],
        same: Mapping[str, str],
        apart: Collection[tuple[str, str]],
    ) -> None:
        """Point each retired heading to the one that has taken its place, where that is clear.

        `changed` are the subjects that this import changed, and `published` maps the works that have given
        way to those that stand for them. `same` maps names to the one that stood for them until now, and
        `apart` has the pairs that librarians have said are not the same.
        """
        # An authority's ID that is in use stands for itself: the record may have had it by mistake.
        for iri in described(self._store, [old for old, _ in self._pointers if not old.startswith(v.OWN)]):
            self._pointers.drop(iri)
        retired = self._still_retired()
        births = {name.iri: name.born for name in names}
        in_use = {name.iri for name in names}
        twins: dict[str, set[str]] = defaultdict(set)
        for alias, iri in same.items():
            twins[iri] |= {alias, iri} & in_use
        people: dict[str, list[Name]] = defaultdict(list)
        for name in names if retired else ():
            if name.kind == PERSON:
                people[name.key].append(name)
        works = {
            work: published.get(work, work) for old in retired for work in (*old.works, *old.earlier_works)
        }
        # A work may have got the new form long before the old one went out of use.
        ahead = {works[work] for old in retired if old.iri in changed for work in old.earlier_works}
        loader = _load_headings(self._store, set(works.values()), {*changed, *ahead})
        resolve = self._pointers.resolve
        barred = {frozenset(map(resolve, pair)) for pair in apart}

        for old in retired:
            on_its_works = _respellings(loader, old, {works[work] for work in old.works})
            namesakes = {name.iri for name in people.get(_person_key(old), ()) if _may_be(old, name.born)}
            # An earlier work may also have gone to another person of the same name.
            on_earlier_works = {
                iri
                for iri in _respellings(loader, old, {works[work] for work in old.earlier_works})
                if _may_be(old, births.get(iri, ""))
            }
            its_twins = twins.get(same.get(old.iri, old.iri), set())
            for candidates in (its_twins, on_its_works, namesakes, on_earlier_works):
                allowed = [iri for iri in candidates if {resolve(old.iri), resolve(iri)} not in barred]
                if len({resolve(same.get(iri, iri)) for iri in allowed}) == 1:
                    self._succeed(old.iri, min(allowed))
                    break

    def _still_retired(self) -> list[Heading]:
        """Return the retired headings that lead to none in use, and forget those that have come back.

        One that has a successor is still remembered, since undoing an import takes back its pointers.
        """
        headings = [
            Heading(iri, cls, label, born, json.loads(works), json.loads(earlier_works))
            for iri, cls, label, born, works, earlier_works in self._database.execute(_RETIRED)
        ]
        successors = {heading.iri: self._pointers.resolve(heading.iri) for heading in headings}
        in_use = described(self._store, {*successors, *successors.values()})
        back = in_use & successors.keys()
        self._database.execute(f"DELETE FROM retired_heading WHERE iri IN {LIST}", [json_list(back)])
        return [heading for heading in headings if in_use.isdisjoint((heading.iri, successors[heading.iri]))]

    def _succeed(self, old: str, new: str) -> None:
        # If it had a successor once already, that one leads on, so that all three stay one.
        last = self._pointers.resolve(old)
        if not described(self._store, [last]):
            self._pointers.point(last, new)


def _load_headings(store: Store, works: set[str], changed: Collection[str]) -> TripleLoader:
    """Load all that those of the works link to which have changed, or whose editions have."""
    loader = TripleLoader(store, Aliases({}))
    loader.load(works, (v.HAS_EDITION,))
    nodes = {work for work in works if any(each in changed for each in _with_editions(loader, work))}
    loader.describe(node for work in nodes for node in _with_editions(loader, work))
    loader.load({node for work in nodes for node in _linked(loader, work)}, (v.PART_SERIES,))
    loader.load({node for work in nodes for node in _linked(loader, work)}, (v.TYPE, *LABELS))
    return loader


def _with_editions(loader: TripleLoader, work: str) -> list[str]:
    return [work, *loader.links(work, v.HAS_EDITION)]


def _linked(loader: TripleLoader, work: str) -> set[str]:
    """Return what a work and its editions link to, with the series of their numbered parts."""
    values = (value for node in _with_editions(loader, work) for _, _, value in list(loader.statements(node)))
    linked = {value for value in values if isinstance(value, str)}
    return linked.union(*(loader.links(node, v.PART_SERIES) for node in linked))


def _respellings(loader: TripleLoader, old: Heading, works: Iterable[str]) -> set[str]:
    """Return the things on some works whose headings may be the old one, corrected."""
    return {
        iri
        for work in works
        for iri in _linked(loader, work)
        if old.cls in loader.links(iri, v.TYPE)
        and any(is_same_heading(old.label, label.text) for label in loader.texts(iri, *LABELS))
    }


def _person_key(heading: Heading) -> str:
    surname, _, forenames = heading.label.partition(",")
    return f"{fold(surname)},{' '.join(words(forenames))}" if heading.cls == v.PERSON else ""


def _may_be(old: Heading, born: str) -> bool:
    return not (old.born and born) or old.born == born
