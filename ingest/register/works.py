"""Gives each group of records the identity that its records had, or else a new one."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum

from ingest.grouping.mentions import Mention, Role
from ingest.grouping.works import Grouping, commonest, group
from ingest.marc.draft import mint
from ingest.register.decisions import Decisions
from ingest.register.members import Member, MemberIndex, Members, Traits
from ingest.register.pointers import Pointers


class Claim(IntEnum):
    """Why a group should have an identity, from the strongest reason to the weakest."""

    # One of its books, or of its pieces, had the identity until now.
    BOOK = 0
    PIECE = 1
    # One of its records had it before being withdrawn, or replaces a withdrawn one that had it.
    RETURN = 2
    # The identity of one of its records pointed to it.
    POINTER = 3


class WorkRegister:
    """The identities of works, for one regrouping."""

    def __init__(self, database: sqlite3.Connection, pointers: Pointers) -> None:
        self._pointers = pointers
        self._members = Members(database)
        self._decisions = Decisions(database, pointers)
        self._withdrawn = MemberIndex(self._members.withdrawn())
        self._neighbours: dict[str, set[str]] = defaultdict(set)
        works = self._decisions.works_of({iri for pair in self._decisions.verdicts for iri in pair})
        decided = [(works.get(one, one), works.get(other, other)) for one, other in self._decisions.verdicts]
        for one, other in (*pointers, *decided):
            self._neighbours[one].add(other)
            self._neighbours[other].add(one)

    def relatives(self, mentions: Sequence[Mention]) -> list[Member]:
        """Return the members that must be grouped with these mentions, since they may share an identity."""
        members = list(self._members.by_id(mention.id for mention in mentions).values())
        for traits in map(Traits.of, mentions):
            members += self._withdrawn.same_publication(traits) + self._withdrawn.same_work(traits)
        works = new = {member.work for member in members}
        while new := {other for work in new for other in self._neighbours.get(work, ())} - works:
            works = works | new
        return self._members.of_works(works)

    def group(self, mentions: Sequence[Mention], placed: Iterable[str], *, is_import: bool) -> Grouping:
        """Group mentions into works under their lasting IRIs, and remember the result.

        `placed` are the IDs that these works had until now; those that are in no work any more have been
        withdrawn. `is_import` says whether records have changed, and not just rules or decisions.
        """
        # A review follows the title that it names, and has no say in identities.
        roles = (Role.BOOK, Role.PIECE, Role.HINT)
        traits = {mention.id: Traits.of(mention) for mention in mentions if mention.role in roles}
        self._members.withdraw(set(placed) - traits.keys())
        earlier = self._earlier(traits)
        known = earlier | self._predecessors(traits, earlier)

        grouping = group(mentions, self._decisions.on_editions(_steady_books(known, traits)))
        groups = {
            name: [each.id for each in members if each.id in traits]
            for name, members in grouping.works.items()
        }
        self._members.withdraw(traits.keys() - {id for ids in groups.values() for id in ids})
        won = self._award(groups, known, traits, is_import=is_import)

        merged = self._decisions.merged()
        identities: dict[str, str] = {}
        for name, ids in groups.items():
            works = [known[id].work for id in ids if id in known]
            identities[name] = self._choose(name, won[name], works, merged) or self._mint(name, ids[0], works)
            homes = _homes(ids, known, traits, won[name], identities[name])
            members = (Member(id, homes[id], traits[id]) for id in ids)
            self._members.save(member for member in members if member != earlier.get(member.id))
        self._point(identities, won)
        self._point_editions(traits)

        merged = self._decisions.merged()
        published: dict[str, list[Mention]] = defaultdict(list)
        for name, identity in identities.items():
            published[merged.get(identity, identity)] += grouping.works[name]
        return Grouping({work: sorted(members) for work, members in published.items()}, grouping.doubts)

    def _earlier(self, traits: Mapping[str, Traits]) -> dict[str, Member]:
        """Return what the register has under these IDs, once any that are now other books are set aside."""
        earlier = self._members.by_id(traits)
        for id, member in list(earlier.items()):
            if member.traits.is_another_book(traits[id]):
                self._members.save([member._replace(id=mint("replaced", id, member.work), is_withdrawn=True)])
                del earlier[id]
        self._withdrawn = MemberIndex(each for each in self._members.withdrawn() if each.id not in earlier)
        return earlier

    def _predecessors(self, traits: Mapping[str, Traits], earlier: Mapping[str, Member]) -> dict[str, Member]:
        """Map each newcomer to a member that it repeats or replaces, if there is no doubt of the work."""
        # They count as withdrawn, so that a repeated record's claim is weaker than that of the first.
        present = MemberIndex(Member(id, each.work, traits[id], True) for id, each in earlier.items())
        found = {}
        for id in traits.keys() - earlier.keys():
            candidates = (
                present.same_publication(traits[id])
                or self._withdrawn.same_publication(traits[id])
                or self._withdrawn_namesakes(traits[id], present)
            )
            if len({self._pointers.resolve(each.work) for each in candidates}) == 1:
                found[id] = candidates[0]
        return found

    def _withdrawn_namesakes(self, traits: Traits, present: MemberIndex) -> list[Member]:
        """Return the withdrawn members that had an author and title which no other work has now."""
        # Both sides of a split have the same author and title, so those prove nothing.
        namesakes = [
            each
            for each in self._withdrawn.same_work(traits)
            if not self._decisions.has_been_split(each.work)
        ]
        return [] if namesakes and present.same_work(traits) else namesakes

    def _award(
        self,
        groups: Mapping[str, list[str]],
        known: Mapping[str, Member],
        traits: Mapping[str, Traits],
        *,
        is_import: bool,
    ) -> dict[str, set[str]]:
        """Give each identity to the group with the best claim, and return what each group won."""
        claims: dict[str, dict[str, Counter[Claim]]] = defaultdict(lambda: defaultdict(Counter))
        for name, ids in groups.items():
            members = [known[id] for id in ids if id in known]
            members += (each for id in ids for each in self._withdrawn.same_publication(traits[id]))
            barred = set[str]().union(*map(self._decisions.apart_from, {each.work for each in members}))
            for member in members:
                claims[member.work][name][_claim(member)] += 1
                for work in set(self._pointers.chain(member.work)[1:]) - barred:
                    claims[work][name][Claim.POINTER] += 1

        won: dict[str, set[str]] = defaultdict(set)
        for work, claimants in claims.items():
            strengths = {name: [counts[claim] for claim in Claim] for name, counts in claimants.items()}
            # When new rules or a revert divide a work, the part that its IRI was made from keeps it.
            if not is_import and work in claimants and claimants[work][Claim.BOOK]:
                won[work].add(work)
            else:
                won[max(sorted(strengths), key=lambda name: (strengths[name], name == work))].add(work)
        return won

    def _choose(self, name: str, won: set[str], works: Sequence[str], merged: Mapping[str, str]) -> str:
        """Return the identity, of those that a group won, under which most of its records were published.

        One that a librarian has `merged` into another comes last.
        """
        votes = Counter(
            next((each for each in reversed(self._pointers.chain(work)) if each in won), "") for work in works
        )
        return max(sorted(won), key=lambda work: (work not in merged, votes[work], work == name), default="")

    def _mint(self, name: str, first_id: str, works: Sequence[str]) -> str:
        """Return a new identity: the IRI that grouping made from the author and title, if that is free."""
        is_parting = name in self._pointers and not self._members.has_work(name)
        if is_parting and self._pointers.resolve(name) in map(self._pointers.resolve, works):
            return name  # It was this group's before format version 2, and was merged away.
        while name in self._neighbours or self._members.has_work(name):
            name = mint("work", name, first_id)
        return name

    def _point(self, identities: Mapping[str, str], won: Mapping[str, set[str]]) -> None:
        for identity in identities.values():
            self._pointers.drop(identity)
        for name, identity in identities.items():
            for work in won[name] - {identity}:
                self._pointers.point(work, identity)

    def _point_editions(self, traits: Mapping[str, Traits]) -> None:
        """Let a book that came again under a new number stand for its withdrawn edition."""
        books = {id: each for id, each in sorted(traits.items()) if each.role == Role.BOOK}
        for id in books:
            self._pointers.drop(id)
        for id, book in books.items():
            for old in self._withdrawn.same_publication(book):
                is_reprint = bool(old.traits.year and book.year) and old.traits.year != book.year
                is_replaced = old.id != old.traits.edition
                if not (is_reprint or is_replaced or self._pointers.resolve(old.id) in books):
                    self._pointers.point(old.id, id)


def _claim(member: Member) -> Claim:
    if member.is_withdrawn:
        return Claim.RETURN
    return Claim.PIECE if member.traits.role in (Role.PIECE, Role.HINT) else Claim.BOOK


def _steady_books(known: Mapping[str, Member], traits: Mapping[str, Traits]) -> list[Member]:
    """Return the books that librarians' decisions on their works apply to.

    A record whose title has just been changed may be of another work now, so it is left to the rules, unless
    the same has happened to all the records of its work, or the others have that title already.
    """
    books = {id: member for id, member in known.items() if traits[id].role == Role.BOOK}
    retitled = {id for id, member in books.items() if set(member.traits.titles).isdisjoint(traits[id].titles)}
    steady_titles: dict[str, set[str]] = defaultdict(set)
    for id in books.keys() - retitled:
        steady_titles[books[id].work].update(traits[id].titles)
    return [
        Member(id, member.work, traits[id])
        for id, member in sorted(books.items())
        if member.work not in steady_titles or steady_titles[member.work].intersection(traits[id].titles)
    ]


def _homes(
    ids: Sequence[str],
    known: Mapping[str, Member],
    traits: Mapping[str, Traits],
    won: set[str],
    identity: str,
) -> dict[str, str]:
    """Return the identity of each member of a group.

    A member keeps the one that it had, so that it can take that along if the group falls apart. A newcomer
    gets the one that its title has.
    """
    homes = {id: known[id].work for id in ids if id in known and known[id].work in won}
    by_title: dict[str, list[str]] = defaultdict(list)
    for id, work in homes.items():
        by_title[traits[id].titles[0]].append(work)
    return {id: homes.get(id) or commonest(by_title[traits[id].titles[0]]) or identity for id in ids}
