"""The index of the best matches: which things have a word, and which works reach a thing.

A subject's names are stored once, and not again for each of its works. The index is the same for every
search engine.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, count
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graph.access.loader import TripleLoader
from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers
from graph.kinds import Kind
from search import indexed_fields
from search.backends.base import FOLDER as SEARCH_FOLDER
from search.best_matches import postings, translations
from search.best_matches.postings import Postings, Segment, word_keys
from search.documents import OwnWords, reached_things

FOLDER = Path(SEARCH_FOLDER, "best-matches")
# What a word in the name of a linked thing is worth, as so many occurrences in a description.
LINK_WEIGHTS = {
    indexed_fields.CREATORS: 2.0,
    indexed_fields.DIRECT: 1.0,
    indexed_fields.DISTANT: 0.3,
    indexed_fields.COVER: 0.3,
}
# Raise the number when the files change in any other way.
LAYOUT = (1, LINK_WEIGHTS)


class Index:
    """A read-only view of one snapshot's index."""

    def __init__(self, catalogue: Catalogue) -> None:
        folder = catalogue.folder / FOLDER
        self.size = len(catalogue.directory.kinds)
        # By word: how many times each work's own texts have it, and what share it is of each thing's name.
        self.texts = Postings(folder / "texts", self.size)
        self.names = Postings(folder / "names", self.size)
        # By the number of a thing: the works that reach it.
        self.links = Postings(folder / "links", self.size)
        # The number of words in each work's own texts.
        self.lengths: NDArray[np.float32] = arrays.load(folder / "lengths.npy")
        self.typical_length = float(self.lengths.sum()) / max(int(np.count_nonzero(self.lengths)), 1) or 1.0
        self.work_count = len(catalogue.directory.all(Kind.WORK))
        self.translations = translations.Translations(folder)


def update_index(catalogue: Catalogue, loader: TripleLoader, own: OwnWords, numbers: Numbers) -> None:
    """Index these things anew in a draft. `own` must have read them."""
    folder = catalogue.folder / FOLDER
    directory = catalogue.directory
    size = len(directory.kinds)
    replaced = np.zeros(size, bool)
    replaced[numbers] = True
    works = directory.only(numbers, Kind.WORK)

    text_fields = [texts for field, texts in own.fields.items() if field != indexed_fields.TITLE]
    texts = _count_words(text_fields, works.tolist(), size)
    postings.write(folder / "texts", texts, replaced)
    postings.write(folder / "names", _names(own.fields[indexed_fields.TITLE], size), replaced)
    postings.write(folder / "links", _links(catalogue, works), replaced)
    _write_lengths(folder / "lengths.npy", texts, replaced)
    translations.write(folder, directory, loader, numbers)


def _count_words(fields: Sequence[Mapping[int, Collection[str]]], numbers: list[int], size: int) -> Segment:
    """Return how many times each of the things has each word in the texts of the fields."""
    texts = [" ".join(chain.from_iterable(field.get(number, ()) for field in fields)) for number in numbers]
    words, counts = _word_counts(texts)
    by_thing = (counts.data, np.array(numbers, np.int32)[counts.indices], counts.indptr)
    return Segment.of(word_keys(words), sparse.csr_array(by_thing, shape=(len(words), size)))


def _names(names: Mapping[int, Collection[str]], size: int) -> Segment:
    """Return the weight of each word in each thing's names. The fewer words a name has, the more each says.

    A word that is in several of a thing's names counts once, by the shortest.
    """
    owners = np.fromiter((number for number, texts in names.items() for _ in texts), np.int32)
    words, counts = _word_counts([text for texts in names.values() for text in texts])
    things = owners[counts.indices]
    weights = counts.sum(axis=0)[counts.indices] ** -0.5
    rows = np.repeat(np.arange(len(words)), np.diff(counts.indptr))
    # A thing's names are consecutive, so the postings of one word and one thing are too.
    firsts = np.flatnonzero(np.diff(rows * size + things, prepend=-1))
    best = (np.maximum.reduceat(weights, firsts), (rows[firsts], things[firsts]))
    return Segment.of(word_keys(words), sparse.csr_array(best, shape=(len(words), size)))


def _word_counts(texts: list[str]) -> tuple[list[str], Matrix]:
    """Return the distinct words of the texts, and a matrix with a row of counts by text for each word."""
    row_by_word: dict[str, int] = defaultdict(count().__next__)
    lengths = []

    def split(text: str) -> list[str]:
        words = text.split()
        lengths.append(len(words))
        return words

    rows = np.fromiter(map(row_by_word.__getitem__, chain.from_iterable(map(split, texts))), np.int32)
    columns = np.repeat(np.arange(len(texts), dtype=np.int32), lengths)
    ones = np.ones(len(rows), np.float32)
    return list(row_by_word), sparse.csr_array((ones, (rows, columns)), shape=(len(row_by_word), len(texts)))


def _links(catalogue: Catalogue, works: Numbers) -> Segment:
    """Return, for each thing, the works that reach it, with the weight of the nearest way."""
    size = len(catalogue.directory.kinds)
    weights = sparse.csr_array((len(works), size), dtype=np.float32)
    for field, reached in reached_things(catalogue, works).items():
        weights = weights.maximum(reached.astype(bool) * np.float32(LINK_WEIGHTS[field]))
    by_thing = weights.T.tocsr()
    matrix = sparse.csr_array((by_thing.data, works[by_thing.indices], by_thing.indptr), shape=(size, size))
    return Segment.of(np.arange(size, dtype=np.int64), matrix)


def _write_lengths(path: Path, texts: Segment, replaced: NDArray[np.bool_]) -> None:
    lengths = np.bincount(texts.things, texts.weights, len(replaced)).astype(np.float32)
    if path.exists():
        before = arrays.load(path)
        np.copyto(lengths[: len(before)], before, where=~replaced[: len(before)])
    arrays.save(path, lengths)
