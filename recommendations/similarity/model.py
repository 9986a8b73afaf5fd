"""Scoring the whole catalogue against a few works."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from graph import fields
from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.layout import Numbers
from graph.kinds import Kind
from recommendations.similarity import features
from recommendations.similarity.storage import FOLDER, Rows, load_matrix

# What each sign of likeness adds to the cosine of two works' subjects.
WORDS = 0.7
PERIOD = 0.2
PERIOD_WIDTH = 0.4
BOTH_SEQUELS_OR_NOT = 0.02
OTHER_SORT = -0.12
OTHER_AUDIENCE = -0.2
OTHER_GENRES = -0.08
# The author's other books fill in what one record happens to leave out.
AUTHOR_SHARE = 0.3
AUTHOR_SUBJECTS = 60
# Authors are compared by this many of their weightiest subjects. The rest cost much and change little.
OEUVRE_SUBJECTS = 300
# What "more of this" and "less of this" add for a work that has the subject.
STEERING = 0.35

# Below both of these, two works have too little in common to be worth a reader's time.
MIN_LIKENESS = 0.12
MIN_WORDS = 0.2
CANDIDATES = 3000


@dataclass(frozen=True)
class Vector:
    columns: Numbers
    values: Any

    def top(self, count: int) -> "Vector":
        kept = np.argsort(-self.values, kind="stable")[:count]
        return Vector(self.columns[kept], self.values[kept])

    def as_dict(self) -> dict[int, float]:
        return dict(zip(self.columns.tolist(), self.values.tolist(), strict=True))


class Candidate(NamedTuple):
    number: int
    score: float
    # The cosine of its subjects alone.
    likeness: float
    # Whether both have genres, and share none.
    other_genres: bool
    # The cosine of the descriptions.
    words: float


def _sum_of_rows(rows: Rows, numbers: Numbers) -> Vector:
    """Scaled to the length that the rows have on average."""
    if len(numbers) == 1:
        return Vector(*rows.row(numbers[0]))
    chosen = rows.take(numbers)
    columns, places = np.unique(chosen.indices, return_inverse=True)
    values = np.bincount(places, chosen.data, len(columns)).astype(np.float32)
    return Vector(columns, values / max(float(np.linalg.norm(values)), 1e-9))


def _against(turned: Rows, vector: Vector) -> Any:
    """The dot product of the vector with every row of the matrix that `turned` is the transpose of."""
    return turned.take(vector.columns).T @ vector.values


class Model:
    def __init__(self, catalogue: Catalogue) -> None:
        self._directory = catalogue.directory
        folder = catalogue.folder / FOLDER
        self._traits = arrays.load(folder / "traits.npy")
        # Things that a librarian has just added come after these, and are not in the matrices yet.
        self._size = size = len(self._traits)
        self._subjects = Rows(folder / "subjects", size)
        self._holders = Rows(folder / "subjects-turned", size)
        self._words = Rows(folder / "words", features.WORD_COLUMNS)
        self._word_holders = Rows(folder / "words-turned", size)
        self._authorship = load_matrix(folder / "authorship", size)
        self._author_lengths = arrays.load(folder / "author-lengths.npy")
        self.work_count = len(catalogue.directory.all(Kind.WORK))

    def known(self, numbers: Numbers) -> Numbers:
        return numbers[numbers < self._size]

    def profile(self, works: Numbers) -> Vector:
        return _sum_of_rows(self._subjects, self.known(works))

    def share(self, subject: int) -> float:
        """How large a part of the works have the subject, or one just below it."""
        if subject >= self._size:
            return 0
        return self._holders.length(subject) / max(self.work_count, 1)

    def shared_words(self, works: Numbers, other: int) -> int:
        own, others = (
            _sum_of_rows(self._words, each).columns for each in (works, np.array([other], np.int32))
        )
        return len(np.intersect1d(own, others))

    def rank(
        self, works: Numbers, barred: Numbers, more: Sequence[int] = (), less: Sequence[int] = ()
    ) -> list[Candidate]:
        """Works that have something in common with the given ones, the best first."""
        directory = self._directory
        profile = self.profile(works)
        near = _against(self._holders, profile)
        worded = _against(self._word_holders, _sum_of_rows(self._words, works))
        steered = np.zeros(len(near), np.float32) if more or less else None
        if steered is not None:
            for subject, push in [(each, STEERING) for each in more] + [
                (each, -2 * STEERING) for each in less
            ]:
                holders = directory.sources(
                    directory.with_narrower(subject), *fields.SUBJECTS, kind=Kind.WORK
                )
                steered[self.known(holders)] += push
        possible = (near >= MIN_LIKENESS) | (worded >= MIN_WORDS)
        if steered is not None:
            possible = (possible | ((steered > 0) & (near > 0))) & (steered >= 0)
        possible[self.known(barred)] = False
        found = directory.only(np.flatnonzero(possible).astype(np.int32), Kind.WORK)

        scores = near[found] + WORDS * worded[found] + (0 if steered is None else steered[found])
        oeuvre = directory.sources(directory.targets(works, fields.AUTHORS), fields.AUTHORS, kind=Kind.WORK)
        if len(oeuvre) > len(works):
            broad = _against(self._holders, self.profile(oeuvre).top(AUTHOR_SUBJECTS))
            scores += AUTHOR_SHARE * (broad[found] - near[found])
        scores += self._traits["prior"][found]
        if len(found) > CANDIDATES:
            best = np.argpartition(-scores, CANDIDATES)[:CANDIDATES]
            found, scores = found[best], scores[best]
        scores += np.mean([self._fit(self._traits[work], self._traits[found]) for work in works], axis=0)
        genres = np.intersect1d(
            directory.stands_for[directory.targets(works, fields.GENRES)], profile.columns
        )
        apart = np.zeros(len(found), bool)
        if len(genres):
            in_genre = _against(self._holders, Vector(genres, np.ones(len(genres), np.float32)))[found] > 0
            apart = self._traits["has_genre"][found] & ~in_genre
        scores += OTHER_GENRES * apart
        order = np.lexsort((directory.things["rank_fi"][found], -scores))[:400]
        # The logistic curve brings scores between 0 and 1, and keeps their order.
        columns = (
            found[order],
            1 / (1 + np.exp(-4 * scores[order])),
            near[found[order]],
            apart[order],
            worded[found[order]],
        )
        return list(map(Candidate, *(column.tolist() for column in columns)))

    def rank_authors(self, works: Numbers, barred: Numbers, count: int) -> list[int]:
        """Those whose works, taken together, are most like the given ones."""
        sums = self._authorship @ _against(self._holders, self.profile(works).top(OEUVRE_SUBJECTS))
        likeness = sums / np.maximum(self._author_lengths, 1e-9)
        likeness[self.known(barred)] = 0
        found = self._directory.only(
            np.flatnonzero(likeness >= 1.5 * MIN_LIKENESS).astype(np.int32), Kind.AUTHOR
        )
        # One book is thin evidence of what an author writes.
        books = np.diff(self._authorship.indptr)[found]
        scores = likeness[found] * books / (books + 0.3)
        children = (self._authorship[found] @ self._traits["children"].astype(np.float32)) / books
        scores += OTHER_AUDIENCE * np.abs(children - self._traits["children"][works].mean())
        order = np.lexsort((self._directory.things["rank_fi"][found], -scores))[:count]
        return list(found[order][scores[order] >= MIN_LIKENESS].tolist())

    def clashes(self, works: Numbers, others: Numbers) -> list[bool]:
        """For each of the others, whether its audience or its sort differs from that of all the works."""
        own, theirs = self._traits[works][:, None], self._traits[others]
        return list(((own["children"] != theirs["children"]) | _other_sort(own, theirs)).all(axis=0).tolist())

    @staticmethod
    def _fit(own: Any, others: Any) -> Any:
        return (
            PERIOD * np.nan_to_num(np.exp(-np.abs(others["age"] - own["age"]) / PERIOD_WIDTH))
            + BOTH_SEQUELS_OR_NOT * (others["sequel"] == own["sequel"])
            + OTHER_SORT * _other_sort(own, others)
            + OTHER_AUDIENCE * (others["children"] != own["children"])
        )


def _other_sort(one: Any, other: Any) -> Any:
    return (one["sort"] != other["sort"]) & (one["sort"] > 0) & (other["sort"] > 0)
