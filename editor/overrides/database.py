"""`edits.sqlite3` in each snapshot: the rules that stand, what they hide, and the history."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from graph.snapshots.sqlite import LIST, SqliteFile

_TABLES = """
-- `now_subject` and `now_value` are where the rule applies, once imports have moved its things.
CREATE TABLE rule (
    subject TEXT, predicate TEXT, value TEXT, adds INTEGER NOT NULL, change INTEGER NOT NULL,
    sourced INTEGER NOT NULL, now_subject TEXT NOT NULL, now_value TEXT NOT NULL,
    PRIMARY KEY (subject, predicate, value)
) WITHOUT ROWID;
CREATE INDEX rule_now ON rule (now_subject);
-- What a source says, and a rule keeps out of the store.
CREATE TABLE hidden (
    graph TEXT, subject TEXT, predicate TEXT, value TEXT, PRIMARY KEY (subject, predicate, value, graph)
) WITHOUT ROWID;
CREATE TABLE moved (old TEXT PRIMARY KEY, new TEXT NOT NULL) WITHOUT ROWID;
-- `body` is deflated JSON: the diff, and the steps that a revert takes back.
CREATE TABLE change (
    number INTEGER PRIMARY KEY, time TEXT NOT NULL, author TEXT NOT NULL, action TEXT NOT NULL,
    subject TEXT NOT NULL, label TEXT NOT NULL, comment TEXT NOT NULL, reverts INTEGER, reverted_by INTEGER,
    body BLOB NOT NULL
);
CREATE TABLE touched (id TEXT, change INTEGER, PRIMARY KEY (id, change)) WITHOUT ROWID;
"""
EDITS_FILE = SqliteFile("edits.sqlite3", [_TABLES])


class Key(NamedTuple):
    """The statement that a rule is about.

    `value` is written as in N-Triples, or else it is ANY, with or without a language.
    """

    subject: str
    predicate: str
    value: str


ANY = "*"


class Rule(NamedTuple):
    """What a librarian has decided of one statement: to add it or to bar it, and in which change."""

    adds: bool
    change: int
    # Whether a source described the subject. If so, the rule rests while none does.
    sourced: bool


class Quad(NamedTuple):
    """A statement in a named graph, with its value written as in N-Triples."""

    graph: str
    subject: str
    predicate: str
    value: str

    @property
    def key(self) -> Key:
        """The statement without its graph."""
        return Key(*self[1:])

    @property
    def line(self) -> str:
        """The statement as a line of N-Triples."""
        return f"<{self.subject}> <{self.predicate}> {self.value} .\n"


def listed(values: Iterable[object]) -> list[str]:
    return [json.dumps(list(values))]


class Ledger:
    """The rules of one snapshot, and the sources' statements that they hide."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        self.execute = database.execute

    def rule(self, key: Key) -> Rule | None:
        """Return the rule on a statement, if there is one."""
        statement = "SELECT adds, change, sourced FROM rule WHERE (subject, predicate, value) = (?, ?, ?)"
        row = self.execute(statement, key).fetchone()
        return Rule(bool(row[0]), row[1], bool(row[2])) if row else None

    def set_rule(self, key: Key, rule: Rule | None) -> None:
        """Put a rule on a statement in place of any earlier one. None only removes that."""
        self.execute("DELETE FROM rule WHERE (subject, predicate, value) = (?, ?, ?)", key)
        if rule:
            now = self.now(key)
            self.execute("INSERT INTO rule VALUES (?,?,?,?,?,?,?,?)", (*key, *rule, now.subject, now.value))

    def standing(self, subjects: Iterable[str]) -> dict[Key, Rule]:
        """By where they apply now. Of two rules that have come to one statement, the later holds."""
        rows = self.execute(
            "SELECT now_subject, predicate, now_value, adds, change, sourced FROM rule "
            f"WHERE now_subject IN {LIST} ORDER BY change",
            listed(subjects),
        )
        return {Key(*row[:3]): Rule(*row[3:]) for row in rows}

    def links_to(self, iri: str) -> list[tuple[Key, int]]:
        """The statements that librarians have added with this value, and the change that added each."""
        statement = "SELECT now_subject, predicate, now_value, change FROM rule WHERE adds AND now_value = ?"
        return [(Key(*row[:3]), row[3]) for row in self.execute(statement, [f"<{iri}>"])]

    def linked(self) -> set[str]:
        """Return the things that librarians have added links to."""
        rows = self.execute("SELECT DISTINCT now_value FROM rule WHERE adds AND now_value LIKE '<%'")
        return {value[1:-1] for (value,) in rows}

    def subjects(self) -> set[str]:
        """Return the subjects that have rules or hidden statements."""
        return {
            iri for (iri,) in self.execute("SELECT now_subject FROM rule UNION SELECT subject FROM hidden")
        }

    def hidden(self, subjects: Iterable[str] | None = None) -> set[Quad]:
        """Return the statements that rules keep out of the store: all, or those about some subjects."""
        if subjects is None:
            return set(map(Quad._make, self.execute("SELECT * FROM hidden")))
        rows = self.execute(f"SELECT * FROM hidden WHERE subject IN {LIST}", listed(subjects))
        return set(map(Quad._make, rows))

    def hide(self, quads: Iterable[Quad]) -> None:
        """Keep statements that were taken out of the store, so that a revert can put them back."""
        self.database.executemany("INSERT OR IGNORE INTO hidden VALUES (?, ?, ?, ?)", quads)

    def forget(self, quads: Iterable[Quad]) -> None:
        """Drop hidden statements, because they are back in the store or their source has withdrawn them."""
        statement = "DELETE FROM hidden WHERE (graph, subject, predicate, value) = (?, ?, ?, ?)"
        self.database.executemany(statement, quads)

    def follow(self, iri: str) -> str:
        """Where imports have moved a thing."""
        passed = set()
        while iri not in passed:
            passed.add(iri)
            for (new,) in self.execute("SELECT new FROM moved WHERE old = ?", [iri]).fetchall():
                iri = new
        return iri

    def now(self, key: Key) -> Key:
        value = f"<{self.follow(key.value[1:-1])}>" if key.value.startswith("<") else key.value
        return Key(self.follow(key.subject), key.predicate, value)

    def moved(self) -> set[str]:
        return {iri for (iri,) in self.execute("SELECT old FROM moved")}

    def move(self, moves: Mapping[str, str], returned: set[str]) -> set[str]:
        """Returns the subjects that rules left or came to."""
        self.execute(f"DELETE FROM moved WHERE old IN {LIST}", listed(returned))
        self.database.executemany("INSERT OR REPLACE INTO moved VALUES (?, ?)", moves.items())
        concerned = self.moved() | returned
        subjects = set()
        rows = self.execute("SELECT subject, predicate, value, now_subject, now_value FROM rule").fetchall()
        for *parts, subject, value in rows:
            key = Key(*parts)
            is_concerned = key.subject in concerned or key.value[1:-1] in concerned
            if is_concerned and (now := self.now(key)) != (subject, key.predicate, value):
                self.set_rule(key, self.rule(key))
                subjects |= {subject, now.subject}
        return subjects


@contextmanager
def open_for_writing(folder: Path) -> Iterator[Ledger]:
    """Open the edits of a draft."""
    with EDITS_FILE.write(folder) as database:
        yield Ledger(database)


@contextmanager
def open_for_reading(folder: Path) -> Iterator[Ledger]:
    """Open the edits of a published snapshot."""
    with EDITS_FILE.read(folder) as database:
        yield Ledger(database)
