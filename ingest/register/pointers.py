"""Pointers from the identities that have given way to those that stand for them now."""

import sqlite3
from collections.abc import Iterator

from graph import vocabulary as v

WORKS = v.OWN + "work:"


class Pointers:
    """The pointers of a record store. They never form a cycle.

    New ones are noted under the import's `number`, so that undoing it takes them back.
    """

    def __init__(self, database: sqlite3.Connection, number: int | None = None) -> None:
        self._database = database
        self._number = number
        self._next: dict[str, str] = dict(database.execute("SELECT old, new FROM pointer"))

    def __contains__(self, iri: str) -> bool:
        return iri in self._next

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(list(self._next.items()))

    def chain(self, iri: str) -> list[str]:
        """Return the IRI, and each that it leads to in turn."""
        chain = [iri]
        while chain[-1] in self._next:
            chain.append(self._next[chain[-1]])
        return chain

    def resolve(self, iri: str) -> str:
        """Return the identity that stands for an IRI now, which may be the IRI itself."""
        return self.chain(iri)[-1]

    def groups(self) -> dict[str, list[str]]:
        """Map each IRI that has a pointer, or is pointed to, to all the IRIs of its identity."""
        by_identity: dict[str, list[str]] = {}
        for old in self._next:
            identity = self.resolve(old)
            by_identity.setdefault(identity, [identity]).append(old)
        return {iri: group for group in by_identity.values() for iri in group}

    def point(self, old: str, new: str) -> None:
        """Let `new` stand for `old`, unless `new` already leads to `old`."""
        if self._next.get(old) != new and old not in self.chain(new):
            self._next[old] = new
            self._database.execute(
                "INSERT OR REPLACE INTO pointer VALUES (?, ?, ?)", (old, new, self._number)
            )

    def drop(self, iri: str) -> None:
        """Let an identity stand for itself again."""
        if self._next.pop(iri, None):
            self._database.execute("DELETE FROM pointer WHERE old = ?", [iri])


def drop_pointers_of_import(database: sqlite3.Connection, number: int) -> None:
    """Take back the pointers that one import made."""
    database.execute("DELETE FROM pointer WHERE import = ?", [number])
