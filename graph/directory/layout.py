"""The layout of the directory's files: one SQLite database and several NumPy arrays.

SPARQL says what a thing is like. It cannot cheaply say what kind a thing without a class is, or which are
the first 24 of a publisher's 20,000 books in Nordic order. The directory gives each thing a number, and
answers such questions from the numbers alone. It is derived from the graph, and holds no labels.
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
    editions INTEGER NOT NULL, reviews INTEGER NOT NULL, described INTEGER NOT NULL,
    acclaims INTEGER NOT NULL,
    sort_fi TEXT NOT NULL, sort_sv TEXT NOT NULL, sort_en TEXT NOT NULL
);
CREATE UNIQUE INDEX thing_id ON thing (id);
CREATE TABLE alias (id TEXT PRIMARY KEY, iri TEXT NOT NULL, canonical TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE isbn (isbn TEXT, number INTEGER, PRIMARY KEY (isbn, number)) WITHOUT ROWID;
CREATE INDEX isbn_number ON isbn (number);
CREATE TABLE form (iri TEXT PRIMARY KEY) WITHOUT ROWID;
"""
DATABASE = DerivedSqliteFile("directory.sqlite3", _TABLES)

# One record for each thing, at the index that is the thing's number.
#   kind      its `Kind`, or 0 if it has no page
#   declared  the kind that its own classes and properties give it, or 0
#   named     whether it has a label
#   pictured  whether it has a cover or a portrait
#   year      a work's first year or a person's year of birth, or 0 if that is unknown
#   in_use    whether something links to it or to a narrower thing
#   works     how many works do so
#   editions  how many editions a work has
#   reviews   how many reviews
#   described whether it has a description
#   acclaims  whether its name, as a subject, says that a book is widely known
#   prominence  a work's or an author's points, from 0 up: see `graph.directory.prominence`
#   derived   whether it is an omnibus, a single volume, a retelling or a study
#   non_book  whether it is a film, a game or the like
#   rank_*    its position in alphabetical order in that language
#   initial_* the code of its first letter in that language, or 0 if that is not in the alphabet
THING = np.dtype(
    [("kind", "u1"), ("declared", "u1")]
    + [("named", "?"), ("pictured", "?"), ("year", "i2"), ("in_use", "?"), ("works", "i4")]
    + [("editions", "i4"), ("reviews", "i4"), ("described", "?"), ("acclaims", "?")]
    + [("prominence", "f4"), ("derived", "?"), ("non_book", "?")]
    + [(f"rank_{language}", "i4") for language in PORTAL_LANGUAGES]
    + [(f"initial_{language}", "u1") for language in PORTAL_LANGUAGES]
)
# One record for each link between two things. `value` is a number in a series, an award's year, or NaN.
LINK = np.dtype([("source", "i4"), ("target", "i4"), ("role", "u1"), ("value", "f4")])

# A link's role is the number of the field that it comes from.
ROLE = {field: role for role, field in enumerate(fields.LINKS)}

# An array of things' numbers.
Numbers = NDArray[np.int32]
# An array of THING or LINK records.
Records = NDArray[np.void]
