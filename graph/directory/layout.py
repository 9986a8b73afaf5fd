"""The directory's files.

SPARQL says what a thing is like. It cannot cheaply say what kind an untyped thing is, or which are the
first 24 of a publisher's 20,000 books in Nordic order. The directory answers those from numbers alone.
It is derived, and holds no labels.
"""

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph.snapshots.sqlite import DerivedSqliteFile
from graph.text.languages import PORTAL_LANGUAGES

_TABLES = """
CREATE TABLE thing (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL, iri TEXT NOT NULL, declared INTEGER NOT NULL,
    named INTEGER NOT NULL, year INTEGER NOT NULL, picture TEXT NOT NULL,
    sort_fi TEXT NOT NULL, sort_sv TEXT NOT NULL, sort_en TEXT NOT NULL
);
CREATE UNIQUE INDEX thing_id ON thing (id);
CREATE TABLE alias (id TEXT PRIMARY KEY, iri TEXT NOT NULL, canonical TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE isbn (isbn TEXT, number INTEGER, PRIMARY KEY (isbn, number)) WITHOUT ROWID;
CREATE INDEX isbn_number ON isbn (number);
CREATE TABLE form (iri TEXT PRIMARY KEY) WITHOUT ROWID;
"""
DATABASE = DerivedSqliteFile("directory.sqlite3", _TABLES)

# A thing's place in these arrays is its number. Kind 0 is a thing with no page; year 0 is unknown.
# `in_use`: something links to it or to a thing below it. `works`: how many works do.
THING = np.dtype(
    [("kind", "u1"), ("declared", "u1")]
    + [("named", "?"), ("pictured", "?"), ("year", "i2"), ("in_use", "?"), ("works", "i4")]
    + [(f"rank_{language}", "i4") for language in PORTAL_LANGUAGES]
    + [(f"initial_{language}", "u1") for language in PORTAL_LANGUAGES]
)
# `value` is the number in a series or the year of an award, else NaN.
LINK = np.dtype([("source", "i4"), ("target", "i4"), ("role", "u1"), ("value", "f4")])

ROLE = {field: role for role, field in enumerate(fields.LINKS)}

Numbers = NDArray[np.int32]
Records = NDArray[np.void]
