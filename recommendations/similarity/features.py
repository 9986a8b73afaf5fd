"""Works as vectors: what they are about, the words of their descriptions, and whom they are for."""

import re
from collections.abc import Iterable
from typing import Any
from zlib import crc32

import numpy as np
from scipy import sparse

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.directory.hierarchy import Matrix, matrix
from graph.directory.layout import ROLE, Numbers
from graph.directory.read import Directory
from graph.kinds import Kind

# The fields whose values are a work's subjects, and what a value of each counts for.
WEIGHTS = {
    fields.THEMES: 1.0,
    fields.KEYWORDS: 1.0,
    fields.CHARACTERS: 1.0,
    fields.GENRES: 1.0,
    fields.CHARACTER_TYPES: 0.8,
    fields.SETTINGS: 0.6,
    fields.ERAS: 0.6,
    fields.PLACES: 0.55,
    fields.TIMES: 0.4,
}
# What a subject's parent and grandparent count for, so that neighbours in a hierarchy meet a little.
ANCESTOR_WEIGHTS = (0.4, 0.15)

WORD_COLUMNS = 2**18
# Cutting words short is a stemmer that suits every language, and is quick.
_WORD = re.compile(r"([^\W\d_]{4,6})[^\W\d_]*")
# A word in more descriptions than this share says nothing about any.
MAX_WORD_SHARE = 0.1

# Genre terms that say how a book was published, and nothing of what it is like.
_INCIDENTAL = re.compile(
    r"\w+kielinen kirjallisuus|(?!fantas|erotis|humoris|histor|romanti|politi|religi)\w+sk litteratur"
    r"|käännökset|översättningar|taskukirjat|pocketböcker|esikoisteokset|debutverk|isotekstiset kirjat"
    r"|kaunokirjallisuus|skönlitteratur|fiction|romaanit|romaner|novels|kertomukset|(?:e-|ääni)kirjat"
)
_FOR_CHILDREN = re.compile(r"^lasten|^barn(?!d)|^children|^juvenile|kuvakirjat$|bilderböcker$|^picture books")

# Books of different groups are seldom alternatives to each other. The groups are numbered from 1. Group 0
# is unknown, and goes with any.
_FORM_GROUPS = (
    (v.NOVEL, v.STORY_COLLECTION, v.SHORT_STORY, v.FAIRY_TALES, v.PLAY, v.PLAYS, v.RADIO_PLAY),
    (v.POETRY_COLLECTION, v.POEM, v.FOLK_POETRY, v.APHORISMS),
    (v.PICTURE_BOOK,),
    (v.COMICS,),
    (v.NON_FICTION, v.ESSAYS),
)
# A row of traits.npy. The names are stored in the file.
TRAITS = np.dtype(
    [
        ("sort", "u1"),  # The number of its form group.
        ("children", "?"),
        ("sequel", "?"),
        ("has_genre", "?"),
        ("age", "f4"),  # On a logarithmic scale, and NaN if it has no year.
        ("prior", "f4"),  # Added to its score, whatever it is compared with.
    ]
)


def scale_rows(rows: Matrix, factors: Any) -> Matrix:
    """Return a copy of the matrix in which each row is multiplied by its factor."""
    scaled = sparse.csr_array(rows, dtype=np.float32, copy=True)
    scaled.data *= np.repeat(factors, np.diff(scaled.indptr)).astype(np.float32)
    return scaled


def row_lengths(rows: Matrix) -> Any:
    """Return the Euclidean length of each row."""
    return np.sqrt(rows.multiply(rows).sum(axis=1))


def _weighted_unit_rows(rows: Matrix, weights: Any) -> Matrix:
    """Return a copy with each column multiplied by its weight, and each row then scaled to length one."""
    rows = sparse.csr_array(rows, dtype=np.float32, copy=True)
    rows.data *= weights[rows.indices].astype(np.float32)
    rows.eliminate_zeros()
    return scale_rows(rows, 1 / np.maximum(row_lengths(rows), 1e-9))


def rarity(frequencies: Any, works: int) -> Any:
    """Return the inverse document frequency, in a form that stays above zero even among three books."""
    return np.log((works + 1) / np.maximum(frequencies, 1))


def special_genres(directory: Directory, loader: TripleLoader) -> tuple[Numbers, Numbers]:
    """Return the genres that say only how a book was published, and those of children's books."""
    genres = directory.entries(directory.targets(directory.all(Kind.WORK), fields.GENRES))
    loader.load((entry.iri for entry in genres), LABELS)
    names = {
        genre.number: [text.text.casefold() for text in loader.texts(genre.iri, *LABELS)] for genre in genres
    }
    incidental = [number for number, labels in names.items() if any(map(_INCIDENTAL.fullmatch, labels))]
    children = [number for number, labels in names.items() if any(map(_FOR_CHILDREN.search, labels))]
    return np.array(incidental, np.int32), np.array(children, np.int32)


def subject_matrix(directory: Directory, incidental: Numbers) -> Matrix:
    """Return the weighted subjects of each work, as rows of length one.

    Both rows and columns are numbers in the directory. A subject that only one work has weighs nothing.
    """
    size, works = len(directory.kinds), directory.all(Kind.WORK)
    own = sparse.csr_array((size, size), dtype=np.float32)
    for weight in set(WEIGHTS.values()):
        links = directory.links_from(works, *(field for field, each in WEIGHTS.items() if each == weight))
        links = links[~np.isin(links["target"], incidental)]
        own = own.maximum(
            matrix(links["source"], directory.matched_concept[links["target"]], size) * np.float32(weight)
        )
    parents = matrix(*directory.hierarchy, size)
    found = own
    level = own.astype(bool)
    for weight in ANCESTOR_WEIGHTS:
        level = level @ parents
        found = found.maximum(level * np.float32(weight))
    frequencies = np.bincount(found.indices, minlength=size)
    # The square root keeps one rare subject from outweighing several ordinary ones.
    weights = np.sqrt(rarity(frequencies, len(works))) * (frequencies > 1)
    weights[incidental] = 0
    return _weighted_unit_rows(found, weights)


def word_marks(texts: Iterable[tuple[int, str]], size: int) -> Matrix:
    """Return a matrix whose row n marks the words in the texts of thing n.

    Columns are hashes, so that a new word moves no other.
    """
    rows: list[int] = []
    marks: list[int] = []
    for number, text in texts:
        found = set(_WORD.findall(text.lower()))
        marks += map(crc32, map(str.encode, found))
        rows += [number] * len(found)
    columns = np.array(marks, np.int64) % WORD_COLUMNS
    return sparse.csr_array((np.ones(len(rows), bool), (rows, columns)), shape=(size, WORD_COLUMNS))


def description_matrix(marks: Matrix) -> Matrix:
    """Return the marked words weighted by their rarity, so that the product of two rows is a cosine."""
    described = int(np.count_nonzero(np.diff(marks.indptr)))
    frequencies = np.bincount(marks.indices, minlength=WORD_COLUMNS)
    useful = frequencies <= max(MAX_WORD_SHARE * described, 3)
    # Words that no other book has count towards a description's length, and are then of no use.
    weighted = _weighted_unit_rows(marks, rarity(frequencies, described) * useful)
    weighted.data[frequencies[weighted.indices] == 1] = 0
    weighted.eliminate_zeros()
    return weighted


def work_traits(directory: Directory, incidental: Numbers, for_children: Numbers) -> Any:
    """Return a row of `TRAITS` for each thing in the directory. The caller fills in `prior`."""
    found = np.zeros(len(directory.kinds), TRAITS)
    # In reverse, so that a work of several forms ends up in the first of their groups.
    for group, forms in reversed(list(enumerate(_FORM_GROUPS, 1))):
        form_numbers = [entry.number for entry in directory.by_iris(forms).values()]
        works = directory.sources(directory.with_narrower(form_numbers), fields.FORM)
        found["sort"][works] = group
        found["children"][works] |= forms == (v.PICTURE_BOOK,)
    found["children"][directory.sources(directory.with_narrower(for_children), fields.GENRES)] = True
    links = directory.links
    is_genre = (links["role"] == ROLE[fields.GENRES]) & ~np.isin(links["target"], incidental)
    found["has_genre"][links["source"][is_genre]] = True
    found["sequel"][links["source"][(links["role"] == ROLE[fields.SERIES]) & (links["value"] > 1)]] = True
    # On this scale 2015 is as far from 2020 as 1850 is from 1900.
    years = directory.things["year"].astype(np.float32)
    dated = (years != 0) & (directory.kinds == Kind.WORK)
    latest = np.percentile(years[dated], 99) if dated.any() else 0
    found["age"] = np.where(dated, np.log(np.maximum(latest - years, 0) + 10), np.nan)
    return found
