"""Scores every work for some words by BM25F: over its title, its texts and the names of what it reaches."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graph.directory.hierarchy import Matrix
from graph.directory.read import Directory
from graph.kinds import Kind
from search.best_matches.index import Index
from search.best_matches.postings import Keys, word_keys
from search.best_matches.word_forms import SoughtWord

# BM25's k1: how soon more occurrences of a word stop adding to its score.
SATURATION = 0.9
# BM25's b: how much less an occurrence counts in a long text.
LENGTH_EFFECT = 0.65
# What a title of one word is worth, as so many occurrences in a description.
TITLE_WEIGHT = 3.0
# Above 1, a rare word counts for more than in plain BM25. A post has many common words, which add up.
RARITY_POWER = 1.3
# A word that texts repeat, such as "dragon", is more often what they are about than one such as "suddenly".
REPETITION_POWER = 0.25
# The share of texts that repeat an ordinary word, and how many texts it takes to show that a word differs.
USUAL_REPETITION = 0.15
REPETITION_DOUBT = 10


def word_scores(index: Index, directory: Directory, words: Sequence[SoughtWord]) -> Matrix:
    """Return a matrix that has a row for each word, with what the word adds to each work's score."""
    keys, forms = _forms([word.forms for word in words])
    in_texts = forms @ index.texts.rows(keys)
    topicalities = _topicalities(in_texts)
    relative_lengths = index.lengths.take(in_texts.indices) / np.float32(index.typical_length)
    in_texts.data /= 1 - LENGTH_EFFECT + LENGTH_EFFECT * relative_lengths

    in_names = forms @ index.names.rows(keys)
    # The words of a name count in full when the request has them all, and a word's several forms count once.
    in_names.data *= np.sqrt(np.bincount(in_names.indices).take(in_names.indices))
    np.minimum(in_names.data, 1, out=in_names.data)
    kinds = directory.kinds.take(in_names.indices)
    may_be_name = _for_each_entry(in_names, np.array([word.may_be_name for word in words]))
    in_names.data *= may_be_name | (kinds != Kind.AUTHOR)
    in_titles = in_names.copy()
    in_titles.data *= np.float32(TITLE_WEIGHT) * (kinds == Kind.WORK)

    scores = in_texts + (in_titles + _through_links(index, in_names))
    counts = np.diff(scores.indptr)
    rarities = np.log1p((index.work_count - counts + 0.5) / (counts + 0.5)) ** RARITY_POWER
    weights = (rarities * topicalities * [word.weight for word in words]).astype(np.float32)
    scores.data *= (SATURATION + 1) / (scores.data + SATURATION) * _for_each_entry(scores, weights)
    return scores


def in_subjects(index: Index, directory: Directory, groups: Sequence[Sequence[str]]) -> Matrix:
    """Return a matrix with a row for each group of words: how far each work's subjects have one, up to 1."""
    keys, forms = _forms([dict.fromkeys(group, 1.0) for group in groups])
    in_names = forms @ index.names.rows(keys)
    in_names.data *= directory.kinds.take(in_names.indices) == Kind.CONCEPT
    return _through_links(index, in_names).minimum(1)


def _forms(words: Sequence[Mapping[str, float]]) -> tuple[Keys, Matrix]:
    """Return the keys of all the words' forms, and a matrix with what each counts for in each word's row."""
    keys = word_keys(form for forms in words for form in forms)
    shares = np.fromiter((share for forms in words for share in forms.values()), np.float32)
    starts = np.cumsum([0, *map(len, words)], dtype=np.int32)
    columns = np.arange(len(keys), dtype=np.int32)
    return keys, sparse.csr_array((shares, columns, starts), shape=(len(words), len(keys)))


def _through_links(index: Index, in_names: Matrix) -> Matrix:
    """Pass what each word has in things' names on to the works that reach those things."""
    named, columns = np.unique(in_names.indices, return_inverse=True)
    shape = (in_names.shape[0], len(named))
    by_named = sparse.csr_array((in_names.data, columns.astype(np.int32), in_names.indptr), shape=shape)
    return by_named @ index.links.rows(named.astype(np.int64))


def _topicalities(in_texts: Matrix) -> NDArray[np.float64]:
    """Return a factor for each word, which is above 1 if the texts that have it tend to repeat it."""
    repeating = np.diff(np.searchsorted(np.flatnonzero(in_texts.data > 1), in_texts.indptr))
    shares = (repeating + REPETITION_DOUBT * USUAL_REPETITION) / (np.diff(in_texts.indptr) + REPETITION_DOUBT)
    return np.asarray(((shares / USUAL_REPETITION * 3 + 1) / 4) ** REPETITION_POWER)


def _for_each_entry(matrix: Matrix, by_row: NDArray[np.generic]) -> Matrix:
    """Repeat the value of each row for each of its entries in the matrix."""
    return np.repeat(by_row, np.diff(matrix.indptr))
