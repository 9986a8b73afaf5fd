"""Works as vectors: what they are about, and the words of their descriptions."""

import re
from collections.abc import Iterable
from typing import Any
from zlib import crc32

import numpy as np
from scipy import sparse

from graph import fields
from graph.directory.hierarchy import Matrix, matrix
from graph.directory.layout import Numbers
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


def subject_matrix(directory: Directory, ignored: Numbers) -> Matrix:
    """Return the weighted subjects of each work, as rows of length one.

    Both rows and columns are numbers in the directory. A subject that only one work has weighs nothing.
    """
    size, works = len(directory.kinds), directory.all(Kind.WORK)
    own = sparse.csr_array((size, size), dtype=np.float32)
    for weight in set(WEIGHTS.values()):
        links = directory.links_from(works, *(field for field, each in WEIGHTS.items() if each == weight))
        links = links[~np.isin(links["target"], ignored)]
        own = own.maximum(matrix(links["source"], links["target"], size) * np.float32(weight))
    parents = matrix(*directory.hierarchy, size)
    found = own
    level = own.astype(bool)
    for weight in ANCESTOR_WEIGHTS:
        level = level @ parents
        found = found.maximum(level * np.float32(weight))
    frequencies = np.bincount(found.indices, minlength=size)
    # The square root keeps one rare subject from outweighing several ordinary ones.
    weights = np.sqrt(rarity(frequencies, len(works))) * (frequencies > 1)
    weights[ignored] = 0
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


def word_column(word: str) -> int | None:
    """Return the column in which `word_marks` marks a word, or None if it marks no such word."""
    found = _WORD.match(word)
    return crc32(found[1].encode()) % WORD_COLUMNS if found else None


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
