"""Keeps the edits of an edition off another book that gets its record's number.

An edition's IRI is made from that number. So the book that was edited is noted, and its rules are set aside
for as long as the number is another's.
"""

import json
from collections.abc import Collection

from editor.overrides.database import Ledger
from graph import vocabulary as v
from graph.snapshots.draft import Draft
from ingest.record_store.database import RECORDS
from ingest.register.members import Member, Members, Traits

_EDITIONS = v.OWN + "edition:"


def note_edited_books(draft: Draft, ledger: Ledger) -> None:
    """Before an import, note which book each newly edited edition is."""
    rules = ledger.rules(subject for subject in ledger.subjects() if subject.startswith(_EDITIONS))
    edits = {(key.subject, rule.change) for key, rule in rules.items() if not rule.is_loan}
    edits -= set(ledger.execute("SELECT edition, change FROM edited_book"))
    members = _members(draft, {edition for edition, _ in edits})
    for edition, change in edits:
        # A record store of format version 1 has no traits until its first import.
        if (member := members.get(edition)) and member.traits.titles:
            row = edition, change, member.work, json.dumps(member.traits)
            ledger.execute("INSERT INTO edited_book VALUES (?, ?, ?, ?, 0)", row)


def mark_replaced_books(draft: Draft, ledger: Ledger) -> None:
    """After an import, set aside the edits of books that have lost their numbers, and bring back the rest."""
    rows = ledger.execute("SELECT edition, change, traits FROM edited_book").fetchall()
    members = _members(draft, {edition for edition, _, _ in rows})
    for edition, change, traits in rows:
        is_replaced = edition in members and Traits.from_json(traits).is_another_book(members[edition].traits)
        statement = "UPDATE edited_book SET is_replaced = ? WHERE (edition, change) = (?, ?)"
        ledger.execute(statement, (is_replaced, edition, change))


def _members(draft: Draft, editions: Collection[str]) -> dict[str, Member]:
    if not editions:
        return {}
    with RECORDS.read(draft.folder) as database:
        return Members(database).by_id(editions)
