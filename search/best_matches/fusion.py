"""Adds the optional sentence-embedding model's view to the evidence of the words."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from graph.catalogue import Catalogue
from graph.text.languages import PORTAL_LANGUAGES
from search import meaning
from search.best_matches.request import Request
from search.best_matches.wording import wording_of
from search.meaning.comparison import work_vectors
from search.meaning.encoder import Encoder

# The model and the words see much the same, so each counts for less than it would alone.
WORDS_WEIGHT = 0.7
# The points for each standard deviation by which a work is nearer in meaning than the average.
MEANING_WEIGHT = 1.3
# A work that has none of the words must be this many standard deviations nearer.
MIN_NEARNESS = 2.0


def with_meaning(
    catalogue: Catalogue, request: Request, evidence: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Return each thing's evidence from words and meaning together, or 0 if it has none.

    The evidence is returned as it is if there is no model, or none that knows the request's language.
    """
    vectors = work_vectors(catalogue)
    if vectors is None or _known_languages(vectors.encoder).isdisjoint(request.languages):
        return evidence
    similarities = meaning.similarities(catalogue, request.text)
    if similarities is None:
        return evidence
    encoded = np.flatnonzero(~np.isnan(similarities))
    found = similarities[encoded]
    nearness = (found - found.mean()) / max(float(found.std()), 1e-6)
    by_words = evidence[encoded]
    together = WORDS_WEIGHT * by_words + MEANING_WEIGHT * nearness
    # A work that awaits its vector keeps the evidence of its words, at their full weight.
    fused = evidence.copy()
    fused[encoded] = np.where((by_words > 0) | (nearness >= MIN_NEARNESS), together.clip(0), 0)
    return fused


@lru_cache(maxsize=1)
def _known_languages(encoder: Encoder) -> frozenset[str]:
    """Return the languages of which the model has most of the commonest words whole, as one token each."""

    def knows(language: str) -> bool:
        words = wording_of((language,)).ignored
        return 2 * sum(encoder.count_tokens(word) == 1 for word in words) > len(words)

    return frozenset(filter(knows, PORTAL_LANGUAGES))
