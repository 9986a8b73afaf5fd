"""The inverted index, against a dictionary that holds the same postings."""

import random

import numpy as np
import pytest
from scipy import sparse

from search.best_matches import postings
from search.best_matches.postings import Postings, Segment, word_keys

KEYS = word_keys(f"word{number}" for number in range(12))


@pytest.mark.parametrize("seed", range(3))
def test_any_series_of_changes_reads_back(tmp_path, seed):
    chance = random.Random(seed)
    expected = np.zeros((len(KEYS), 0), np.float32)
    recent_sizes = set()
    for step in range(25):
        added = 100 if step == 0 else chance.randrange(2)
        expected = np.pad(expected, ((0, 0), (0, added)))
        size = expected.shape[1]
        replaced = np.arange(size) >= size - added
        replaced[chance.sample(range(size), chance.randrange(3))] = True
        new = np.float32([[chance.choice((0, 0, 1, 2)) for _ in range(size)] for _ in KEYS]) * replaced
        expected = expected * ~replaced + new
        postings.write(tmp_path / "index", Segment.of(KEYS, sparse.csr_array(new)), replaced)
        assert (Postings(tmp_path / "index", size).rows(KEYS).toarray() == expected).all()
        recent_sizes.add(len(Segment.load(tmp_path / "index" / "recent").things) if step else None)
    assert 0 in recent_sizes, "The segments were never merged."


def test_a_small_change_leaves_the_main_segment_alone(tmp_path):
    folder, everything = tmp_path / "index", np.ones((len(KEYS), 100))
    postings.write(folder, Segment.of(KEYS, sparse.csr_array(everything)), np.ones(100, bool))
    (tmp_path / "earlier").hardlink_to(folder / "main-things.npy")
    first = np.arange(100) == 0
    postings.write(folder, Segment.of(KEYS, sparse.csr_array(everything * first)), first)
    assert (tmp_path / "earlier").samefile(folder / "main-things.npy")
