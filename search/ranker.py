"""Turns a query and a selection into an expression: what must match, and what each match is worth."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, product

from haystack.constants import ID

from graph.extensions import Annotation
from search import annotations, indexed_fields, traits
from search.annotations import find_annotations
from search.documents import FAME_BITS, HAS_COVER
from search.expressions import AllOf, AnyOf, Between, Expression, Phrase, Terms
from search.facets import HAS
from search.language.lexicon import Lexicon, Likeness, Variants
from search.language.query import Query, Term
from search.language.words import whole_keys
from search.search_indexes import haystack_id
from search.selection import KINDS, NON_BOOKS, Selection

# A whole title or name outweighs any sum of words, and the more so when its accents are as typed.
WHOLE_QUERY = 10_000.0
# The score for each word of a title or a name that the query begins or ends with: "puhdistus oksanen".
WHOLE_PART = 120.0
STOP_WORD_IN_TITLE = 4.0
# The score for each point of fame. The greatest fame is worth less than any difference in how a word matched.
FAME = 0.001
MAX_PHRASES = 8
_MAX_YEAR = 9999


class Ranker:
    """Builds the expressions of one request's searches.

    It remembers the variants of each word, since one request makes several related searches.
    """

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self._variants: dict[str, Variants] = {}
        self._annotations: dict[Term, dict[str, Annotation]] = {}

    def variants(self, term: Term) -> Variants:
        """Return the indexed words that a term of one word should find, by how like the term they are."""
        word = term.words[0]
        if term.literal:
            same, *others = self.lexicon.spellings(word)
            spellings: Variants = {Likeness.SAME: (same,)}
            if others:
                spellings[Likeness.UNACCENTED] = tuple(others)
            return spellings
        if word not in self._variants:
            self._variants[word] = self.lexicon.variants(word)
        found = self._variants[word]
        # Excluding "sota" should not take "sotamies" with it.
        return {
            likeness: forms
            for likeness, forms in found.items()
            if not term.excluded or likeness is not Likeness.COMPOUND
        }

    def phrases(self, term: Term) -> list[tuple[str, ...]]:
        """Return a phrase as typed, with every word in its commonest other spelling, and then in mixtures."""
        spellings = [self.lexicon.spellings(word) for word in term.words]
        accented = tuple(found[min(1, len(found) - 1)] for found in spellings)
        return list(dict.fromkeys([term.words, accented, *islice(product(*spellings), MAX_PHRASES)]))

    def forms(self, term: Term) -> set[str]:
        """Return every word or phrase that matches the term. The words of a phrase are joined by spaces."""
        if len(term.words) > 1:
            return {" ".join(phrase) for phrase in self.phrases(term)}
        return {form for forms in self.variants(term).values() for form in forms}

    def annotations(self, term: Term) -> dict[str, Annotation]:
        """Return the annotation, such as a reader's tag, that matches the term, by each thing's ID."""
        if term not in self._annotations:
            self._annotations[term] = find_annotations(self.forms(term))
        return self._annotations[term]

    def matching(self, term: Term, fields: dict[str, float]) -> Expression:
        """Return an expression for the term in any of the index fields, which are given with their scores."""
        if len(term.words) > 1:
            return AnyOf(
                tuple(
                    Phrase(field, phrase, score * (1 if phrase == term.words else Likeness.UNACCENTED.value))
                    for phrase in self.phrases(term)
                    for field, score in fields.items()
                )
            )
        # Scores add up, and each likeness's terms are repeated in the weaker ones. So each likeness scores
        # only the difference between its share and the next one's.
        variants = self.variants(term)
        parts = []
        terms: tuple[str, ...] = ()
        shares = [likeness.value for likeness in variants]
        for forms, share, next_share in zip(variants.values(), shares, [*shares[1:], 0], strict=True):
            terms += forms
            parts += [Terms(field, terms, score * (share - next_share)) for field, score in fields.items()]
        return AnyOf(tuple(parts))

    def expression(self, query: Query, selection: Selection) -> AllOf:
        """Return the expression of a whole search: its words, exclusions, filters and ranking bonuses."""
        fields = (
            {indexed_fields.COVER: indexed_fields.SCORES[indexed_fields.DIRECT]}
            if selection.covers
            else indexed_fields.SCORES
        )
        required = query.required

        def anywhere(term: Term) -> Expression:
            found = self.matching(term, fields)
            if selection.covers or not (ids := self.annotations(term)):
                return found
            return AnyOf((found, Terms(ID, tuple(map(haystack_id, ids)), annotations.SCORE)))

        parts = [anywhere(term) for term in required]
        without = [anywhere(term) for term in query.terms if term.excluded]
        if without and not selection.covers:
            without = [_unless_part_of_title(without, query)]
        preferred: list[Expression] = [
            Terms("marks", (f"fame{bit}",), FAME * 2**bit) for bit in range(FAME_BITS)
        ]
        if query.text and not query.terms:
            parts.append(AnyOf(()))  # Only punctuation: nothing is called that.
        if not selection.covers:
            preferred += _whole_title_bonuses([word for term in query.wanted for word in term.words])
            preferred += [
                Terms(indexed_fields.TITLE, term.words, STOP_WORD_IN_TITLE)
                for term in query.wanted
                if term not in required
            ]
        wanted, unwanted = _filters(selection)
        return AllOf((*parts, *wanted), (*without, *unwanted), tuple(preferred))


def _unless_part_of_title(exclusions: list[Expression], query: Query) -> Expression:
    """Return what the exclusions match, except for a thing whose title begins or ends the query.

    Finnish titles have such hyphens: "Lego -kirja" must not exclude the book of that name.
    """
    typed = [word for term in query.terms for word in term.words]
    titles = tuple(whole_keys(list(part)).folded for part in _prefixes_and_suffixes(typed) if len(part) > 1)
    return AllOf((AnyOf(tuple(exclusions)),), without=(Terms("whole", titles),))


def _prefixes_and_suffixes(words: list[str]) -> list[tuple[str, ...]]:
    """Return every beginning and every ending of a list of words, the whole included."""
    return sorted({tuple(part) for cut in range(len(words)) for part in (words[: cut + 1], words[cut:])})


def _whole_title_bonuses(words: list[str]) -> Iterator[Expression]:
    """Yield a bonus for each title or name that is the whole query, or begins or ends it."""
    for part in _prefixes_and_suffixes(words):
        score = WHOLE_QUERY if len(part) == len(words) else WHOLE_PART * len(part)
        spelled, folded = whole_keys(list(part))
        yield Terms("whole", (spelled,), score / 4)
        yield Terms("whole", (folded,), score)


def _filters(selection: Selection) -> tuple[list[Expression], list[Expression]]:
    """Return what the selection's kind, years and facets require, and what they exclude."""
    wanted: list[Expression] = []
    unwanted: list[Expression] = []
    # Without a kind, the facets are those of works.
    if kind := selection.kind or ("work" if selection.is_narrowed else ""):
        wanted.append(Terms("kind", tuple(each.key for each in KINDS[kind])))
    if selection.covers:
        wanted.append(Terms("marks", (HAS_COVER,)))
    if selection.hides_non_books:
        unwanted.append(Terms(HAS.field, (traits.mark(NON_BOOKS.value),)))
    if selection.year_from is not None or selection.year_to is not None:
        first = -_MAX_YEAR if selection.year_from is None else selection.year_from
        last = _MAX_YEAR if selection.year_to is None else selection.year_to
        wanted.append(Between("year", first, last))
    alternatives = defaultdict(list)
    for facet, value, excluded in selection.choices:
        if facet is HAS:
            value = traits.mark(value)
        if excluded:
            unwanted.append(Terms(facet.field, (value,)))
        elif facet.any_of:
            alternatives[facet.field].append(value)
        else:
            wanted.append(Terms(facet.field, (value,)))
    wanted += [Terms(field, tuple(values)) for field, values in alternatives.items()]
    return wanted, unwanted
