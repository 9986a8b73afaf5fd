"""Answers a search in steps: the works that it names, the exact matches, and then the best matches.

Which works a query finds depends only on its text. A reader's facet choices then narrow that same result, so
a choice finds as many works as its count said.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from haystack.constants import ID

from graph.directory.read import Entry
from graph.kinds import Kind
from search import indexed_fields
from search.best_matches import BestMatches, best_matches
from search.expressions import AllOf, AnyOf, Expression, Terms, unscored
from search.filters import narrowed
from search.language.query import Query
from search.search_indexes import haystack_id
from search.searcher import Searcher
from search.selection import Selection
from search.understanding import Filter, as_typed, understand

# With this many exact matches, no best matches are added.
ENOUGH_EXACT = 10
# How many best matches may follow exact ones.
MAX_TRAILING = 40
# A description of fewer words has no accidental matches: it names a subject.
MIN_REORDERED_TERMS = 3
# A long sentence is first tried by this many of its words, which is quick and nearly always rules it out.
PROBE_TERMS = 6

_NOTHING = AllOf((AnyOf(()),))
# The works by which it is decided whether a query needs best matches, whatever the reader has chosen.
_BOOKS = Selection(kind=Kind.WORK.key, prefers_books=True)
_NAME_FIELDS = dict.fromkeys((indexed_fields.TITLE, indexed_fields.CREATORS), 1.0)


class Match(StrEnum):
    """How a query is read and matched."""

    # Every word must match, as it was typed.
    ALL = "all"
    # The query is understood and corrected, and the best matches are added if too little matches exactly.
    BEST = "best"


class Step(StrEnum):
    """The step of an answer that found a hit."""

    LEADING = "leading"
    EXACT = "exact"
    CORRECTED = "corrected"
    BEST = "best"


@dataclass(frozen=True)
class Page:
    """Some consecutive hits, each with the step that found it, and the number of all hits."""

    count: int
    steps: dict[Entry, Step]
    # How many of all the hits are best matches.
    best_count: int


class Answer:
    """The result of one request's query, which is read once.

    The methods take a selection, for the related searches that a page makes: other kinds, other choices.
    Its text is never looked at.
    """

    def __init__(self, searcher: Searcher, selection: Selection, match: Match) -> None:
        self.searcher, self.localized = searcher, searcher.localized
        self.selection, self.match = selection, match
        if match is Match.BEST and selection.text:
            self.understanding = understand(
                selection.text, self.localized, ranker=searcher.ranker, correct=not selection.as_typed
            )
        else:
            self.understanding = as_typed(selection.text)
        self._exact_books: int | None = None

    @property
    def is_cut(self) -> bool:
        """Whether the end of the query was left out for being over a limit."""
        return self.selection.is_cut or self.understanding.query.cut

    @property
    def asks_for_books(self) -> bool:
        """Whether the query plainly asks for books, and not for a person, a series or a subject."""
        understanding = self.understanding
        return bool(understanding.filters or understanding.leading or understanding.is_description)

    def page(self, selection: Selection, window: slice) -> Page:
        """Return the hits within the window. Each step's hits are sorted among themselves."""
        orders = {"title": f"by_{self.localized.language}", "newest": "by_newest", "oldest": "by_oldest"}
        order = orders.get(selection.sort)
        entries: list[Entry] = []
        counts: list[int] = []

        def add(tier: Expression | list[Entry]) -> None:
            before = sum(counts)
            part = slice(max(window.start - before, 0), max(window.stop - before, 0))
            if isinstance(tier, list):
                entries.extend(tier[part])
                counts.append(len(tier))
            else:
                found = self.searcher.run(tier, part, order, {})
                entries.extend(found.entries)
                counts.append(found.count)

        def listed(works: list[Entry]) -> Expression | list[Entry]:
            return AllOf((_among(works),)) if order and works else works

        leading = self._passing(self._leading, selection)
        reordered = [] if order else self._passing(self._reordered, selection)
        add(listed(leading))
        add(reordered)
        add(_without(self.exact(selection), [*leading, *reordered]))
        if replace(selection, text="", sort=_BOOKS.sort, as_typed=False) == _BOOKS:
            self._exact_books = sum(counts)  # This saves the usual search a query.
        trailing = self._passing(self._trailing, selection) if selection.finds_works else []
        add(listed(trailing))
        return Page(sum(counts), dict(self._with_steps(entries, trailing)), len(trailing))

    def count(self, selection: Selection) -> int:
        """Return how many hits all the steps find."""
        return self.searcher.count(self.expression(selection))

    def expression(self, selection: Selection) -> Expression:
        """Return an expression for the hits of all the steps, for counting them. It does not rank them."""
        listed = [*self._leading, *self._trailing] if selection.finds_works else []
        exact = self.exact(selection)
        return AnyOf((exact, narrowed(AllOf((_among(listed),)), selection))) if listed else exact

    def exact(self, selection: Selection) -> AllOf:
        """Return the expression of the exact step. The query's own filters are those of works."""
        if not selection.finds_works:
            return self._by_words_alone(selection)
        if not self._may_match_exactly:
            return _NOTHING
        return self._filtered(self.searcher.ranker.expression(self.understanding.query, selection))

    def other_kinds(self) -> AllOf:
        """Return the expression for the people, series and all else but works that the query finds."""
        expression = self._by_words_alone(Selection())
        return replace(expression, without=(*expression.without, Terms("kind", (Kind.WORK.key,))))

    def _by_words_alone(self, selection: Selection) -> AllOf:
        query = self.understanding.query
        has_words = query.terms or not self.understanding.text
        if not (has_words and self._may_match_exactly):
            return _NOTHING
        return self.searcher.ranker.expression(query, selection)

    @cached_property
    def best(self) -> BestMatches:
        """The works that resemble the query most. Its filters, quotes and exclusions hold for them all."""
        understanding = self.understanding
        # A post is weighed by its sentences. Otherwise the words count as they have been understood.
        is_post = understanding.is_long or (self.selection.has_long_text and not understanding.corrections)
        text = understanding.text if is_post else " ".join(term.text for term in understanding.query.wanted)
        return best_matches(self.localized, text, self._restriction(literals=True))

    def _with_steps(self, entries: list[Entry], trailing: list[Entry]) -> Iterator[tuple[Entry, Step]]:
        steps = dict.fromkeys(self._leading, Step.LEADING) | dict.fromkeys(trailing, Step.BEST)
        exact = Step.CORRECTED if self.understanding.corrections else Step.EXACT
        return ((entry, steps.get(entry, exact)) for entry in entries)

    @cached_property
    def _leading(self) -> list[Entry]:
        """The works that the query names outright."""
        if not self.understanding.leading:
            return []
        works = self.localized.directory.entries(self.understanding.leading.works)
        restriction = self._restriction(literals=False)
        return self._matching(works, restriction) if restriction else works

    @cached_property
    def _reordered(self) -> list[Entry]:
        """The exact matches of a description that are also among its best matches, in the order of those.

        Every word of a description is somewhere in many a long blurb, which the exact step cannot tell apart.
        """
        understanding = self.understanding
        if not understanding.is_description or len(understanding.query.required) < MIN_REORDERED_TERMS:
            return []
        return self._best_and_exact if self._wants_best else []

    @cached_property
    def _trailing(self) -> list[Entry]:
        """The best matches that follow the exact ones: none if those are enough."""
        if self.match is Match.ALL or not self.understanding.query.wanted:
            return []
        if self._exact_books is None:
            self._exact_books = self.searcher.count(self.exact(_BOOKS))
        if self._exact_books >= ENOUGH_EXACT or not self._wants_best:
            return []
        exact = set(self._best_and_exact)
        others = [entry for entry in self._best_entries if entry not in exact]
        return others[:MAX_TRAILING] if self._exact_books else others

    @cached_property
    def _wants_best(self) -> bool:
        """Whether best matches could add anything. They cannot once the query has named a book."""
        query = self.understanding.query
        if self.understanding.leading:
            return False
        if not self._may_match_exactly:
            return True
        if all(term.literal for term in query.required):
            return False
        if self._exact_books == 0:
            return True
        in_names = tuple(self.searcher.ranker.matching(term, _NAME_FIELDS) for term in query.required)
        return not self.searcher.count(AllOf((*in_names, self.exact(_BOOKS))))

    @cached_property
    def _best_entries(self) -> list[Entry]:
        return self.localized.directory.entries(self.best.numbers)

    @cached_property
    def _best_and_exact(self) -> list[Entry]:
        if not self._may_match_exactly:
            return []
        return self._matching(self._best_entries, self.exact(Selection(kind=Kind.WORK.key)))

    @cached_property
    def _may_match_exactly(self) -> bool:
        """Whether to take the exact step. A post skips it, as do some queries with leading works."""
        understanding = self.understanding
        leading, required = understanding.leading, understanding.query.required
        if leading and (leading.is_whole_answer or not required):
            return False
        if self.match is Match.BEST and understanding.is_long:
            return False
        if len(required) <= 2 * PROBE_TERMS:
            return True
        distinct = {term.text: term for term in required}.values()
        longest = sorted(distinct, key=lambda term: -len(term.text))[:PROBE_TERMS]
        probe = self.searcher.ranker.expression(
            Query("", tuple(longest)), Selection(covers=self.selection.covers)
        )
        return bool(self.searcher.count(probe))

    def _restriction(self, *, literals: bool) -> Expression | None:
        """Return what holds in every step: the query's filters and exclusions, and perhaps its quotes."""
        terms = self.understanding.query.terms
        strict = tuple(term for term in terms if term.excluded or (literals and term.literal))
        if not (strict or self.understanding.filters):
            return None
        return unscored(self._filtered(self.searcher.ranker.expression(Query("", strict), Selection())))

    def _filtered(self, expression: AllOf) -> AllOf:
        """Add the filters that were understood. Each holds, whatever else is chosen in its facet."""
        for each in self.understanding.filters:
            expression = narrowed(expression, filter_selection(each))
        return expression

    def _passing(self, works: list[Entry], selection: Selection) -> list[Entry]:
        """Return those of the works that the selection's kind, years and choices let through."""
        if not (works and selection.finds_works):
            return []
        if selection.is_narrowed:
            return self._matching(works, narrowed(AllOf(), selection))
        is_non_book = self.localized.directory.things["non_book"]
        return [work for work in works if not (selection.hides_non_books and is_non_book[work.number])]

    def _matching(self, works: Sequence[Entry], expression: Expression) -> list[Entry]:
        ids = set(self.searcher.all_ids(AllOf((_among(works), expression)))) if works else set()
        return [work for work in works if work.id in ids]


def filter_selection(understood: Filter) -> Selection:
    """Return the facet choices and years that an understood filter stands for."""
    return Selection(choices=understood.choices, year_from=understood.year_from, year_to=understood.year_to)


def _among(entries: Iterable[Entry]) -> Terms:
    return Terms(ID, tuple(haystack_id(entry.id) for entry in entries))


def _without(expression: AllOf, entries: list[Entry]) -> AllOf:
    return replace(expression, without=(*expression.without, _among(entries))) if entries else expression
