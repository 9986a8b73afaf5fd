"""From a query and a selection to an expression: what must match, and what each match is worth."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, product

from haystack.constants import ID

from graph.extensions import Annotation
from search import annotations, indexed_fields, traits
from search.annotations import annotated
from search.documents import FAME_BITS, HAS_COVER
from search.expressions import AllOf, AnyOf, Between, Expression, Phrase, Terms
from search.facets import HAS
from search.language.lexicon import Lexicon, Likeness, Variants
from search.language.query import Query, Term
from search.language.words import whole_keys
from search.search_indexes import identifier
from search.selection import KINDS, Selection

# A whole title or name outweighs any sum of words, and the more so when its accents are as typed.
WHOLE_QUERY = 10_000.0
# For each word of a title or a name that the query begins or ends with, as in "puhdistus oksanen".
WHOLE_PART = 120.0
LITTLE_WORD = 4.0
# All the fame in the world is worth less than any difference in how a word matched.
FAME = 0.001
MAX_PHRASES = 8
_FAR = 9999


class Ranker:
    """Remembers the variants of each word, since one request asks several related questions."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self._variants: dict[str, Variants] = {}
        self._annotations: dict[Term, dict[str, Annotation]] = {}

    def variants(self, term: Term) -> Variants:
        """For a term of one word."""
        word = term.words[0]
        if term.literal:
            same, *others = self.lexicon.spellings(word)
            return {Likeness.SAME: (same,)} | ({Likeness.UNACCENTED: tuple(others)} if others else {})
        if word not in self._variants:
            self._variants[word] = self.lexicon.variants(word)
        found = self._variants[word]
        # Excluding "sota" should not take "sotamies" with it.
        return {
            how: forms for how, forms in found.items() if not term.excluded or how is not Likeness.COMPOUND
        }

    def phrases(self, term: Term) -> list[tuple[str, ...]]:
        """As typed, with every word in its commonest other spelling, and then mixtures."""
        spellings = [self.lexicon.spellings(word) for word in term.words]
        accented = tuple(found[min(1, len(found) - 1)] for found in spellings)
        return list(dict.fromkeys([term.words, accented, *islice(product(*spellings), MAX_PHRASES)]))

    def forms(self, term: Term) -> set[str]:
        """All that answers to the term. The words of a phrase are joined by spaces."""
        if len(term.words) > 1:
            return {" ".join(phrase) for phrase in self.phrases(term)}
        return {form for forms in self.variants(term).values() for form in forms}

    def annotations(self, term: Term) -> dict[str, Annotation]:
        if term not in self._annotations:
            self._annotations[term] = annotated(self.forms(term))
        return self._annotations[term]

    def matching(self, term: Term, fields: dict[str, float]) -> Expression:
        if len(term.words) > 1:
            return AnyOf(
                tuple(
                    Phrase(field, phrase, score * (1 if phrase == term.words else Likeness.UNACCENTED.value))
                    for phrase in self.phrases(term)
                    for field, score in fields.items()
                )
            )
        # Tiers are summed, so a likeness adds only what it has over the next, whose terms include its own.
        variants, parts = self.variants(term), []
        terms: tuple[str, ...] = ()
        shares = [how.value for how in variants]
        for forms, share, lower in zip(variants.values(), shares, [*shares[1:], 0], strict=True):
            terms += forms
            parts += [Terms(field, terms, score * (share - lower)) for field, score in fields.items()]
        return AnyOf(tuple(parts))

    def expression(self, query: Query, selection: Selection) -> AllOf:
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
            return AnyOf((found, Terms(ID, tuple(map(identifier, ids)), annotations.SCORE)))

        parts = [anywhere(term) for term in required]
        without = [anywhere(term) for term in query.terms if term.excluded]
        if without and not selection.covers:
            # Finnish titles have such hyphens: "Lego -kirja" must not exclude the book of that name.
            typed = [word for term in query.terms for word in term.words]
            spans = [span for span in _ends(typed) if len(span) > 1]
            without = [
                AllOf(
                    (AnyOf(tuple(without)),), (Terms("whole", tuple(whole_keys(list(s))[1] for s in spans)),)
                )
            ]
        liked: list[Expression] = [Terms("marks", (f"fame{bit}",), FAME * 2**bit) for bit in range(FAME_BITS)]
        if query.text and not query.terms:
            parts.append(AnyOf(()))  # Only punctuation: nothing is called that.
        if not selection.covers:
            liked += _wholes([word for term in query.wanted for word in term.words])
            liked += [
                Terms(indexed_fields.TITLE, term.words, LITTLE_WORD)
                for term in query.wanted
                if term not in required
            ]
        wanted, unwanted = _filters(selection)
        return AllOf((*parts, *wanted), (*without, *unwanted), tuple(liked))


def _ends(words: list[str]) -> list[tuple[str, ...]]:
    """Every beginning and every ending of a list of words."""
    return sorted({tuple(part) for at in range(len(words)) for part in (words[: at + 1], words[at:])})


def _wholes(words: list[str]) -> Iterator[Expression]:
    for part in _ends(words):
        score = WHOLE_QUERY if len(part) == len(words) else WHOLE_PART * len(part)
        spelled, folded = whole_keys(list(part))
        yield Terms("whole", (spelled,), score / 4)
        yield Terms("whole", (folded,), score)


def _filters(selection: Selection) -> tuple[list[Expression], list[Expression]]:
    wanted: list[Expression] = []
    unwanted: list[Expression] = []
    # Without a kind, the facets are those of works.
    if kind := selection.kind or ("work" if selection.is_narrowed else ""):
        wanted.append(Terms("kind", tuple(each.key for each in KINDS[kind])))
    if selection.covers:
        wanted.append(Terms("marks", (HAS_COVER,)))
    if selection.year_from is not None or selection.year_to is not None:
        least = -_FAR if selection.year_from is None else selection.year_from
        wanted.append(Between("year", least, _FAR if selection.year_to is None else selection.year_to))
    alternatives = defaultdict(list)
    for facet, value, excluded in selection.choices:
        if facet is HAS:
            value = traits.mark(value)
        if facet.either and not excluded:
            alternatives[facet.field].append(value)
        else:
            (unwanted if excluded else wanted).append(Terms(facet.field, (value,)))
    return wanted + [Terms(field, tuple(values)) for field, values in alternatives.items()], unwanted
