"""Scores the whole catalogue against a few works. docs/recommendations.md explains the weights."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from graph import fields
from graph.catalogue import Catalogue
from graph.directory import arrays
from graph.directory.layout import Numbers
from graph.kinds import Kind
from recommendations.languages import Readability, readability
from recommendations.names import Meaning
from recommendations.similarity import features
from recommendations.similarity.storage import FOLDER, RowReader, load_matrix
from recommendations.similarity.traits import FOR_CHILDREN

# What each sign of likeness adds to the square root of the cosine of two works' subjects.
DESCRIPTION_WEIGHT = 0.45
PERIOD_WEIGHT = 0.22
PERIOD_WIDTH = 0.25
# For a later part of a series, by whether the reader's book is one too.
BOTH_SEQUELS = 0.14
ONLY_OTHER_SEQUEL = -0.02
OTHER_FORM_GROUP = -0.15
# Between children and adults. It is half of this between young adults and either.
OTHER_AUDIENCE = -0.25
OTHER_GENRES = -0.08
# For the distance between the logarithms of the two authors' numbers of works.
OTHER_OUTPUT = -0.04
BY_READABILITY = {
    Readability.CERTAIN: 0.0,
    Readability.LIKELY: -0.08,
    Readability.POSSIBLE: -0.25,
    Readability.UNLIKELY: -0.5,
}
# The other books of both authors fill in what one record happens to leave out.
OWN_AUTHOR_WEIGHT = 0.33
OTHER_AUTHOR_WEIGHT = 0.25
AUTHOR_SUBJECTS = 60
# Authors are compared by this many of their weightiest subjects. The rest cost much and change little.
OEUVRE_SUBJECTS = 300
# For an author of a wholly different time.
OTHER_PERIOD = -0.1
# For each doubling of an author's prominence.
AUTHOR_PROMINENCE_WEIGHT = 0.07
# What "more of this" and "less of this" add for a work that has the subject.
STEERING = 0.35

# Below both of these, two works have too little in common to be worth a reader's time.
MIN_LIKENESS = 0.07
MIN_DESCRIPTION_LIKENESS = 0.2
# The cosine that two authors need, and what must remain of it once their traits are allowed for.
MIN_AUTHOR_LIKENESS = 0.18
MIN_AUTHOR_SCORE = 0.12
# This many of the best have their traits compared, and this many of those are returned.
MAX_CANDIDATES = 1500
MAX_RANKED = 400


@dataclass(frozen=True)
class Vector:
    """A sparse vector: the columns in which it is not zero, and its values in them."""

    columns: Numbers
    values: Any

    def top(self, count: int) -> "Vector":
        """Return the vector of its `count` largest values, the largest first."""
        largest = np.argsort(-self.values, kind="stable")[:count]
        return Vector(self.columns[largest], self.values[largest])

    def as_dict(self) -> dict[int, float]:
        """Return the values by their columns."""
        return dict(zip(self.columns.tolist(), self.values.tolist(), strict=True))


class Candidate(NamedTuple):
    """A work that `Model.rank` found, with its score between 0 and 1 and the signs behind that."""

    number: int
    score: float
    # The cosine of its subjects alone.
    likeness: float
    # Whether both have genres, and share none.
    has_other_genres: bool
    # The cosine of the descriptions.
    description_likeness: float
    readability: Readability


def _sum_of_rows(rows: RowReader, numbers: Numbers) -> Vector:
    """Return the sum of the rows scaled to length one. A single row is returned as it is stored."""
    if len(numbers) == 1:
        return Vector(*rows.row(numbers[0]))
    chosen = rows.take(numbers)
    columns, positions = np.unique(chosen.indices, return_inverse=True)
    values = np.bincount(positions, chosen.data, len(columns)).astype(np.float32)
    return Vector(columns, values / max(float(np.linalg.norm(values)), 1e-9))


def _dot_products(transpose: RowReader, vector: Vector) -> Any:
    """Return the dot product of the vector with every row of a matrix, given that matrix's transpose."""
    return transpose.take(vector.columns).T @ vector.values


class Model:
    """The recommender's matrices of one snapshot, which rank works and authors by likeness.

    Get it with `catalogue.cached(Model)`, so that its files are opened only once. Works, people and subjects
    are all named by their numbers in the directory.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self._directory = catalogue.directory
        folder = catalogue.folder / FOLDER
        self._traits = arrays.load(folder / "traits.npy")
        # Things that a librarian has just added come after these, and are not in the matrices yet.
        self._size = size = len(self._traits)
        self._subjects = RowReader(folder / "subjects", size)
        self._works_by_subject = RowReader(folder / "subjects-turned", size)
        self._words = RowReader(folder / "words", features.WORD_COLUMNS)
        self._works_by_word = RowReader(folder / "words-turned", size)
        self._authorship = load_matrix(folder / "authorship", size)
        self._author_lengths = arrays.load(folder / "author-lengths.npy")
        self.work_count = len(catalogue.directory.all(Kind.WORK))

    def known(self, numbers: Numbers) -> Numbers:
        """Return those of the numbers that the matrices have, which may lag behind a librarian's edits."""
        return numbers[numbers < self._size]

    def profile(self, works: Numbers) -> Vector:
        """Return the weighted subjects of the works, taken together."""
        return _sum_of_rows(self._subjects, self.known(works))

    def share(self, subject: int) -> float:
        """Return how large a part of all works have the subject, or one just below it."""
        if subject >= self._size:
            return 0
        return self._works_by_subject.length(subject) / max(self.work_count, 1)

    def is_telling(self, subject: int) -> bool:
        """Return whether a subject says enough of a book to be a reason for suggesting it."""
        return subject >= self._size or self._traits["meaning"][subject] == Meaning.TELLING

    def stems(self, subject: int) -> list[int]:
        """Return numbers of which a subject shares at least one with each of its near synonyms."""
        return list(self._traits["stems"][subject].tolist()) if subject < self._size else [subject]

    def has_same_form(self, works: Numbers, other: int) -> bool:
        """Return whether the other is in the form group of one of the works, or like it in none."""
        return self._traits["sort"][other] in self._traits["sort"][works]

    def is_secondary(self, works: Numbers) -> Any:
        """Return, for each work, whether it is derived from another or borrows from one."""
        found = self._directory.things["derived"][works]
        is_known = works < self._size
        found[is_known] |= self._traits["secondary"][works[is_known]]
        return found

    def shared_words(self, works: Numbers, other: int) -> int:
        """Return how many distinctive words the descriptions of the works share with that of the other."""
        own, others = (
            _sum_of_rows(self._words, each).columns for each in (works, np.array([other], np.int32))
        )
        return len(np.intersect1d(own, others))

    def rank(
        self,
        works: Numbers,
        barred: Numbers,
        more: Sequence[int] = (),
        less: Sequence[int] = (),
        language: str = "",
    ) -> list[Candidate]:
        """Return the works that have something in common with the given ones, the best first.

        None is in `barred`. Having a subject in `more` raises a work's score, and one in `less` rules the
        work out, unless at least two in `more` make up for it. Given the page's `language`, books that its
        reader is likely to read are preferred. Only a secondary work is offered other secondary ones.
        """
        directory = self._directory
        profile = self.profile(works)
        # These two have a value for each thing in the directory.
        likeness = _dot_products(self._works_by_subject, profile)
        description_likeness = _dot_products(self._works_by_word, _sum_of_rows(self._words, works))

        is_possible = (likeness >= MIN_LIKENESS) | (description_likeness >= MIN_DESCRIPTION_LIKENESS)
        steering = self._steering(more, less) if more or less else None
        if steering is not None:
            is_possible |= (steering > 0) & (likeness > 0)
            is_possible &= steering >= 0
        is_possible[self.known(barred)] = False
        if not self.is_secondary(works).all():
            is_possible &= ~self._traits["secondary"]
        found = directory.books(directory.only(np.flatnonzero(is_possible).astype(np.int32), Kind.WORK))

        scores = np.sqrt(likeness[found]) + DESCRIPTION_WEIGHT * description_likeness[found]
        scores += self._author_scores(works, likeness, found) + self._traits["prior"][found]
        if steering is not None:
            scores += steering[found]
        if len(found) > MAX_CANDIDATES:
            best = np.argpartition(-scores, MAX_CANDIDATES)[:MAX_CANDIDATES]
            found, scores = found[best], scores[best]
        scores += np.mean(
            [self._trait_scores(self._traits[work], self._traits[found]) for work in works], axis=0
        )
        has_other_genres = self._have_other_genres(works, profile, found)
        scores += OTHER_GENRES * has_other_genres
        readable = readability(directory, language, works, found) if language else np.zeros(len(found), int)
        scores += np.array([BY_READABILITY[each] for each in Readability])[readable]

        order = np.lexsort((directory.things["rank_fi"][found], -scores))[:MAX_RANKED]
        ranked = found[order]
        rows = zip(
            ranked.tolist(),
            # The logistic curve brings scores between 0 and 1, and keeps their order.
            (1 / (1 + np.exp(2 - 4 * scores[order]))).tolist(),
            likeness[ranked].tolist(),
            has_other_genres[order].tolist(),
            description_likeness[ranked].tolist(),
            map(Readability, readable[order].tolist()),
            strict=True,
        )
        return [Candidate(*row) for row in rows]

    def _author_scores(self, works: Numbers, likeness: Any, others: Numbers) -> Any:
        """Return what the whole output of the authors on either side adds to the others' scores.

        `likeness` is that of each thing to the works. A work stands in for its author's output if need be.
        """
        directory = self._directory
        oeuvre = directory.sources(directory.targets(works, fields.AUTHORS), fields.AUTHORS, kind=Kind.WORK)
        to_own_author = likeness
        if len(oeuvre) > len(works):
            to_own_author = _dot_products(self._works_by_subject, self.profile(oeuvre).top(AUTHOR_SUBJECTS))
        of_authors = (self._authorship @ likeness) / np.maximum(self._author_lengths, 1e-9)
        links = directory.links_from(others, fields.AUTHORS)
        links = links[links["target"] < self._size]
        of_other_author = np.zeros(self._size, np.float32)
        np.maximum.at(of_other_author, links["source"], of_authors[links["target"]])
        of_others = np.where(of_other_author[others] > 0, of_other_author[others], likeness[others])
        return OWN_AUTHOR_WEIGHT * to_own_author[others] + OTHER_AUTHOR_WEIGHT * of_others

    def _steering(self, more: Sequence[int], less: Sequence[int]) -> Any:
        """Return what the subjects that the reader wants more and less of add to the score of each work."""
        directory = self._directory
        steering = np.zeros(self._size, np.float32)
        for subjects, amount in ((more, STEERING), (less, -2 * STEERING)):
            for subject in subjects:
                works = directory.sources(directory.with_narrower(subject), *fields.SUBJECTS, kind=Kind.WORK)
                steering[self.known(works)] += amount
        return steering

    def _have_other_genres(self, works: Numbers, profile: Vector, others: Numbers) -> Any:
        """Return, for each of the others, whether both it and the works have genres, and share none."""
        directory = self._directory
        genres = np.intersect1d(directory.targets(works, fields.GENRES), profile.columns)
        genres = genres[self._traits["meaning"][genres] == Meaning.TELLING]
        if not len(genres):
            return np.zeros(len(others), bool)
        any_genre = Vector(genres, np.ones(len(genres), np.float32))
        shares_genre = _dot_products(self._works_by_subject, any_genre)[others] > 0
        return self._traits["has_genre"][others] & ~shares_genre

    def rank_authors(self, works: Numbers, barred: Numbers, count: int) -> list[int]:
        """Return up to `count` authors whose works, taken together, are most like the given ones."""
        sums = self._authorship @ _dot_products(
            self._works_by_subject, self.profile(works).top(OEUVRE_SUBJECTS)
        )
        likeness = sums / np.maximum(self._author_lengths, 1e-9)
        likeness[self.known(barred)] = 0
        found = self._directory.only(
            np.flatnonzero(likeness >= MIN_AUTHOR_LIKENESS).astype(np.int32), Kind.AUTHOR
        )
        # One book is thin evidence of what an author writes.
        books = np.diff(self._authorship.indptr)[found]
        scores = likeness[found] * books / (books + 0.3)
        scores += self._author_trait_scores(works, found)
        is_close = scores >= MIN_AUTHOR_SCORE
        scores += AUTHOR_PROMINENCE_WEIGHT * np.log2(1 + self._directory.things["prominence"][found])
        order = np.lexsort((self._directory.things["rank_fi"][found], -scores))[:count]
        return list(found[order][is_close[order]].tolist())

    def _author_trait_scores(self, works: Numbers, authors: Numbers) -> Any:
        """Return what the authors lose for writing for others, in another form, or at another time."""
        own, written = self._traits[works], self._authorship[authors].tocoo()
        theirs = self._traits[written.col]
        usual_sort = np.bincount(own["sort"], own["sort"] > 0).argmax()
        is_other_sort = (usual_sort > 0) & (theirs["sort"] > 0) & (theirs["sort"] != usual_sort)
        scores = OTHER_FORM_GROUP * is_other_sort
        scores += OTHER_AUDIENCE * np.abs(theirs["youth"] - own["youth"].mean()) / FOR_CHILDREN
        if len(ages := own["age"][~np.isnan(own["age"])]):
            scores += OTHER_PERIOD * np.minimum(np.nan_to_num(np.abs(theirs["age"] - np.median(ages))), 1)
        return np.bincount(written.row, scores, len(authors)) / np.bincount(written.row, None, len(authors))

    def clashes(self, works: Numbers, others: Numbers) -> list[bool]:
        """Return, for each of the others, whether it differs in audience or form group from all the works."""
        own, theirs = self._traits[works][:, None], self._traits[others]
        differs = (np.abs(own["youth"] - theirs["youth"]) == FOR_CHILDREN) | _is_other_form_group(own, theirs)
        return list(differs.all(axis=0).tolist())

    @staticmethod
    def _trait_scores(own: Any, others: Any) -> Any:
        """Return what the likeness of their traits to a work's adds to the others' scores."""
        return (
            PERIOD_WEIGHT * np.nan_to_num(np.exp(-np.abs(others["age"] - own["age"]) / PERIOD_WIDTH))
            + (BOTH_SEQUELS if own["sequel"] else ONLY_OTHER_SEQUEL) * others["sequel"]
            + OTHER_FORM_GROUP * _is_other_form_group(own, others)
            + OTHER_AUDIENCE * np.abs(others["youth"] - own["youth"]) / FOR_CHILDREN
            + OTHER_OUTPUT * np.abs(others["output"] - own["output"])
        )


def _is_other_form_group(one: Any, other: Any) -> Any:
    return (one["sort"] != other["sort"]) & (one["sort"] > 0) & (other["sort"] > 0)
