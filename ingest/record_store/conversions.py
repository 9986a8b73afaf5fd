"""What each kept record was converted to, indexed so that an import reads only what it touches."""

import hashlib
import json
import sqlite3
import zlib
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from graph.rdf.terms import Statement, Text, serialise
from graph.snapshots.sqlite import LIST, json_list
from ingest.grouping.mentions import Mention
from ingest.grouping.work_statements import split
from ingest.marc.authorities import Authority
from ingest.marc.convert import Conversion, Heading
from ingest.marc.draft import THE_WORK
from ingest.marc.identity import Name
from ingest.statements.stage import subject_of

LINE, NAME, HEADING, AUTHORITY = "line", "name", "heading", "authority"


def _number(text: str) -> int:
    """Return a 64-bit hash of a text, to be used as a key in SQLite."""
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), signed=True)


def _line(statement: Statement) -> str:
    """Write a statement as N-Triples. This is quicker than `to_line`, since the IRIs are checked already."""
    subject, predicate, value = statement
    return f"<{subject}> <{predicate}> {f'<{value}>' if isinstance(value, str) else serialise(value)} .\n"


def _mentions(text: str) -> list[Mention]:
    return [
        Mention._make([tuple(each) if type(each) is list else each for each in row])
        for row in json.loads(text)
    ]


def block_keys(mentions: Iterable[Mention]) -> set[int]:
    """Return the keys under which these mentions are filed for grouping."""
    return {_number(key) for key in set().union(*(mention.blocks for mention in mentions))}


class Conversions:
    """The conversions of a draft's records, and which of them this change has replaced.

    A record *owns* the statements about its edition and its work. A *fact* is something that many records may
    say, such as an author's name. It is stored once, with a count of the records that use it.
    """

    def __init__(self, database: sqlite3.Connection) -> None:
        self._execute = database.execute
        self._database = database
        self.was_empty = not self._execute("SELECT 1 FROM conversion").fetchone()
        self.editions: set[str] = set()
        # Of the conversions that gave way: their mentions, and the subjects that they owned.
        self.former: dict[str, list[Mention]] = {}
        self.former_subjects: set[str] = set()
        self._ids: dict[object, int] = {}
        self._texts: dict[int, tuple[str, str]] = {}
        self._uses: Counter[int] = Counter()

    def replace(self, edition: str, new: Conversion | None) -> None:
        """Put a new conversion in place of an edition's old one. None only removes the old one."""
        if edition in self.editions or not self.was_empty:
            self._remove(edition)
        self.editions.add(edition)
        if new:
            facts = [
                *self._facts(LINE, new.shared),
                *self._facts(NAME, new.names),
                *self._facts(HEADING, new.headings),
                *self._facts(AUTHORITY, filter(None, [new.authority])),
            ]
            self._uses.update(facts)
            owned = zlib.compress("".join(map(_line, new.owned)).encode(), 1)
            row = edition, owned, array("q", facts).tobytes(), json.dumps(new.mentions)
            self._execute("INSERT INTO conversion VALUES (?, ?, ?, ?)", row)
            keys = [(key, edition) for key in block_keys(new.mentions)]
            self._database.executemany("INSERT INTO block VALUES (?, ?)", keys)

    def _remove(self, edition: str) -> None:
        statement = "SELECT owned, facts, mentions FROM conversion WHERE edition = ?"
        for owned, facts, packed_mentions in self._execute(statement, [edition]).fetchall():
            mentions = _mentions(packed_mentions)
            if edition not in self.editions:
                self.former[edition] = mentions
                subjects = set(map(subject_of, split(zlib.decompress(owned).decode())))
                self.former_subjects |= subjects - {THE_WORK}
            self._uses.subtract(array("q", facts))
            self._execute("DELETE FROM conversion WHERE edition = ?", [edition])
            keys = [(key, edition) for key in block_keys(mentions)]
            self._database.executemany("DELETE FROM block WHERE key = ? AND edition = ?", keys)

    def _facts(self, kind: str, facts: Iterable[Any]) -> Iterator[int]:
        for fact in facts:
            id = self._ids.get(fact)
            if id is None:
                text = _line(fact) if kind == LINE else json.dumps(fact)
                id = self._ids[fact] = _number(text)
                self._texts[id] = kind, text
            yield id

    def settle(self) -> tuple[list[str], list[str]]:
        """Update the counts of facts, and return the shared lines that came and those that went."""
        changes = sorted((id, change) for id, change in self._uses.items() if change)
        asked = json.dumps([id for id, _ in changes])
        before = {row[0]: row[1:] for row in self._execute(f"SELECT * FROM fact WHERE id IN {LIST}", [asked])}
        gone = {id: before[id] for id, change in changes if id in before and before[id][2] + change == 0}
        came = [(id, *self._texts[id], change) for id, change in changes if id not in before]
        many = self._database.executemany
        many("INSERT INTO fact VALUES (?, ?, ?, ?)", came)
        many(
            "UPDATE fact SET uses = uses + ? WHERE id = ?",
            ((change, id) for id, change in changes if id in before),
        )
        many("DELETE FROM fact WHERE id = ?", ((id,) for id in gone))
        self._ids, self._texts, self._uses = {}, {}, Counter()
        new_lines = [text for _, kind, text, _ in came if kind == LINE]
        return new_lines, [text for kind, text, _ in gone.values() if kind == LINE]

    def mentions(self, editions: Iterable[str]) -> list[Mention]:
        """Return the mentions of some editions."""
        rows = self._execute(
            f"SELECT mentions FROM conversion WHERE edition IN {LIST}", [json.dumps(list(editions))]
        )
        return [mention for (text,) in rows for mention in _mentions(text)]

    def in_blocks(self, keys: Iterable[int]) -> set[str]:
        """Return the editions that have a mention under any of the block keys."""
        rows = self._execute(f"SELECT edition FROM block WHERE key IN {LIST}", [json.dumps(list(keys))])
        return {edition for (edition,) in rows}

    def owned(self, edition: str) -> str:
        """Return the N-Triples that an edition's record owns."""
        (text,) = self._execute("SELECT owned FROM conversion WHERE edition = ?", [edition]).fetchone()
        return zlib.decompress(text).decode()

    def lines(self) -> Iterator[str]:
        """Yield the N-Triples lines that records share."""
        return (text for (text,) in self._execute("SELECT text FROM fact WHERE kind = ?", [LINE]))

    def shared(self, editions: Iterable[str]) -> list[str]:
        """Return the shared lines that some editions' records give."""
        rows = self._execute(f"SELECT facts FROM conversion WHERE edition IN {LIST}", [json_list(editions)])
        ids = {id for (facts,) in rows for id in array("q", facts)}
        rows = self._execute(f"SELECT text FROM fact WHERE id IN {LIST} AND kind = ?", [json_list(ids), LINE])
        return [text for (text,) in rows]

    def lines_about(self, subjects: Iterable[str]) -> list[str]:
        """Return the shared lines about some subjects. This reads through all of them."""
        statement = (
            f"SELECT text FROM fact WHERE kind = ? AND substr(text, 2, instr(text, '>') - 2) IN {LIST}"
        )
        return [text for (text,) in self._execute(statement, [LINE, json_list(subjects)])]

    def names(self) -> list[Name]:
        """Return every name that a record uses."""
        return [Name(*row) for row in self._read(NAME)]

    def uses_of_names(self) -> Counter[str]:
        """Count the records that use each IRI of a name."""
        uses: Counter[str] = Counter()
        statement = "SELECT text, uses FROM fact WHERE kind = ? AND kind != 'line'"
        for text, count in self._execute(statement, [NAME]):
            uses[Name(*json.loads(text)).iri] += count
        return uses

    def headings(self) -> list[Heading]:
        """Return every subject heading that a record uses."""
        return [Heading(iri, Text(*label)) for iri, label in self._read(HEADING)]

    def authorities(self) -> list[Authority]:
        """Return the authority records."""
        return [
            Authority(Name(*heading), tuple(map(tuple, forms))) for heading, forms in self._read(AUTHORITY)
        ]

    def spellings(self) -> list[tuple[str, str]]:
        """Return the pairs of IRIs that grouping has found to be spellings of one author."""
        return self._execute("SELECT DISTINCT one, other FROM spelling").fetchall()

    def _read(self, kind: str) -> Any:
        rows = self._execute("SELECT text FROM fact WHERE kind = ? AND kind != 'line'", [kind])
        return json.loads(f"[{','.join(text for (text,) in rows)}]")
