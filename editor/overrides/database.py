"""`edits.sqlite3` in each snapshot: the rules that stand, what they hide, and the history."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from graph.snapshots.sqlite import LIST, SqliteFile, json_list

_TABLES = """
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
# Rules no longer move. `upgrade` empties the table `moved`.
_LASTING_RULES = """
CREATE TABLE lasting_rule (
    subject TEXT, predicate TEXT, value TEXT, adds INTEGER NOT NULL, change INTEGER NOT NULL,
    sourced INTEGER NOT NULL, memory TEXT NOT NULL, PRIMARY KEY (subject, predicate, value)
) WITHOUT ROWID;
INSERT INTO lasting_rule SELECT subject, predicate, value, adds, change, sourced, '' FROM rule;
DROP TABLE rule;
ALTER TABLE lasting_rule RENAME TO rule;
-- The book that an edition was when a change was made to it: see `reused_numbers`.
CREATE TABLE edited_book (
    edition TEXT, change INTEGER, work TEXT NOT NULL, traits TEXT NOT NULL, is_replaced INTEGER NOT NULL,
    PRIMARY KEY (edition, change)
) WITHOUT ROWID;
"""
EDITS_FILE = SqliteFile("edits.sqlite3", [_TABLES, _LASTING_RULES])
_IN_FORCE = """
SELECT rule.* FROM rule LEFT JOIN edited_book book ON (edition, book.change) = (subject, rule.change)
WHERE is_replaced IS NOT 1
"""
_SET_ASIDE = """
SELECT rule.*, work FROM edited_book book JOIN rule ON (subject, rule.change) = (edition, book.change)
WHERE is_replaced
"""


class Key(NamedTuple):
    """The statement that a rule is about.

    `value` is written as in N-Triples, or else it is ANY, with or without a language.
    """

    subject: str
    predicate: str
    value: str


ANY = "*"
# The change of a rule that no librarian made, and that holds only while no source describes its subject.
STAND_IN = 0


class Rule(NamedTuple):
    """What a librarian has decided of one statement: to add it or to bar it, and in which change."""

    adds: bool
    change: int
    # Whether a source described the subject. If so, the rule rests while the subject is withdrawn.
    sourced: bool
    # For a removal, what `removals` needs in order to know the value again. For a lent cover, its edition.
    memory: str = ""

    @property
    def is_loan(self) -> bool:
        """Whether it only repeats the cover of a weeded edition, for as long as `survivors` sees fit."""
        return self.adds and bool(self.memory)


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


def _rule(adds: int, change: int, sourced: int, memory: str) -> Rule:
    return Rule(bool(adds), change, bool(sourced), memory)


class Ledger:
    """The rules of one snapshot, and the sources' statements that they hide."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        self.execute = database.execute

    def rule(self, key: Key) -> Rule | None:
        """Return the rule on a statement, if there is one."""
        row = self.execute("SELECT * FROM rule WHERE (subject, predicate, value) = (?, ?, ?)", key).fetchone()
        return _rule(*row[3:]) if row else None

    def set_rule(self, key: Key, rule: Rule | None) -> None:
        """Put a rule on a statement in place of any earlier one. None only removes that."""
        self.execute("DELETE FROM rule WHERE (subject, predicate, value) = (?, ?, ?)", key)
        if rule:
            self.execute("INSERT INTO rule VALUES (?, ?, ?, ?, ?, ?, ?)", (*key, *rule))

    def rules(self, subjects: Iterable[str] | None = None) -> dict[Key, Rule]:
        """Return the rules that have not been set aside: all, or those on some subjects."""
        if subjects is None:
            rows = self.execute(_IN_FORCE)
        else:
            rows = self.execute(f"{_IN_FORCE} AND subject IN {LIST}", [json_list(subjects)])
        return {Key(*row[:3]): _rule(*row[3:]) for row in rows}

    def set_aside(self) -> list[tuple[Key, Rule, str]]:
        """Return the rules on editions that are other books now, each with the work that it was made for."""
        return [(Key(*row[:3]), _rule(*row[3:-1]), row[-1]) for row in self.execute(_SET_ASIDE)]

    def links_to(self, iri: str) -> list[tuple[Key, int]]:
        """Return the statements that librarians have added with this value, each with its change."""
        statement = "SELECT subject, predicate, value, change FROM rule WHERE adds AND value = ?"
        return [(Key(*row[:3]), row[3]) for row in self.execute(statement, [f"<{iri}>"])]

    def subjects(self) -> set[str]:
        """Return the subjects that have rules or hidden statements."""
        return {iri for (iri,) in self.execute("SELECT subject FROM rule UNION SELECT subject FROM hidden")}

    def hidden(self, subjects: Iterable[str] | None = None) -> set[Quad]:
        """Return the statements that rules keep out of the store: all, or those about some subjects."""
        if subjects is None:
            return set(map(Quad._make, self.execute("SELECT * FROM hidden")))
        rows = self.execute(f"SELECT * FROM hidden WHERE subject IN {LIST}", [json_list(subjects)])
        return set(map(Quad._make, rows))

    def hide(self, quads: Iterable[Quad]) -> None:
        """Keep statements that were taken out of the store, so that a revert can put them back."""
        self.database.executemany("INSERT OR IGNORE INTO hidden VALUES (?, ?, ?, ?)", quads)

    def forget(self, quads: Iterable[Quad]) -> None:
        """Drop hidden statements, because they are back in the store or their source has withdrawn them."""
        statement = "DELETE FROM hidden WHERE (graph, subject, predicate, value) = (?, ?, ?, ?)"
        self.database.executemany(statement, quads)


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
