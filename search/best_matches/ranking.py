"""Ranks the works for a description, and cuts the list off where the matches stop being good."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from search.best_matches import bm25
from search.best_matches.index import Index
from search.best_matches.request import read_request
from search.best_matches.restriction import passing
from search.best_matches.word_forms import SoughtWord, sought_words
from search.expressions import Expression

MAX_MATCHES = 200
# A match must score this share of what the best one does.
MIN_SHARE = 0.4


@dataclass(frozen=True, eq=False)
class BestMatches:
    """The works that match a description best, with the best first."""

    numbers: Numbers
    # The score of every thing, by its number, whether or not it made the cut.
    scores: NDArray[np.float64]
    # The words that were looked for.
    words: tuple[SoughtWord, ...] = ()
    # The most that each of them added to any score.
    word_weights: tuple[float, ...] = ()

    def weight(self, form: str) -> float:
        """Return the most that a word of a text or of a name added to any score, or 0 if it did not count."""
        return self._weight_by_form.get(form, 0.0)

    @cached_property
    def _weight_by_form(self) -> dict[str, float]:
        weights: dict[str, float] = {}
        for word, weight in zip(self.words, self.word_weights, strict=True):
            for form, share in word.forms.items():
                weights[form] = max(weights.get(form, 0), weight * share)
        return weights


def best_matches(
    localized: LocalizedCatalogue, text: str, restriction: Expression | None = None
) -> BestMatches:
    """Return the works that best match a few words or a whole post, of those that pass the restriction."""
    catalogue, directory = localized.catalogue, localized.directory
    words = sought_words(catalogue, read_request(text))
    if not words:
        return BestMatches(np.empty(0, np.int32), np.zeros(len(directory.kinds)))
    by_word = bm25.word_scores(catalogue.cached(Index), directory, words)
    scores = np.bincount(by_word.indices, by_word.data, len(directory.kinds))
    numbers = np.flatnonzero(scores).astype(np.int32)
    numbers = numbers[np.argsort(-scores[numbers], kind="stable")]
    if restriction is not None:
        numbers = passing(directory, numbers, restriction, MAX_MATCHES)
    numbers = numbers[:MAX_MATCHES]
    numbers = numbers[scores[numbers] >= MIN_SHARE * scores[numbers].max(initial=0)]
    return BestMatches(numbers, scores, tuple(words), tuple(by_word.max(axis=1).toarray().tolist()))
