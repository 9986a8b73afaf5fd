"""Turns what a reader has written into one vector, which stands for the story and not for the asking."""

import textwrap
import tomllib
from functools import lru_cache
from pathlib import Path

import numpy as np

from search.meaning.encoder import Encoder, Vector, unit

# A longer text is cut.
MAX_LENGTH = 2000
# A model that reads few tokens at a time gets a long text in passages, up to this many tokens in all.
MAX_TOKENS = 256


def query_vector(encoder: Encoder, text: str) -> Vector:
    """Return the vector of a query, of unit length.

    Leaving out the words of asking would break the sentences, and finds fewer books than leaving out their
    direction from the vector does.
    """
    passages = _passages(encoder, text[:MAX_LENGTH])
    vector = np.sum([len(passage) * encoder.encode_query(passage) for passage in passages], axis=0)
    asking = directions_of_asking(encoder)
    return unit(vector - asking @ (vector @ asking))


@lru_cache(maxsize=1)
def directions_of_asking(encoder: Encoder) -> Vector:
    """Return orthonormal columns that span each language's typical request for a book."""
    by_language = tomllib.loads(Path(__file__).with_name("empty_requests.toml").read_text("utf-8"))
    means = [
        np.mean([encoder.encode_query(text) for text in texts], axis=0) for texts in by_language.values()
    ]
    return np.linalg.qr(np.transpose(means)).Q.astype(np.float32)


def _passages(encoder: Encoder, text: str) -> list[str]:
    max_tokens = encoder.recipe.max_tokens
    count = MAX_TOKENS // max_tokens
    if count < 2 or (tokens := encoder.count_tokens(text)) <= max_tokens:
        return [text]
    return textwrap.wrap(text, max(len(text) * max_tokens // tokens, 1))[:count]
