"""Scores every work for some words by BM25F: over its title, its texts and the names of what it reaches."""

import numpy as np
from scipy import sparse

from graph.directory.hierarchy import Matrix
from graph.directory.read import Directory
from graph.kinds import Kind
from search.best_matches.index import Index
from search.best_matches.postings import word_keys
from search.best_matches.word_forms import SoughtWord

# BM25's k1: how soon more occurrences of a word stop adding to its score.
SATURATION = 1.2
# BM25's b: how much less an occurrence counts in a long text.
LENGTH_EFFECT = 0.75
# What a title of one word is worth, as so many occurrences in a description.
TITLE_WEIGHT = 2.0


def word_scores(index: Index, directory: Directory, words: list[SoughtWord]) -> Matrix:
    """Return a matrix that has a row for each word, with what the word adds to each work's score."""
    scores = _frequencies(index, directory, words)
    counts = np.diff(scores.indptr)
    rarities = np.log1p((index.work_count - counts + 0.5) / (counts + 0.5))
    weights = (rarities * [word.weight for word in words]).astype(np.float32)
    scores.data *= (SATURATION + 1) / (scores.data + SATURATION) * np.repeat(weights, counts)
    return scores


def _frequencies(index: Index, directory: Directory, words: list[SoughtWord]) -> Matrix:
    """Return how often each work has each word, with each occurrence weighted by where it is."""
    keys = word_keys(form for word in words for form in word.forms)
    shares = np.fromiter((share for word in words for share in word.forms.values()), np.float32)
    starts = np.cumsum([0, *(len(word.forms) for word in words)], dtype=np.int32)
    forms = sparse.csr_array((shares, np.arange(len(keys), dtype=np.int32), starts), (len(words), len(keys)))

    in_texts = forms @ index.texts.rows(keys)
    relative_lengths = index.lengths.take(in_texts.indices) / np.float32(index.typical_length)
    in_texts.data /= 1 - LENGTH_EFFECT + LENGTH_EFFECT * relative_lengths

    in_names = forms @ index.names.rows(keys)
    # The forms of a word in a thing's several names are one occurrence.
    np.minimum(in_names.data, 1, out=in_names.data)
    named, columns = np.unique(in_names.indices, return_inverse=True)
    by_named = sparse.csr_array((in_names.data, columns, in_names.indptr), (len(words), len(named)))
    in_links = by_named @ index.links.rows(named.astype(np.int64))

    in_titles = in_names.copy()
    in_titles.data *= np.float32(TITLE_WEIGHT) * (directory.kinds.take(in_titles.indices) == Kind.WORK)
    return in_texts + in_titles + in_links
