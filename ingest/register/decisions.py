"""Librarians' decisions on works that were made from records, and what they mean for grouping.

A decision is a pair of IRIs and a verdict:

| pair                 | verdict   | meaning                                                   |
|----------------------|-----------|-----------------------------------------------------------|
| two works            | same      | they are published as one, under the IRI of the first     |
| two works            | different | no record of the one may join a record of the other       |
| a work and itself    | same      | its records stay together, as both sides of a split do    |
| two editions         | either    | they are, or are not, of one work                         |
"""

import sqlite3
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product

from django.utils import timezone

from graph.snapshots.sqlite import LIST, json_list
from ingest.grouping.clusters import Decision
from ingest.grouping.mentions import Role
from ingest.grouping.works import commonest
from ingest.marc.draft import mint
from ingest.register.members import Member, MemberIndex, Members
from ingest.register.pointers import WORKS, Pointers

Pair = tuple[str, str]
# The new verdict on each pair. None removes a decision.
Changes = dict[Pair, bool | None]


class Decisions:
    """The `decision` table. `verdicts` has all of it, the oldest first."""

    def __init__(self, database: sqlite3.Connection, pointers: Pointers) -> None:
        self._database = database
        self._pointers = pointers
        self._members = Members(database)
        rows = database.execute("SELECT one, other, same FROM decision ORDER BY time, rowid")
        self.verdicts: dict[Pair, bool] = {(one, other): bool(same) for one, other, same in rows}

    def write(self, changes: Changes) -> list[str]:
        """Make the changes, and return the editions that must now be grouped again."""
        iris = {iri for pair in changes for iri in pair}
        works = {self.published(work) for work in self.works_of(iris).values()}
        for pair, same in changes.items():
            self._database.execute("DELETE FROM decision WHERE one = ? AND other = ?", pair)
            self.verdicts.pop(pair, None)
            if same is not None:
                row = *pair, same, timezone.now().isoformat()
                self._database.execute("INSERT INTO decision VALUES (?, ?, ?, ?)", row)
                self.verdicts[pair] = same
        return [book.id for book in self._books(works)]

    def works_of(self, iris: Collection[str]) -> dict[str, str]:
        """Map the ends of decisions to identities: a work to itself, and an edition to its work."""
        editions = {id: member.work for id, member in self._members.by_id(iris).items()}
        return {iri: iri for iri in iris if iri.startswith(WORKS)} | editions

    def merged(self) -> dict[str, str]:
        """Map each work that librarians have merged into another to the one that it is published as."""
        kept_for: dict[str, str] = {}

        def published(work: str) -> str:
            work = self._pointers.resolve(work)
            while work in kept_for:
                work = kept_for[work]
            return work

        for pair, same in self.verdicts.items():
            if not (same and pair[0].startswith(WORKS)):
                continue
            kept, other = map(self._pointers.resolve, pair)
            if published(kept) != published(other):
                kept_for[published(other)] = published(kept)
            elif published(kept) == other != kept:
                # Pointers have turned an earlier merge against this one, and the later choice holds.
                del kept_for[kept]
                kept_for[other] = kept
        return {work: published(work) for work in kept_for}

    def published(self, work: str) -> str:
        """Return the IRI under which an identity is published."""
        work = self._pointers.resolve(work)
        return self.merged().get(work, work)

    def apart_from(self, work: str) -> set[str]:
        """Return the identities that a librarian has said are not this one."""
        pairs = (pair for pair, same in self.verdicts.items() if not same and work in pair)
        return {iri for pair in pairs for iri in pair} - {work}

    def has_been_split(self, work: str) -> bool:
        """Return whether an identity is one side of a librarian's split."""
        return (work, work) in self.verdicts

    def on_editions(self, books: Sequence[Member]) -> Iterator[Decision]:
        """Yield the decisions as grouping takes them, on pairs of the given books.

        Merges of works are left out: those are carried out afterwards, so that each side keeps its identity.
        """
        merged = self.merged()
        by_work: dict[str, list[Member]] = {}
        for book in books if self.verdicts else ():
            for work in self._pointers.chain(book.work):
                by_work.setdefault(work, []).append(book)
            if work in merged:
                by_work.setdefault(merged[work], []).append(book)

        for (one, other), same in self.verdicts.items():
            if not one.startswith(WORKS):
                first, second = self._stand_in(one, by_work), self._stand_in(other, by_work)
                if first != second:
                    yield Decision(first, second, same)
            elif one == other:
                own = [book.id for book in by_work.get(one, ()) if book.work == one]
                yield from (Decision(own[0], id, True) for id in own[1:])
            elif not same:
                yield from self._across(one, other, by_work)

    def _stand_in(self, edition: str, by_work: Mapping[str, list[Member]]) -> str:
        """Return the edition or, if it has been withdrawn, the book of its work that is most like it."""
        member = self._members.by_id([edition]).get(edition)
        if not (member and member.is_withdrawn and (books := by_work.get(member.work))):
            return edition
        traits = member.traits
        return max(
            books,
            key=lambda book: (traits.is_same_publication(book.traits), traits.is_same_work(book.traits)),
        ).id

    def _across(self, one: str, other: str, by_work: Mapping[str, list[Member]]) -> Iterator[Decision]:
        """Yield the decisions that keep each book of one work from each book of the other."""
        if other in self._pointers.chain(one):
            one, other = other, one
        # If `other` points to `one`, its books are under both.
        others = {book.id for book in by_work.get(self._or_resolved(other, one), ())}
        ones = {book.id for book in by_work.get(self._or_resolved(one, other), ())} - others
        return (Decision(*pair, False) for pair in product(ones, others))

    def _or_resolved(self, work: str, opposite: str) -> str:
        """Return the identity that stands for a work now, unless that is also the opposite side's."""
        resolved = self._pointers.resolve(work)
        return work if resolved == self._pointers.resolve(opposite) else resolved

    def to_merge(self, kept: str, other: str) -> Changes:
        """Return the changes that make two published works one, under the IRI of the first."""
        return self._between({kept, other}, same=False) | {(kept, other): True}

    def to_keep_apart(self, one: str, other: str) -> Changes:
        """Return the changes that keep two published works from ever being joined."""
        return {(one, other): False}

    def to_part_editions(self, one: str, other: str) -> Changes:
        """Return the changes that part two editions of one work, and leave the others to the rules."""
        work = self.published(self.works_of([one])[one])
        joining = self._between({work}, same=True)
        merges: Changes = {pair: None for pair in joining if pair[0].startswith(WORKS)}
        return merges | {(min(one, other), max(one, other)): False}

    def to_split(self, work: str, chosen: Collection[str]) -> Changes:
        """Return the changes that make another work of some of a published work's editions.

        An identity whose editions are all chosen goes with them, and so do its edits and comments. The other
        chosen editions are given to that identity, or to a new one, here and now.
        """
        books = self._books({work})
        staying = {book.work for book in books if book.id not in chosen}
        leaving = {book.work for book in books} - staying
        moved = [book for book in books if book.id in chosen and book.work in staying]
        donors = {book.work for book in moved}
        head = commonest(book.work for book in books if book.work in leaving) or self._new_work(work, chosen)
        if not leaving and len(donors) == 1:
            # The new work begins as merged into its donor, and a revert leaves it so.
            self.write({(min(donors), head): True})
        self._members.save(book._replace(work=head) for book in (*moved, *self._former_records(moved)))
        leaving.add(head)

        merges = [pair for pair in self._between({work}, same=True) if pair[0].startswith(WORKS)]
        # Those whose records have all been withdrawn stay too.
        staying |= {work, *(iri for pair in merges for iri in pair)} - leaving
        changes: Changes = dict.fromkeys(merges)
        for side, first in ((staying, min(staying)), (leaving, head)):
            first = work if work in side else first
            changes |= {(first, each): True for each in sorted(side)}
            changes |= {(each, each): True for each in sorted(side)}
        changes |= dict.fromkeys(product(sorted(staying), sorted(leaving)), False)
        for each in sorted(staying | leaving):
            inherited = self._inherited_splits({each, *donors} if each in leaving else {each})
            others = inherited - self.apart_from(each) - staying - leaving
            changes |= {(other, each): False for other in sorted(others)}
        return changes

    def _inherited_splits(self, works: Iterable[str]) -> set[str]:
        """Return what some identities are apart from, by their own decisions or by those that they point to.

        A split takes pointers away, so each side needs these decisions in its own name.
        """
        chains = {each for work in works for each in self._pointers.chain(work)}
        return {other for each in chains for other in self.apart_from(each)}

    def _former_records(self, books: Iterable[Member]) -> list[Member]:
        """Return the withdrawn members that were these same books, in the same works, under other numbers."""
        withdrawn = MemberIndex(self._members.withdrawn())
        return [
            each
            for book in books
            for each in withdrawn.same_publication(book.traits)
            if each.work == book.work
        ]

    def _new_work(self, work: str, editions: Collection[str]) -> str:
        iri = mint("work", work, *sorted(editions))
        while self._members.has_work(iri) or iri in self._pointers:
            iri = mint("work", iri)
        return iri

    def _between(self, ends: set[str], *, same: bool) -> Changes:
        """Return the changes that remove the decisions with one verdict between two works, or within one."""
        merged = self.merged()
        works = self.works_of({iri for pair in self.verdicts for iri in pair})
        resolved = {iri: self._pointers.resolve(work) for iri, work in works.items()}
        published = {iri: merged.get(work, work) for iri, work in resolved.items()}
        return dict.fromkeys(
            pair
            for pair, verdict in self.verdicts.items()
            if verdict == same and {published.get(iri) for iri in pair} == ends
        )

    def _books(self, works: Collection[str]) -> list[Member]:
        """Return the books that are published under some IRIs."""
        rows = self._database.execute(
            f"SELECT mention FROM placement WHERE work IN {LIST}", [json_list(works)]
        )
        members = self._members.by_id(id for (id,) in rows)
        return [member for member in members.values() if member.traits.role == Role.BOOK]
