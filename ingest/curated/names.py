"""Joins the people, characters and series of joined works to the curated ones.

Two names on one book are evidence. They are joined only once all the evidence is in, since the records'
"Virtanen, Matti" may have written the books of two curated namesakes.
"""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.snapshots.sqlite import LIST, json_list
from ingest.curated import lead
from ingest.curated.fit import is_same_name
from ingest.curated.graph import CuratedGraph
from ingest.curated.works import JOINED_TERMS, THING_TERMS, Named, as_words, linked_names
from ingest.marc.identity import Name
from ingest.register.pointers import Pointers
from ingest.statements.stage import subject_of

_PEOPLE = (v.CREATOR, v.TRANSLATOR, v.ILLUSTRATOR)
_LEADING_TERMS = frozenset({*LABELS, v.BORN, v.DIED})


class NameJoin(NamedTuple):
    """The curated thing that a name in records is, and the predicates in which that thing leads."""

    curated: str
    # As JSON. It is empty if only one of the two is left, or a librarian has preferred the records' name.
    filled: str = ""


def namesakes(graph: CuratedGraph, curated: str, records: TripleLoader) -> dict[tuple[str, str], Named]:
    """Return the curated thing that each link of a joined work names, by its predicate and value.

    `records` has the work, its editions, and all that they link to.
    """
    found = {}
    for predicate in JOINED_TERMS:
        theirs = set(linked_names(graph, curated, predicate))
        linked = {str(value) for values in records.column(predicate).values() for value in values}
        for iri in {each for node in linked for each in records.links(node, v.PART_SERIES) or [node]}:
            names = frozenset(as_words(name.text) for name in records.texts(iri, v.NAME)) - {""}
            born = min(records.links(iri, v.BORN), default="").removeprefix(v.YEARS)
            if namesake := _namesake(Named(iri, names, born), theirs, is_person=predicate in _PEOPLE):
                found[predicate, iri] = namesake
    return found


def _namesake(named: Named, candidates: Iterable[Named], *, is_person: bool) -> Named | None:
    possible = [each for each in candidates if len({each.born, named.born} - {""}) < 2]
    spellings = {tuple(sorted(name.split())) for name in named.names}
    same = [each for each in possible if each.iri == named.iri] or [
        each for each in possible if any(tuple(sorted(name.split())) in spellings for name in each.names)
    ]
    if is_person and not same:
        same = [e for e in possible if any(is_same_name(a, b) for a in named.names for b in e.names)]
    return same[0] if len(same) == 1 else None


class NameJoins:
    """The tables `name_evidence` and `joined_name`. `joins` has all of the second."""

    def __init__(
        self,
        database: sqlite3.Connection,
        graph: CuratedGraph,
        pointers: Pointers,
        number: int | None,
        undone: int | None,
    ) -> None:
        self._database = database
        self._graph = graph
        self._pointers = pointers
        self._number = number
        self._undone = undone
        rows = database.execute("SELECT iri, curated, filled FROM joined_name")
        self.joins = {iri: NameJoin(curated, filled) for iri, curated, filled in rows}

    def forget_evidence(self, works: Iterable[str]) -> None:
        """Drop the evidence that some works of records gave."""
        self._database.execute(f"DELETE FROM name_evidence WHERE work IN {LIST}", [json_list(works)])

    def add_evidence(self, work: str, iri: str, curated: str) -> None:
        """Note that a joined work has a name that a loaded curated thing has."""
        filled = json_list(sorted(self._graph.filled(curated) & _LEADING_TERMS))
        row = work, iri, curated, filled
        self._database.execute("INSERT OR IGNORE INTO name_evidence VALUES (?, ?, ?, ?)", row)

    def behind(self, lines: Iterable[str]) -> Iterator[str]:
        """Yield the lines that records share as they are stored, with the curated things in the lead."""
        for line in lines:
            join = self.joins.get(subject_of(line)) if self.joins else None
            if stored := lead.name_behind(line, json.loads(join.filled)) if join and join.filled else line:
                yield stored

    def lines(self) -> Iterator[str]:
        """Yield the lines that make each joined name one with its curated thing."""
        for iri, join in self.joins.items():
            yield from lead.links(iri, join.curated, leads=bool(join.filled))

    def with_curators_aliases(
        self, apart: Iterable[tuple[Collection[str], Collection[str]]]
    ) -> Iterator[tuple[Collection[str], Collection[str]]]:
        """Widen the sides of splits, so that a name also leaves the spellings that stay behind."""
        for one, other in apart:
            if self.joins:
                one, other = self._graph.iris(*one) - set(other), self._graph.iris(*other) - set(one)
            yield one, other

    def update(self, names: Sequence[Name], same: Mapping[str, str]) -> set[str]:
        """Join the names for which the evidence is clear, and return those whose descriptions must change.

        `same` maps the IRIs of one name in records to the one that stands for them.
        """
        evidence = self._database.execute(
            "SELECT DISTINCT iri, curated, filled FROM name_evidence"
        ).fetchall()
        if not (evidence or self.joins):
            return set()
        groups: dict[str, list[Name]] = defaultdict(list)
        for name in names:
            groups[same.get(name.iri, name.iri)].append(name)
        claims: dict[str, set[NameJoin]] = defaultdict(set)
        for iri, curated, filled in evidence:
            claims[same.get(iri, iri)].add(NameJoin(curated, filled))
        joins = self._choose({root: groups[root] for root in claims if root in groups}, claims)
        in_use = {name.iri for name in names}
        joins |= self._outliving(in_use)

        changed = {iri for iri, _ in joins.items() ^ self.joins.items()}
        for iri in changed:
            self._save(iri, joins.get(iri))
        self.joins = joins
        return changed & in_use

    def _choose(
        self, groups: Mapping[str, list[Name]], claims: Mapping[str, set[NameJoin]]
    ) -> dict[str, NameJoin]:
        graph, spellings = self._graph, self._pointers.groups()
        iris = {
            root: {each for name in names for each in spellings.get(name.iri, [name.iri])}
            for root, names in groups.items()
        }
        # A name may be a curated person already, by its ID or by a librarian's merge.
        aliases = {root: graph.iris(*own) for root, own in iris.items()}
        suspects = {
            iri for own in aliases.values() for iri in own if iri in graph.same or not iri.startswith(v.OWN)
        }
        credited = {iri for _, iri in graph.linking_to(suspects, JOINED_TERMS)}
        graph.load(credited, THING_TERMS)
        curated = set(filter(graph.is_curated, credited))

        claimants: dict[NameJoin, list[str]] = defaultdict(list)
        for root in groups:
            join = min(claims[root])
            theirs = graph.iris(join.curated)
            rivals = {each.curated for each in claims[root]} | (aliases[root] & curated)
            if rivals <= theirs and not graph.are_apart(aliases[root] - theirs, theirs):
                claimants[join].append(root)

        joins: dict[str, NameJoin] = {}
        for join, roots in claimants.items():
            accepted: set[str] = set()
            # If the curated person has no year of birth, nothing says which of two namesakes it is.
            is_clear = len({name.born for root in roots for name in groups[root]} - {""}) < 2
            for root in sorted(roots, key=lambda root: (root not in self.joins, root)) if is_clear else ():
                is_preferred = join.curated in graph.merged_away and join.curated in aliases[root]
                if not (is_preferred or graph.are_apart(iris[root], accepted)):
                    accepted |= iris[root]
                    joins |= {name.iri: join for name in groups[root]}
        return joins

    def _outliving(self, in_use: Collection[str]) -> dict[str, NameJoin]:
        """Return the joins of the names that no record has any longer, whose addresses must still lead on."""
        gone = [iri for iri in self.joins if iri not in in_use and iri not in self._pointers]
        rows = self._database.execute("SELECT iri FROM joined_name WHERE import = ?", [self._undone])
        return {
            iri: NameJoin(self.joins[iri].curated)
            for iri in set(gone) - {iri for (iri,) in rows}
            if not self._graph.are_apart([iri], self._graph.iris(self.joins[iri].curated))
        }

    def _save(self, iri: str, join: NameJoin | None) -> None:
        execute = self._database.execute
        if join and iri in self.joins and self.joins[iri].curated == join.curated:
            execute("UPDATE joined_name SET filled = ? WHERE iri = ?", (join.filled, iri))
        elif join:
            execute("INSERT OR REPLACE INTO joined_name VALUES (?, ?, ?, ?)", (iri, *join, self._number))
        else:
            execute("DELETE FROM joined_name WHERE iri = ?", [iri])
