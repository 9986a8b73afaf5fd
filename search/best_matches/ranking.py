"""Ranks the works for a description, and cuts the list off where the matches stop being good."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graph.access.localized import LocalizedCatalogue
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers
from search.best_matches import bm25, fusion, hints
from search.best_matches.index import Index
from search.best_matches.request import read_request
from search.best_matches.restriction import passing
from search.best_matches.word_forms import SoughtWord, sought_words
from search.expressions import Expression
from search.language import morphology
from search.language.words import fold

MAX_MATCHES = 200
# No more works than this are put in order, and offered to a restriction.
MAX_CANDIDATES = 10_000
# A match must have this share of the evidence that the best one has, with or without the model's.
MIN_SHARE = 0.4
# Scores are in points, each of which makes a work about e times as likely to be the one. A point takes this
# much of BM25's score, and more in a long request, whose words repeat one another.
POINT = 1.9
POINT_GROWTH = 0.22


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
    index = catalogue.cached(Index)
    request = read_request(text)
    words = sought_words(catalogue, request)
    nothing = BestMatches(np.empty(0, np.int32), np.zeros(index.size))
    if not words:
        return nothing
    word_scores = bm25.word_scores(index, directory, words)
    if _is_nonsense(words, word_scores):
        return nothing

    by_words = _evidence(words, word_scores)
    evidence = fusion.with_meaning(catalogue, request, by_words)
    candidates = np.flatnonzero(evidence).astype(np.int32)
    scores = evidence.copy()
    scores[candidates] += hints.points(index, directory, request, candidates)

    numbers = _best_first(candidates, scores)
    if restriction is not None:
        numbers = passing(directory, numbers, restriction, MAX_MATCHES)
    numbers = numbers[:MAX_MATCHES]
    numbers = numbers[_is_near_best(evidence[numbers]) | _is_near_best(by_words[numbers])]
    return BestMatches(numbers, scores, tuple(words), tuple(word_scores.max(axis=1).toarray().tolist()))


def _evidence(words: list[SoughtWord], word_scores: Matrix) -> NDArray[np.float64]:
    """Return each thing's points from the words. Weak words alone give none, unless there are no others."""
    point = POINT * max(sum(word.weight for word in words), 1) ** POINT_GROWTH
    is_strong = np.array([not word.is_weak for word in words], np.float32)
    evidence = (np.ones(len(words), np.float32) @ word_scores).astype(float) / point
    return np.asarray(evidence * (is_strong @ word_scores > 0) if is_strong.any() else evidence)


def _is_nonsense(words: list[SoughtWord], word_scores: Matrix) -> bool:
    """Return whether most of the words are in no dictionary and in no work, so that the rest are accidents.

    Words in other scripts than the Latin are not judged, since there are no dictionaries for them.
    """
    is_found = np.diff(word_scores.indptr) > 0
    judged = [
        found or morphology.is_word(word.typed)
        for word, found in zip(words, is_found, strict=True)
        if found or fold(word.typed).isascii()
    ]
    if not is_found.any():  # A model alone would answer, and it has an answer to anything.
        return not (judged and all(judged))
    return 2 * sum(judged) < len(judged)


def _is_near_best(evidence: NDArray[np.float64]) -> NDArray[np.bool_]:
    return np.asarray(evidence > MIN_SHARE * evidence.max(initial=0))


def _best_first(candidates: Numbers, scores: NDArray[np.float64]) -> Numbers:
    """Return the best `MAX_CANDIDATES` in order."""
    if len(candidates) > MAX_CANDIDATES:
        best = np.argpartition(-scores[candidates], MAX_CANDIDATES)[:MAX_CANDIDATES]
        candidates = np.sort(candidates[best])
    return candidates[np.argsort(-scores[candidates], kind="stable")]
