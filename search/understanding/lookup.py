"""The questions that reading a query asks of the catalogue."""

from collections.abc import Iterable, Sequence

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.kinds import Kind
from search import indexed_fields, whole_names
from search.expressions import AllOf, AnyOf, Expression, Terms
from search.language.lexicon import Likeness
from search.language.query import Query, Term
from search.language.words import GAP, STOP_WORDS, fold, whole_keys, words
from search.ranker import Ranker
from search.searcher import Searcher
from search.selection import Selection
from search.understanding.sentence import significant

# How many of the things that match some words are looked at more closely.
MAX_CANDIDATES = 40
TITLES = {indexed_fields.TITLE: indexed_fields.SCORES[indexed_fields.TITLE]}
TITLES_AND_AUTHORS = TITLES | {indexed_fields.CREATORS: indexed_fields.SCORES[indexed_fields.CREATORS]}

# The unaccented words of one name.
Name = tuple[str, ...]


def of_kind(*kinds: Kind) -> Expression:
    """Return an expression for the things of some kinds."""
    return Terms("kind", tuple(kind.key for kind in kinds))


# The things whose names are read literally.
NAMED = of_kind(Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)


class Lookup:
    """Finds things by their names, for one request."""

    def __init__(self, localized: LocalizedCatalogue, ranker: Ranker | None = None) -> None:
        self.localized = localized
        self.directory = localized.directory
        self._searcher = Searcher(localized)
        self.lexicon = self._searcher.lexicon
        self.ranker = ranker or self._searcher.ranker

    def best(self, expression: Expression, count: int = MAX_CANDIDATES) -> list[Entry]:
        """Return the best of the things that an expression matches."""
        return self._searcher.run(expression, slice(0, count), None, {}).entries

    def count(self, expression: Expression) -> int:
        """Return how many things an expression matches."""
        return self._searcher.count(expression)

    def everywhere(self, terms: Sequence[Term]) -> AllOf:
        """Return the expression of an ordinary search for some terms."""
        return self.ranker.expression(Query("", tuple(terms)), Selection())

    def names(self, numbers: Iterable[int]) -> dict[int, list[Name]]:
        """Return all the names of each thing, by its number."""
        return {
            number: [tuple(map(fold, name.split())) for name in names.split(f" {GAP} ")]
            for number, names in self.lexicon.names(numbers).items()
        }

    def author_names(self, works: Sequence[int]) -> list[Name]:
        """Return the names of the authors of some works."""
        authors = self.directory.targets(np.array(works, np.int32), fields.AUTHORS)
        return [name for names in self.names(authors.tolist()).values() for name in names]

    def forms(self, term: Term) -> set[str]:
        """Return the unaccented words that are the term or an inflection of it."""
        variants = self.ranker.variants(term)
        return {
            fold(form) for kind, forms in variants.items() if kind is not Likeness.COMPOUND for form in forms
        }

    def is_among(self, term: Term, names: Iterable[Name]) -> bool:
        """Return whether any of the names has a form of the term."""
        forms = self.forms(term)
        return any(not forms.isdisjoint(name) for name in names)

    def covers(self, terms: Sequence[Term], name: Name) -> bool:
        """Return whether the terms have a form of each word of a name, stop words aside."""
        forms = {form for term in terms for form in self.forms(term)}
        return not forms.isdisjoint(name) and all(word in forms or word in STOP_WORDS for word in name)

    def with_words(
        self, terms: Sequence[Term], *kinds: Kind, where: dict[str, float] = TITLES
    ) -> list[Entry]:
        """Return the things that have all the terms in their names, the best first."""
        if not (wanted := significant(terms) or terms):
            return []
        whole = Terms(
            whole_names.FIELD, (whole_keys([term.text for term in terms]).folded,), 10 * sum(where.values())
        )
        parts = (*(self.ranker.matching(term, where) for term in wanted), of_kind(*kinds))
        return self.best(AllOf(parts, preferred=(whole, AnyOf(self.everywhere(()).preferred))))

    def called(self, terms: Sequence[Term], *kinds: Kind) -> list[Entry]:
        """Return the things whose name is just these terms, perhaps inflected, the best known first.

        A qualifier in brackets, as in "London (England)", need not be typed.
        """
        found = self.with_words(terms, *kinds)
        names = self.names(entry.number for entry in found)
        for ref in self.localized.refs_by_number(entry.number for entry in found if entry.kind is Kind.PLACE):
            names[ref.thing.number].append(tuple(map(fold, words(ref.label.partition("(")[0]))))
        wanted = significant(terms)
        things = self.directory.things
        called = [
            entry
            for entry in found
            if any(
                self.covers(terms, name) and all(self.is_among(term, [name]) for term in wanted)
                for name in names.get(entry.number, ())
            )
        ]
        return sorted(
            called, key=lambda entry: -things["works"][entry.number] - things["prominence"][entry.number]
        )
