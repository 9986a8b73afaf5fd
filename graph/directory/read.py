"""Reads a snapshot's directory: which thing has an ID, what links to it, and in which order."""

import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

from graph.access.loader import Aliases
from graph.directory import arrays
from graph.directory.hierarchy import HIERARCHY_FIELDS, Matrix, hierarchy
from graph.directory.layout import DATABASE, Numbers, Records
from graph.directory.links import SortedLinks
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import digest
from graph.snapshots.sqlite import LIST

# The number of one thing, or those of several.
OneOrMany = int | Sequence[int] | Numbers


class Entry(NamedTuple):
    """The directory's record of one thing that has a page."""

    # Its index in the directory's arrays. A rebuild numbers the things anew.
    number: int
    # The digest of its IRI, which URLs use.
    id: str
    iri: str
    kind: Kind
    year: int | None
    picture: str


class Directory:
    """A read-only view of one snapshot's directory.

    Most methods take and return the numbers of things. Those that take `roles` follow only the links of
    those fields, or all links if none is given.
    """

    def __init__(self, folder: Path) -> None:
        self._rows = DATABASE.share(folder).rows
        self.things: Records = arrays.load(folder / "things.npy")
        self.kinds = np.ascontiguousarray(self.things["kind"])
        self.in_use = np.ascontiguousarray(self.things["in_use"])
        self._outgoing = SortedLinks(folder, "source")
        self._incoming = SortedLinks(folder, "target")
        self.links = self._outgoing.all
        self._ancestors = arrays.load(folder / "above.npy"), arrays.load(folder / "above_starts.npy")
        self.aliases = Aliases(dict(self._rows("SELECT iri, canonical FROM alias")))

    def by_id(self, id: str) -> Entry | None:
        """Return the thing with this ID, or None. An alias's ID finds the thing that it is an alias of."""
        for (canonical,) in self._rows("SELECT canonical FROM alias WHERE id = ?", id):
            id = digest(canonical)
        return next(iter(self._entries("id", [id])), None)

    def by_ids(self, ids: Sequence[str]) -> dict[str, Entry]:
        """Return the things with these IDs, by ID. Unknown IDs and those of aliases are left out."""
        return {entry.id: entry for entry in self._entries("id", ids)}

    def by_iris(self, iris: Iterable[str]) -> dict[str, Entry]:
        """Return the things with these IRIs, by canonical IRI. An IRI with no page is left out."""
        ids = [digest(self.aliases.resolve(iri)) for iri in iris]
        return {entry.iri: entry for entry in self._entries("id", ids)}

    def by_iri(self, iri: str) -> Entry | None:
        """Return the thing that has this IRI or alias, or None if it has no page."""
        return next(iter(self.by_iris([iri]).values()), None)

    def by_isbn(self, isbn: str) -> Numbers:
        """Return the works that have this 13-digit ISBN, themselves or in an edition."""
        rows = self._rows("SELECT number FROM isbn WHERE isbn = ?", isbn)
        return self.only(np.array([number for (number,) in rows], np.int32), Kind.WORK)

    def entries(self, numbers: Iterable[int]) -> list[Entry]:
        """Return the things with these numbers, in the order given. A number with no page is left out."""
        wanted = [int(number) for number in numbers]
        found = {entry.number: entry for entry in self._entries("number", wanted)}
        return [found[number] for number in wanted if number in found]

    def sort_keys(self, numbers: Numbers) -> dict[int, Sequence[str]]:
        """Return each thing's alphabetical sort keys, one for each of the portal's languages."""
        sql = f"SELECT number, sort_fi, sort_sv, sort_en FROM thing WHERE number IN {LIST}"
        return {row[0]: row[1:] for row in self._rows(sql, json.dumps(numbers.tolist()))}

    def all(self, kind: Kind) -> Numbers:
        """Return the numbers of all the things of one kind."""
        return np.flatnonzero(self.kinds == kind).astype(np.int32)

    def only(self, numbers: Numbers, kind: Kind) -> Numbers:
        """Return those of the numbers that are things of one kind."""
        return numbers.compress(self.kinds[numbers] == kind)

    def links_to(self, targets: OneOrMany, *roles: Field) -> Records:
        """Return the LINK records that point to the targets."""
        return self._incoming.at(_as_array(targets), roles)

    def links_from(self, sources: OneOrMany, *roles: Field) -> Records:
        """Return the LINK records that start from the sources."""
        return self._outgoing.at(_as_array(sources), roles)

    def link_counts(self) -> Numbers:
        """Return how many links start from each thing."""
        return self._outgoing.counts()

    def sources(self, targets: OneOrMany, *roles: Field, kind: Kind | None = None) -> Numbers:
        """Return the things that link to any of the targets and have pages, or only those of one kind."""
        found = self._distinct(self.links_to(targets, *roles)["source"])
        return self.only(found, kind) if kind else found[self.kinds[found] > 0]

    def targets(self, sources: OneOrMany, *roles: Field) -> Numbers:
        """Return the things that any of the sources links to, each once."""
        return self._distinct(self.links_from(sources, *roles)["target"])

    @cached_property
    def hierarchy(self) -> tuple[Numbers, Numbers]:
        """Two parallel arrays: narrower things, and the things that are directly above them."""
        return hierarchy(self._outgoing.of_roles(*HIERARCHY_FIELDS), self.kinds)

    @cached_property
    def ancestors(self) -> Matrix:
        """A matrix whose row n marks thing n and everything above it."""
        columns, starts = self._ancestors
        return sparse.csr_array((np.ones(len(columns), bool), columns, starts), shape=(len(self.kinds),) * 2)

    @cached_property
    def parents(self) -> dict[int, list[int]]:
        """The things that are directly above each thing that has any."""
        found: dict[int, list[int]] = {}
        narrower, broader = self.hierarchy
        for lower, upper in zip(narrower.tolist(), broader.tolist(), strict=True):
            found.setdefault(lower, []).append(upper)
        return found

    def above(self, number: int) -> list[int]:
        """Return the thing and everything above it."""
        columns, starts = self._ancestors
        return list(columns[starts[number] : starts[number + 1]].tolist())

    def narrower(self, numbers: OneOrMany) -> Numbers:
        """Return the things that are directly below any of these."""
        lower, upper = self.hierarchy
        return np.unique(lower[np.isin(upper, numbers)])

    def broader(self, numbers: OneOrMany) -> Numbers:
        """Return the things that are directly above any of these."""
        lower, upper = self.hierarchy
        return np.unique(upper[np.isin(lower, numbers)])

    def with_narrower(self, numbers: OneOrMany) -> Numbers:
        """Return the things and everything below them. Cycles do no harm."""
        lower, upper = self.hierarchy
        return self._closure(numbers, upper, lower)

    def with_broader(self, numbers: OneOrMany) -> Numbers:
        """Return the things and everything above them. Cycles do no harm."""
        return self._closure(numbers, *self.hierarchy)

    def by_name(self, numbers: Numbers, language: str) -> Numbers:
        """Return the numbers in the alphabetical order of a language."""
        return numbers[np.argsort(self.things[f"rank_{language}"][numbers])]

    def by_year(self, numbers: Numbers, language: str, *, newest_first: bool = False) -> Numbers:
        """Return the numbers by year, and then by name. Things of unknown year always come last."""
        years = self.things["year"][numbers].astype(np.int64)
        years = np.where(years == 0, 9999, -years if newest_first else years)
        # One sort key, with the year in its high bits and the rank of the name in its low ones.
        return numbers[np.argsort((years << 32) + self.things[f"rank_{language}"][numbers])]

    def by_prominence(self, numbers: Numbers, language: str) -> Numbers:
        """Return the numbers with the most prominent first. Derived works and non-books follow the rest."""
        keys = (
            self.things[f"rank_{language}"][numbers],
            -self.things["prominence"][numbers],
            self.things["derived"][numbers],
            self.things["non_book"][numbers],
        )
        return numbers[np.lexsort(keys)]

    def books(self, numbers: Numbers) -> Numbers:
        """Return the numbers without those of films, games and other works that are not books."""
        return numbers.compress(~self.things["non_book"][numbers])

    def commonest(self, sources: OneOrMany, *roles: Field, count: int) -> Numbers:
        """Return the `count` things that the sources link to most often, the commonest first."""
        targets, counts = np.unique(self.links_from(sources, *roles)["target"], return_counts=True)
        return targets[np.lexsort((self.things["rank_fi"][targets], -counts))[:count]]

    def _closure(self, numbers: OneOrMany, starts: Numbers, ends: Numbers) -> Numbers:
        """Return the things, and all that they reach by any number of steps from `starts` to `ends`."""
        reached = np.zeros(len(self.kinds), bool)
        new = _as_array(numbers)
        while len(new):
            reached[new] = True
            new = ends[reached[starts] & ~reached[ends]]
        return np.flatnonzero(reached).astype(np.int32)

    def _distinct(self, numbers: Numbers) -> Numbers:
        if len(numbers) < 2000:
            return np.unique(numbers)
        # For many numbers, marking them is quicker than sorting them.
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


def _as_array(numbers: OneOrMany) -> Numbers:
    return np.atleast_1d(np.asarray(numbers, np.int32))
