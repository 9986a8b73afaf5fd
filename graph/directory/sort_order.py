"""Ranks the directory's things in the alphabetical order of each language."""

import sqlite3
from bisect import bisect_left
from typing import Any

import numpy as np

from graph.directory.layout import THING, Numbers, Records
from graph.snapshots.sqlite import LIST
from graph.text.labels import ALPHABET
from graph.text.languages import PORTAL_LANGUAGES

# Up to this many things are put in place one by one. More are sorted with all the rest.
MAX_INSERTED = 2000
# The columns that go from the database to the array as they are.
_COPIED = ("declared", "named", "pictured", "year", "editions", "reviews", "described", "acclaims")
_COLUMNS = ("number", *_COPIED, "id", "sort_fi", "sort_sv", "sort_en")
_ROWS = f"SELECT {', '.join(_COLUMNS)} FROM (SELECT *, picture != '' AS pictured FROM thing)"


def ordered_things(database: sqlite3.Connection, before: Records | None, touched: set[int]) -> Records:
    """Return the array of things, with the columns that come from the database and the alphabetical ranks.

    `before` is the previous array, in which only the touched things are out of date, or None in a rebuild.
    """
    (count,) = database.execute("SELECT coalesce(max(number) + 1, 0) FROM thing").fetchone()
    things = np.zeros(count, THING)
    if before is None or len(touched) > MAX_INSERTED:
        before = np.zeros(0, THING)
        rows = database.execute(_ROWS).fetchall()
    else:
        things[: len(before)] = before
        rows = database.execute(f"{_ROWS} WHERE number IN {LIST}", [str(sorted(touched))]).fetchall()

    def column(name: str) -> list[Any]:
        position = _COLUMNS.index(name)
        return [row[position] for row in rows]

    numbers = column("number")
    for name in _COPIED:
        things[name][numbers] = column(name)
    for language in PORTAL_LANGUAGES:
        keys = column(f"sort_{language}")
        things[f"initial_{language}"][numbers] = [ord(key[0]) if key[:1] in ALPHABET else 0 for key in keys]
        # Equal names stand in the order of their IDs, which is the same on every installation.
        changed = sorted(zip(keys, column("id"), numbers, strict=True))
        order = _merged_order(database, language, before[f"rank_{language}"], changed)
        things[f"rank_{language}"][order] = np.arange(count)
    return things


def _merged_order(
    database: sqlite3.Connection, language: str, old_ranks: Numbers, changed: list[tuple[str, str, int]]
) -> Numbers:
    """Return all things in alphabetical order. `changed` has each new thing's sort key, ID and number."""

    def stored_key(number: int) -> tuple[str, str]:
        sql = f"SELECT sort_{language}, id FROM thing WHERE number = ?"
        return tuple(database.execute(sql, [int(number)]).fetchone())

    order = np.zeros(len(old_ranks), np.int32)
    order[old_ranks] = np.arange(len(old_ranks))
    if not changed:
        return order
    numbers = np.array([number for _, _, number in changed], np.int32)
    if len(order):
        order = order[~np.isin(order, numbers, kind="table")]
    positions = [bisect_left(order, (key, id), key=stored_key) for key, id, _ in changed]
    return np.insert(order, positions, numbers)
