"""Works as vectors: what they are about, the words of their descriptions, and whom they are for."""

import re
from collections.abc import Iterable
from typing import Any
from zlib import crc32

import numpy as np
from scipy import sparse

from graph import fields as f
from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.directory.hierarchy import Matrix, matrix
from graph.directory.layout import ROLE, Numbers
from graph.directory.read import Directory
from graph.kinds import Kind

WEIGHTS = {
    f.THEMES: 1.0,
    f.KEYWORDS: 1.0,
    f.CHARACTERS: 1.0,
    f.GENRES: 1.0,
    f.CHARACTER_TYPES: 0.8,
    f.SETTINGS: 0.6,
    f.ERAS: 0.6,
    f.PLACES: 0.55,
    f.TIMES: 0.4,
}
# What a subject's parent and grandparent count for, so that neighbours in a hierarchy meet a little.
RELATIVES = (0.4, 0.15)

WORD_COLUMNS = 2**18
# Cutting words short is a stemmer that suits every language, and is quick.
_WORD = re.compile(r"([^\W\d_]{4,6})[^\W\d_]*")
# A word in more descriptions than this share says nothing about any.
COMMON_WORD = 0.1

# Genre terms that say how a book was published, and nothing of what it is like.
_INCIDENTAL = re.compile(
    r"\w+kielinen kirjallisuus|(?!fantas|erotis|humoris|histor|romanti|politi|religi)\w+sk litteratur"
    r"|käännökset|översättningar|taskukirjat|pocketböcker|esikoisteokset|debutverk|isotekstiset kirjat"
    r"|kaunokirjallisuus|skönlitteratur|fiction|romaanit|romaner|novels|kertomukset|(?:e-|ääni)kirjat"
)
_FOR_CHILDREN = re.compile(r"^lasten|^barn(?!d)|^children|^juvenile|kuvakirjat$|bilderböcker$|^picture books")

# Books of different sorts are seldom alternatives to each other. Sort 0 is unknown, and goes with any.
_SORTS = (
    (v.NOVEL, v.STORY_COLLECTION, v.SHORT_STORY, v.FAIRY_TALES, v.PLAY, v.PLAYS, v.RADIO_PLAY),
    (v.POETRY_COLLECTION, v.POEM, v.FOLK_POETRY, v.APHORISMS),
    (v.PICTURE_BOOK,),
    (v.COMICS,),
    (v.NON_FICTION, v.ESSAYS),
)
TRAITS = np.dtype(
    [("sort", "u1"), ("children", "?"), ("sequel", "?"), ("has_genre", "?"), ("age", "f4"), ("prior", "f4")]
)


def scale_rows(rows: Matrix, factors: Any) -> Matrix:
    scaled = sparse.csr_array(rows, dtype=np.float32, copy=True)
    scaled.data *= np.repeat(factors, np.diff(scaled.indptr)).astype(np.float32)
    return scaled


def lengths(rows: Matrix) -> Any:
    return np.sqrt(rows.multiply(rows).sum(axis=1))


def _weighted(rows: Matrix, weights: Any) -> Matrix:
    """With each column multiplied by its weight, and each row then of length one."""
    rows = sparse.csr_array(rows, dtype=np.float32, copy=True)
    rows.data *= weights[rows.indices].astype(np.float32)
    rows.eliminate_zeros()
    return scale_rows(rows, 1 / np.maximum(lengths(rows), 1e-9))


def rarity(holders: Any, works: int) -> Any:
    """The inverse document frequency, which stays above zero in a catalogue of three books."""
    return np.log((works + 1) / np.maximum(holders, 1))


def genres_named(directory: Directory, loader: TripleLoader) -> tuple[Numbers, Numbers]:
    """The genres that are incidental, and those that mean a children's book."""
    genres = directory.entries(directory.targets(directory.all(Kind.WORK), f.GENRES))
    loader.load((entry.iri for entry in genres), LABELS)
    names = {e.number: [text.text.casefold() for text in loader.texts(e.iri, *LABELS)] for e in genres}
    incidental = [n for n, found in names.items() if any(map(_INCIDENTAL.fullmatch, found))]
    children = [n for n, found in names.items() if any(map(_FOR_CHILDREN.search, found))]
    return np.array(incidental, np.int32), np.array(children, np.int32)


def subjects(directory: Directory, incidental: Numbers) -> Matrix:
    """Rows and columns are both numbers in the directory."""
    size, works = len(directory.kinds), directory.all(Kind.WORK)
    own = sparse.csr_array((size, size), dtype=np.float32)
    for weight in set(WEIGHTS.values()):
        links = directory.links_from(works, *(field for field, each in WEIGHTS.items() if each == weight))
        links = links[~np.isin(links["target"], incidental)]
        own = own.maximum(
            matrix(links["source"], directory.stands_for[links["target"]], size) * np.float32(weight)
        )
    parents, found, level = matrix(*directory.hierarchy, size), own, own.astype(bool)
    for weight in RELATIVES:
        level = level @ parents
        found = found.maximum(level * np.float32(weight))
    holders = np.bincount(found.indices, minlength=size)
    # The square root keeps one rare subject from outweighing several ordinary ones.
    weights = np.sqrt(rarity(holders, len(works))) * (holders > 1)
    weights[incidental] = 0
    return _weighted(found, weights)


def word_marks(texts: Iterable[tuple[int, str]], size: int) -> Matrix:
    """Row n marks the words of thing n. Columns are hashes, so that a new word moves no other."""
    rows: list[int] = []
    marks: list[int] = []
    for number, text in texts:
        found = set(_WORD.findall(text.lower()))
        marks += map(crc32, map(str.encode, found))
        rows += [number] * len(found)
    columns = np.array(marks, np.int64) % WORD_COLUMNS
    return sparse.csr_array((np.ones(len(rows), bool), (rows, columns)), shape=(size, WORD_COLUMNS))


def descriptions(marks: Matrix) -> Matrix:
    described = int(np.count_nonzero(np.diff(marks.indptr)))
    holders = np.bincount(marks.indices, minlength=WORD_COLUMNS)
    useful = holders <= max(COMMON_WORD * described, 3)
    # Words that no other book has count towards a description's length, and are then of no use.
    weighted = _weighted(marks, rarity(holders, described) * useful)
    weighted.data[holders[weighted.indices] == 1] = 0
    weighted.eliminate_zeros()
    return weighted


def traits(directory: Directory, incidental: Numbers, for_children: Numbers) -> Any:
    """All but `prior`."""
    found = np.zeros(len(directory.kinds), TRAITS)
    for sort, forms in reversed(list(enumerate(_SORTS, 1))):
        works = directory.sources(
            directory.with_narrower([e.number for e in directory.by_iris(forms).values()]), f.FORM
        )
        found["sort"][works] = sort
        found["children"][works] |= forms == (v.PICTURE_BOOK,)
    found["children"][directory.sources(directory.with_narrower(for_children), f.GENRES)] = True
    links = directory.links
    is_genre = (links["role"] == ROLE[f.GENRES]) & ~np.isin(links["target"], incidental)
    found["has_genre"][links["source"][is_genre]] = True
    found["sequel"][links["source"][(links["role"] == ROLE[f.SERIES]) & (links["value"] > 1)]] = True
    # On this scale 2015 is as far from 2020 as 1850 is from 1900.
    years = directory.things["year"].astype(np.float32)
    dated = (years != 0) & (directory.kinds == Kind.WORK)
    latest = np.percentile(years[dated], 99) if dated.any() else 0
    found["age"] = np.where(dated, np.log(np.maximum(latest - years, 0) + 10), np.nan)
    return found
