"""The identity of each book and piece that the catalogue has had, and how to know one again."""

import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from rapidfuzz.fuzz import ratio

from graph.snapshots.sqlite import LIST, json_list
from ingest.grouping.mentions import Mention, Role
from ingest.marc.identity import alike, forenames_agree

# From 0 to 100. Titles that are this alike may be one title before and after a correction.
MIN_TITLE_LIKENESS = 80

_NUMBERS = re.compile(r"\d+")


class Traits(NamedTuple):
    """What the register keeps of a mention. It is stored as JSON, so new fields need a default."""

    edition: str = ""
    role: str = ""
    medium: str = ""
    mode: str = ""
    author: str = ""
    born: str = ""
    # The keys of its own title and of the original's.
    titles: tuple[str, ...] = ()
    year: int | None = None
    isbns: tuple[str, ...] = ()

    @classmethod
    def of(cls, mention: Mention) -> "Traits":
        """Return the traits of a mention."""
        return cls(
            edition=mention.edition,
            role=mention.role,
            medium=mention.medium,
            mode=mention.mode,
            author=mention.author,
            born=mention.born,
            titles=tuple(dict.fromkeys([mention.own, mention.key])),
            year=mention.year,
            isbns=mention.isbns,
        )

    @classmethod
    def from_json(cls, text: str) -> "Traits":
        """Return the traits that `json.dumps` wrote."""
        values: list[Any] = [tuple(value) if isinstance(value, list) else value for value in json.loads(text)]
        return cls(*values)

    def is_same_publication(self, other: "Traits") -> bool:
        """Return whether both are one book under two record numbers, or one piece under two spellings."""
        if self.role != other.role:
            return False
        if self.role == Role.BOOK:
            return self._shares_isbn(other) and self._has_like_title(other)
        return self.edition == other.edition and self._has_like_title(other)

    def is_same_work(self, other: "Traits") -> bool:
        """Return whether both have one author and title, and nothing tells them apart."""
        return (
            (self.role, self.medium) == (other.role, other.medium)
            and not set(self.titles).isdisjoint(other.titles)
            and bool(self.author and other.author)
            and self._surname == other._surname
            and forenames_agree(self.author.split()[:-1], other.author.split()[:-1])
            and not _conflict(self.born, other.born)
            and not _conflict(self.mode, other.mode)
        )

    def is_another_book(self, other: "Traits") -> bool:
        """Return whether a record has changed so much that its number has been given to another book."""
        if self._has_like_title(other) or self._shares_isbn(other):
            return False
        has_other_author = bool(self.author and other.author) and not alike(self._surname, other._surname)
        return has_other_author or bool(self.isbns and other.isbns)

    @property
    def _surname(self) -> str:
        return self.author.rpartition(" ")[2]

    def _shares_isbn(self, other: "Traits") -> bool:
        return not set(self.isbns).isdisjoint(other.isbns)

    def _has_like_title(self, other: "Traits") -> bool:
        return any(_are_alike(one, two) for one in self.titles for two in other.titles)


def _conflict(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _are_alike(one: str, other: str) -> bool:
    # The volumes of a set share its ISBN, and most of its title.
    if _NUMBERS.findall(one) != _NUMBERS.findall(other):
        return False
    return one.startswith(other) or other.startswith(one) or ratio(one, other) >= MIN_TITLE_LIKENESS


class Member(NamedTuple):
    """A book or a piece, by the ID of its mention, with the identity of the work that it belongs to."""

    id: str
    work: str
    traits: Traits
    is_withdrawn: bool = False


def _member(id: str, work: str, traits: str, is_withdrawn: int) -> Member:
    return Member(id, work, Traits.from_json(traits), bool(is_withdrawn))


class Members:
    """The `member` table."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def by_id(self, ids: Iterable[str]) -> dict[str, Member]:
        """Return the members that have these IDs, withdrawn or not."""
        return {member.id: member for member in self._select(f"id IN {LIST}", json_list(ids))}

    def of_works(self, works: Iterable[str]) -> list[Member]:
        """Return the members of some identities that have not been withdrawn."""
        return self._select(f"work IN {LIST} AND NOT is_withdrawn", json_list(works))

    def withdrawn(self) -> list[Member]:
        """Return all the members that have been withdrawn."""
        return self._select("is_withdrawn")

    def has_work(self, work: str) -> bool:
        """Return whether any member, withdrawn or not, has this identity."""
        return bool(self._database.execute("SELECT 1 FROM member WHERE work = ?", [work]).fetchone())

    def save(self, members: Iterable[Member]) -> None:
        """Add members, in place of any that have their IDs."""
        rows = ((each.id, each.work, json.dumps(each.traits), each.is_withdrawn) for each in members)
        self._database.executemany("INSERT OR REPLACE INTO member VALUES (?, ?, ?, ?)", rows)

    def withdraw(self, ids: Iterable[str]) -> None:
        """Mark members as withdrawn. They keep their identities."""
        self._database.execute(f"UPDATE member SET is_withdrawn = 1 WHERE id IN {LIST}", [json_list(ids)])

    def _select(self, condition: str, *values: str) -> list[Member]:
        rows = self._database.execute(f"SELECT * FROM member WHERE {condition} ORDER BY id", values)
        return [_member(*row) for row in rows]


class MemberIndex:
    """Some members, indexed for finding those that a newcomer repeats or replaces."""

    def __init__(self, members: Iterable[Member]) -> None:
        self._by_key: dict[str, list[Member]] = defaultdict(list)
        for member in members:
            for key in self._keys(member.traits):
                self._by_key[key].append(member)

    def same_publication(self, traits: Traits) -> list[Member]:
        """Return the members that are this very book or piece."""
        return [each for each in self._candidates(traits) if traits.is_same_publication(each.traits)]

    def same_work(self, traits: Traits) -> list[Member]:
        """Return the members that have this author and title."""
        return [each for each in self._candidates(traits) if traits.is_same_work(each.traits)]

    def _candidates(self, traits: Traits) -> list[Member]:
        found = {member.id: member for key in self._keys(traits) for member in self._by_key.get(key, ())}
        return [found[id] for id in sorted(found)]

    @staticmethod
    def _keys(traits: Traits) -> tuple[str, ...]:
        return traits.edition, *traits.titles, *traits.isbns
