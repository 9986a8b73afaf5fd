"""Asking the directory: which thing has this ID, what links to it, and in which order."""

import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

from graph import fields
from graph.access.loader import Aliases
from graph.directory import arrays
from graph.directory.hierarchy import RANKING, Matrix, hierarchy
from graph.directory.layout import DATABASE, Numbers, Records
from graph.directory.links import LinksBy
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import digest
from graph.snapshots.sqlite import LIST

Some = int | Sequence[int] | Numbers


class Entry(NamedTuple):
    number: int
    id: str
    iri: str
    kind: Kind
    year: int | None
    picture: str


class Directory:
    def __init__(self, folder: Path) -> None:
        self._rows = DATABASE.share(folder).rows
        self.things: Records = arrays.load(folder / "things.npy")
        self.kinds = np.ascontiguousarray(self.things["kind"])
        self.in_use = np.ascontiguousarray(self.things["in_use"])
        self._outgoing, self._incoming = LinksBy(folder, "source"), LinksBy(folder, "target")
        self.links = self._outgoing.all
        self._ancestors = arrays.load(folder / "above.npy"), arrays.load(folder / "above_starts.npy")
        self.aliases = Aliases(dict(self._rows("SELECT iri, canonical FROM alias")))

    def by_id(self, id: str) -> Entry | None:
        """The ID of an alias finds the thing that it is an alias of."""
        for (canonical,) in self._rows("SELECT canonical FROM alias WHERE id = ?", id):
            id = digest(canonical)
        return next(iter(self._entries("id", [id])), None)

    def by_ids(self, ids: Sequence[str]) -> dict[str, Entry]:
        return {entry.id: entry for entry in self._entries("id", ids)}

    def by_iris(self, iris: Iterable[str]) -> dict[str, Entry]:
        """Keyed by canonical IRI. An IRI with no page is left out."""
        ids = [digest(self.aliases.resolve(iri)) for iri in iris]
        return {entry.iri: entry for entry in self._entries("id", ids)}

    def by_iri(self, iri: str) -> Entry | None:
        return next(iter(self.by_iris([iri]).values()), None)

    def by_isbn(self, isbn: str) -> Numbers:
        rows = self._rows("SELECT number FROM isbn WHERE isbn = ?", isbn)
        return self.only(np.array([number for (number,) in rows], np.int32), Kind.WORK)

    def entries(self, numbers: Iterable[int]) -> list[Entry]:
        """In the order given. A number with no page is left out."""
        wanted = [int(number) for number in numbers]
        found = {entry.number: entry for entry in self._entries("number", wanted)}
        return [found[number] for number in wanted if number in found]

    def sort_keys(self, numbers: Numbers) -> dict[int, Sequence[str]]:
        """For each of the portal's languages."""
        asked = f"SELECT number, sort_fi, sort_sv, sort_en FROM thing WHERE number IN {LIST}"
        return {row[0]: row[1:] for row in self._rows(asked, json.dumps(numbers.tolist()))}

    def all(self, kind: Kind) -> Numbers:
        return np.flatnonzero(self.kinds == kind).astype(np.int32)

    def only(self, numbers: Numbers, kind: Kind) -> Numbers:
        return numbers.compress(self.kinds[numbers] == kind)

    def links_to(self, targets: Some, *roles: Field) -> Records:
        return self._incoming.at(_numbers(targets), roles)

    def links_from(self, sources: Some, *roles: Field) -> Records:
        return self._outgoing.at(_numbers(sources), roles)

    def link_counts(self) -> Numbers:
        """How many links each thing has."""
        return self._outgoing.counts()

    def sources(self, targets: Some, *roles: Field, kind: Kind | None = None) -> Numbers:
        """What links to any of the targets, by the given fields or by any."""
        found = self._distinct(self.links_to(targets, *roles)["source"])
        return self.only(found, kind) if kind else found[self.kinds[found] > 0]

    def targets(self, sources: Some, *roles: Field) -> Numbers:
        return self._distinct(self.links_from(sources, *roles)["target"])

    @cached_property
    def hierarchy(self) -> tuple[Numbers, Numbers]:
        return hierarchy(self._outgoing.of_roles(*RANKING), self.kinds)

    @cached_property
    def ancestors(self) -> Matrix:
        """Row n marks thing n and all above it."""
        columns, starts = self._ancestors
        return sparse.csr_array((np.ones(len(columns), bool), columns, starts), shape=(len(self.kinds),) * 2)

    @cached_property
    def parents(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for lower, upper in zip(*(each.tolist() for each in self.hierarchy), strict=True):
            found.setdefault(lower, []).append(upper)
        return found

    def above(self, number: int) -> list[int]:
        """The thing and all above it."""
        columns, starts = self._ancestors
        return list(columns[starts[number] : starts[number + 1]].tolist())

    def narrower(self, numbers: Some) -> Numbers:
        lower, upper = self.hierarchy
        return np.unique(lower[np.isin(upper, numbers)])

    def broader(self, numbers: Some) -> Numbers:
        lower, upper = self.hierarchy
        return np.unique(upper[np.isin(lower, numbers)])

    def with_narrower(self, numbers: Some) -> Numbers:
        """The things and all below them. Cycles do no harm."""
        lower, upper = self.hierarchy
        return self._closure(numbers, upper, lower)

    def with_broader(self, numbers: Some) -> Numbers:
        return self._closure(numbers, *self.hierarchy)

    @cached_property
    def stands_for(self) -> Numbers:
        """For each thing, the vocabulary's concept that it matches, or else itself."""
        numbers = np.arange(len(self.kinds), dtype=np.int32)
        matches = self._outgoing.of_roles(fields.MATCHES)
        numbers[matches["source"]] = matches["target"]
        return numbers

    def by_name(self, numbers: Numbers, language: str) -> Numbers:
        return numbers[np.argsort(self.things[f"rank_{language}"][numbers])]

    def by_year(self, numbers: Numbers, language: str, *, newest_first: bool = False) -> Numbers:
        """Things of unknown year come last either way."""
        years = self.things["year"][numbers].astype(np.int64)
        years = np.where(years == 0, 9999, -years if newest_first else years)
        return numbers[np.argsort((years << 32) + self.things[f"rank_{language}"][numbers])]

    def commonest(self, sources: Some, *roles: Field, count: int) -> Numbers:
        """What the most of the sources link to by the given fields."""
        targets, counts = np.unique(
            self.stands_for[self.links_from(sources, *roles)["target"]], return_counts=True
        )
        return targets[np.lexsort((self.things["rank_fi"][targets], -counts))[:count]]

    def _closure(self, numbers: Some, starts: Numbers, ends: Numbers) -> Numbers:
        reached = np.zeros(len(self.kinds), bool)
        new = _numbers(numbers)
        while len(new):
            reached[new] = True
            new = ends[reached[starts] & ~reached[ends]]
        return np.flatnonzero(reached).astype(np.int32)

    def _distinct(self, numbers: Numbers) -> Numbers:
        if len(numbers) < 2000:
            return np.unique(numbers)
        seen = np.zeros(len(self.kinds), bool)
        seen[numbers] = True
        return np.flatnonzero(seen).astype(np.int32)

    def _entries(self, column: str, keys: Sequence[str | int]) -> list[Entry]:
        rows = self._rows(
            f"SELECT number, id, iri, year, picture FROM thing WHERE {column} IN {LIST}",
            json.dumps(keys),
        )
        return [
            Entry(number, id, iri, Kind(kind), year or None, picture)
            for number, id, iri, year, picture in rows
            if (kind := int(self.kinds[number]))
        ]


def _numbers(some: Some) -> Numbers:
    return np.atleast_1d(np.asarray(some, np.int32))
