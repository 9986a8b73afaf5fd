"""Each thing's place in the alphabet of each language."""

import sqlite3
from bisect import bisect_left

import numpy as np

from graph.directory.layout import THING, Records
from graph.snapshots.sqlite import LIST
from graph.text.labels import ALPHABET
from graph.text.languages import PORTAL_LANGUAGES

# Up to this many things are put in place one by one. More are sorted with all the rest.
MAX_INSERTED = 2000
_ROWS = "SELECT number, declared, named, picture != '', year, id, sort_fi, sort_sv, sort_en FROM thing"


def ordered_things(database: sqlite3.Connection, before: Records | None, touched: set[int]) -> Records:
    """The array of things, with all that the database has of them. `before` lacks only the touched."""
    (count,) = database.execute("SELECT coalesce(max(number) + 1, 0) FROM thing").fetchone()
    things = np.zeros(count, THING)
    if before is None or len(touched) > MAX_INSERTED:
        before, rows = things[:0], database.execute(_ROWS).fetchall()
    else:
        things[: len(before)] = before
        rows = database.execute(f"{_ROWS} WHERE number IN {LIST}", [str(sorted(touched))]).fetchall()
    numbers = np.array([row[0] for row in rows], np.int32)
    for place, name in enumerate(("declared", "named", "pictured", "year"), 1):
        things[name][numbers] = [row[place] for row in rows]

    for place, language in enumerate(PORTAL_LANGUAGES, 6):

        def stored(number: int, language: str = language) -> tuple[str, str]:
            asked = f"SELECT sort_{language}, id FROM thing WHERE number = ?"
            return tuple(database.execute(asked, [int(number)]).fetchone())

        things[f"initial_{language}"][numbers] = [
            ord(r[place][0]) if r[place][:1] in ALPHABET else 0 for r in rows
        ]
        order = np.zeros(len(before), np.int32)
        order[before[f"rank_{language}"]] = np.arange(len(before))
        order = order[~np.isin(order, numbers, kind="table")] if len(order) and len(rows) else order
        # Equal names stand in the order of their IDs, which is the same on every installation.
        new = sorted((row[place], row[5], row[0]) for row in rows)
        places = [bisect_left(order, each[:2], key=stored) for each in new]
        things[f"rank_{language}"][np.insert(order, places, [each[2] for each in new]) if new else order] = (
            np.arange(count)
        )
    return things
