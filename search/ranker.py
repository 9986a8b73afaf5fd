"""Turns a query and a selection into an expression: what must match, and what each match is worth."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple

from haystack.constants import ID

from graph.access.localized import LocalizedCatalogue
from graph.extensions import Annotation
from search import annotations, indexed_fields, standing, whole_names
from search.annotations import find_annotations
from search.expressions import AllOf, AnyOf, Expression, Phrase, Terms
from search.filters import filters
from search.language.lexicon import Lexicon, Likeness, Variants
from search.language.query import Query, Term
from search.language.rewordings import find_rewordings
from search.language.words import whole_keys
from search.named_things import title_and_author_bonuses
from search.search_indexes import haystack_id
from search.selection import Selection

STOP_WORD_IN_TITLE = 4.0
# The score for each level of standing. Being well known outweighs a mention in a description, but no subject.
LEVEL = 0.12
# Another wording of some words is looked for only among titles and names.
_NAME_FIELDS = (indexed_fields.TITLE, indexed_fields.CREATORS, indexed_fields.DIRECT)
MAX_PHRASES = 8


class _Reading(NamedTuple):
    """What the lexicon makes of a query's wanted words together."""

    # The other wordings of the words that each term is among.
    rewordings: dict[Term, list[tuple[str, ...]]]
    bonuses: tuple[Expression, ...]


class Ranker:
    """Builds the expressions of one request's searches.

    It remembers the variants of each word, since one request makes several related searches.
    """

    def __init__(self, lexicon: Lexicon, localized: LocalizedCatalogue) -> None:
        self.lexicon = lexicon
        self._localized = localized
        self._readings: dict[tuple[Term, ...], _Reading] = {}
        self._reworded: dict[Term, set[str]] = defaultdict(set)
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
        found = self._variants_of(word)
        if term.alternatives:
            found = self._with_alternatives(found, term.alternatives)
        # Excluding "sota" should not take "sotamies" with it.
        return {
            likeness: forms
            for likeness, forms in found.items()
            if not term.excluded or likeness is not Likeness.COMPOUND
        }

    def _variants_of(self, word: str) -> Variants:
        if word not in self._variants:
            self._variants[word] = self.lexicon.variants(word)
        return self._variants[word]

    def _with_alternatives(self, own: Variants, alternatives: Iterable[str]) -> Variants:
        """Add the forms of other words to a word's variants, as if they were its inflections."""
        inflected = [*own.get(Likeness.INFLECTED, ())]
        for variants in map(self._variants_of, alternatives):
            inflected += [*variants[Likeness.SAME], *variants.get(Likeness.INFLECTED, ())]
        merged = own | {Likeness.INFLECTED: tuple(dict.fromkeys(inflected))}
        return {likeness: merged[likeness] for likeness in Likeness if likeness in merged}

    def phrases(self, term: Term) -> list[tuple[str, ...]]:
        """Return a phrase as typed, with every word in its commonest other spelling, and then in mixtures."""
        spellings = [self.lexicon.spellings(word) for word in term.words]
        accented = tuple(found[min(1, len(found) - 1)] for found in spellings)
        return list(dict.fromkeys([term.words, accented, *islice(product(*spellings), MAX_PHRASES)]))

    def forms(self, term: Term) -> set[str]:
        """Return every word or phrase that matches the term. The words of a phrase are joined by spaces."""
        if len(term.words) > 1:
            return {" ".join(phrase) for phrase in self.phrases(term)}
        return {form for forms in self.variants(term).values() for form in forms} | self._reworded[term]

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
        reading = _Reading({}, ()) if selection.covers else self._reading(tuple(query.wanted))

        def anywhere(term: Term) -> Expression:
            found = [self.matching(term, fields)]
            for wording in reading.rewordings.get(term, ()):
                found += _in_names(wording)
            if not selection.covers and (ids := self.annotations(term)):
                found.append(Terms(ID, tuple(map(haystack_id, ids)), annotations.SCORE))
            return AnyOf(tuple(found)) if len(found) > 1 else found[0]

        parts = [anywhere(term) for term in required]
        without = [anywhere(term) for term in query.terms if term.excluded]
        if without and not selection.covers:
            without = [_unless_part_of_title(without, query)]
        preferred = [*standing.bonuses(self._localized.language, LEVEL), *reading.bonuses]
        if query.text and not query.terms:
            parts.append(AnyOf(()))  # Only punctuation: nothing is called that.
        if not selection.covers:
            preferred += [
                Terms(indexed_fields.TITLE, term.words, STOP_WORD_IN_TITLE)
                for term in query.wanted
                if term not in required
            ]
        wanted, unwanted = filters(selection)
        return AllOf((*parts, *wanted), (*without, *unwanted), tuple(preferred))

    def _reading(self, terms: tuple[Term, ...]) -> _Reading:
        if terms not in self._readings:
            self._readings[terms] = self._read(terms) if terms else _Reading({}, ())
        return self._readings[terms]

    def _read(self, terms: tuple[Term, ...]) -> _Reading:
        typed = [word for term in terms for word in term.words]
        owners = [term for term in terms for _ in term.words]
        rewordings = [
            each
            for each in find_rewordings(self.lexicon, typed)
            if not any(term.literal for term in owners[each.start : each.end])
        ]
        by_term = defaultdict(list)
        for each in rewordings:
            for term in owners[each.start : each.end]:
                by_term[term].append(each.words)
                self._reworded[term].add(each.words[0] if len(each.words[0]) > 2 else each.words[-1])
        bonuses = title_and_author_bonuses(self.lexicon, self._localized, typed, rewordings)
        return _Reading(by_term, tuple(bonuses))


def _in_names(wording: tuple[str, ...]) -> Iterator[Expression]:
    """Yield an expression for another wording in each field of names. It scores as an inflection."""
    for field in _NAME_FIELDS:
        score = indexed_fields.SCORES[field] * Likeness.INFLECTED.value
        yield Phrase(field, wording, score) if len(wording) > 1 else Terms(field, wording, score)


def _unless_part_of_title(exclusions: list[Expression], query: Query) -> Expression:
    """Return what the exclusions match, except for a thing whose title begins or ends the query.

    Finnish titles have such hyphens: "Lego -kirja" must not exclude the book of that name.
    """
    typed = [word for term in query.terms for word in term.words]
    titles = tuple(whole_keys(list(part)).folded for part in _prefixes_and_suffixes(typed) if len(part) > 1)
    return AllOf((AnyOf(tuple(exclusions)),), without=(Terms(whole_names.FIELD, titles),))


def _prefixes_and_suffixes(words: list[str]) -> list[tuple[str, ...]]:
    """Return every beginning and every ending of a list of words, the whole included."""
    return sorted({tuple(part) for cut in range(len(words)) for part in (words[: cut + 1], words[cut:])})
