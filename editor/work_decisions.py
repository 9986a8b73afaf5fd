"""Librarians' decisions on works that were made from records. The import's own grouping carries them out."""

import json
import sqlite3
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, product

from django.utils import timezone
from django.utils.translation import gettext as _

from editor.errors import EditRefused
from editor.overrides.history import Step
from editor.overrides.import_hook import edits_kept
from editor.transaction import Edit
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.snapshots.sqlite import LIST
from ingest.pipeline import Change
from ingest.record_store.database import open_for_reading, open_for_writing
from ingest.report import Report

# For two editions, in the order of their IRIs: whether they are of one work. None if nobody has said.
Decisions = dict[tuple[str, str], bool | None]


def recorded_editions(localized: LocalizedCatalogue, work: str) -> list[str]:
    """The work's editions that an import made from records, and put there."""
    localized.graph.load([work], (v.HAS_EDITION,))
    statement = f"SELECT mention, work FROM placement WHERE mention IN {LIST} ORDER BY mention"
    with open_for_reading() as database:
        rows = database.execute(statement, [json.dumps(localized.graph.links(work, v.HAS_EDITION))])
        return [edition for edition, placed in rows if placed == work]


def _pair(one: str, other: str) -> tuple[str, str]:
    return min(one, other), max(one, other)


def _held(database: sqlite3.Connection) -> Decisions:
    return {
        (one, other): bool(same)
        for one, other, same in database.execute("SELECT one, other, same FROM decision")
    }


def _chain(editions: Iterable[str]) -> Decisions:
    return dict.fromkeys(pairwise(sorted(editions)), True)


def join(edit: Edit, ones: Sequence[str], others: Sequence[str]) -> None:
    def wanted(held: Decisions) -> Decisions:
        across: Decisions = {_pair(*pair): None for pair in product(ones, others) if _pair(*pair) in held}
        return across | {_pair(ones[0], others[0]): True}

    _decide(edit, wanted, [*ones, *others])


def keep_apart(edit: Edit, ones: Sequence[str], others: Sequence[str]) -> None:
    _decide(edit, lambda held: {_pair(ones[0], others[0]): False}, [*ones, *others])


def part(edit: Edit, ones: Sequence[str], others: Sequence[str]) -> None:
    """Every pair is decided, or the rules could put an edition on either side."""
    across: Decisions = {_pair(*pair): False for pair in product(ones, others)}
    _decide(edit, lambda held: across | _chain(ones) | _chain(others), [*ones, *others])


def revert(edit: Edit, steps: Sequence[Step]) -> None:
    def wanted(held: Decisions) -> Decisions:
        if any(held.get(tuple(pair)) != after for pair, _before, after in steps):
            raise EditRefused(_("These works have been merged or split again since. Revert that first."))
        return {tuple(pair): before for pair, before, _after in steps}

    _decide(edit, wanted, [edition for pair, *_states in steps for edition in pair])


def _decide(edit: Edit, wanted: Callable[[Decisions], Decisions], editions: list[str]) -> None:
    with edits_kept(edit.draft, edit.ledger), open_for_writing(edit.draft.folder) as database:
        held = _held(database)
        for pair, same in wanted(held).items():
            edit.body.decisions.append((pair, held.get(pair), same))
            database.execute("DELETE FROM decision WHERE one = ? AND other = ?", pair)
            if same is not None:
                row = *pair, same, timezone.now().isoformat()
                database.execute("INSERT INTO decision VALUES (?, ?, ?, ?)", row)
        Change(edit.draft, database, Report()).apply(editions=editions)
