"""Decides when a word is searched for in another spelling. The lexicon offers the spellings.

The better a word is known, the more evidence a correction needs:

- An unknown word is corrected if the query then finds something.
- A word that is in no dictionary, and that only a few texts have, is corrected into a title or a name.
- A real word is corrected only if the query finds nothing, and then has a whole title or name.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product

from rapidfuzz.distance import OSA

from graph.kinds import Kind
from search.expressions import AllOf, AnyOf
from search.language import morphology
from search.language.query import Term
from search.language.words import fold
from search.understanding import phrases
from search.understanding.lookup import TITLES_AND_AUTHORS, Lookup, of_kind
from search.understanding.sentence import is_plain, significant

MIN_LETTERS = 3
GUESSES_PER_WORD = 4
MAX_TRIES = 6
MAX_UNKNOWN_WORDS = 3
# A query of more words than this is not a title with a real word mistyped.
MAX_TITLE_WORDS = 6
# A word that no more things have may be a typo in the catalogue too.
MAX_RARE_HITS = 3
# With nothing beside it to confirm a guess, a word needs this many letters for each typo in it.
LETTERS_PER_TYPO = 4.5
# A description is corrected only if this share of its words is known. Otherwise it may be nonsense.
MIN_KNOWN_SHARE = 0.6

Changes = dict[Term, str]


class Corrector:
    """Finds the corrections of one query."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        self._lexicon = lookup.lexicon

    def corrections(self, terms: Sequence[Term], subject: Sequence[Term]) -> Changes:
        """Return the spelling to use for each term that needs one.

        `terms` are all the query's terms, which may be a mistyped title. `subject` is those that are left
        when words of asking and filters have been taken.
        """
        subject = [term for term in significant(subject) if term in terms]
        words = [term for term in subject if _is_correctable(term)]
        respelled = {term: name for term in words if (name := self._lexicon.respelled_name(term.text))}
        words = [term for term in words if term not in respelled]
        if not words:
            return respelled
        subject = corrected(subject, respelled)
        unknown = [term for term in words if self._is_unknown(term)]
        if len(unknown) > MAX_UNKNOWN_WORDS:
            return {}
        rare = [term for term in words if term not in unknown and self._is_rare(term)]
        suspects = [*unknown, *rare]
        is_typo_alone = any(not self._lexicon.has(term.text) for term in unknown)
        if not suspects and (len(subject) < 2 or self._finds(subject)):
            return respelled
        if suspects and not is_typo_alone and self._is_in_names(subject):
            return respelled
        # Words of asking may be part of a mistyped title, and then they tell which word was meant.
        everything = corrected(significant(terms), respelled)
        for context in dict.fromkeys((tuple(everything), tuple(subject))):
            if changes := self._into_names(context, suspects or words, are_real=not suspects):
                return respelled | changes
        return respelled | self._into_any_words(subject, unknown)

    def _is_unknown(self, term: Term) -> bool:
        """Return whether a word is neither in the catalogue nor in a dictionary, nor a form of what is."""
        word = term.text
        if self._lexicon.has(word) or morphology.is_word(word) or self._lexicon.is_name(word):
            return False
        # A typo may find a few things by its stem alone.
        return self._lookup.count(self._lookup.everywhere([term])) <= MAX_RARE_HITS

    def _is_rare(self, term: Term) -> bool:
        if morphology.is_word(term.text) or self._lexicon.is_name(term.text):
            return False
        return self._lookup.count(self._lookup.everywhere([term])) <= MAX_RARE_HITS

    def _finds(self, terms: Sequence[Term]) -> bool:
        return bool(self._lookup.count(self._lookup.everywhere(terms)))

    def _is_in_names(self, terms: Sequence[Term]) -> bool:
        parts = tuple(self._lookup.ranker.matching(term, TITLES_AND_AUTHORS) for term in terms)
        return bool(self._lookup.count(AllOf(parts)))

    def _guesses(self, term: Term, context: Sequence[Term]) -> list[str]:
        beside = [other.text for other in context if other != term]
        guesses = self._lexicon.corrections(term.text, beside)
        if not beside:
            guesses = [guess for guess in guesses if _is_close(term.text, guess)]
        return guesses[:GUESSES_PER_WORD]

    def _into_names(self, context: Sequence[Term], suspects: list[Term], *, are_real: bool) -> Changes:
        """Return corrections with which all the terms are in the title and the authors of one thing."""
        if are_real and len(context) > MAX_TITLE_WORDS:
            return {}
        lookup = self._lookup
        guesses = {term: self._guesses(term, context) for term in suspects}
        if are_real:
            guesses = {
                term: [each for each in found if _typos(term.text, each) == 1]
                for term, found in guesses.items()
            }
        if not any(guesses.values()):
            return {}

        def either(term: Term) -> AnyOf:
            spellings = [
                term,
                *(replace(term, words=(each,), literal=True) for each in guesses.get(term, ())),
            ]
            # An earlier guess scores more.
            return AnyOf(
                tuple(
                    lookup.ranker.matching(each, dict.fromkeys(TITLES_AND_AUTHORS, 4.0**-rank))
                    for rank, each in enumerate(spellings)
                )
            )

        kinds = of_kind(Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
        for entry in lookup.best(AllOf((*map(either, context), kinds)), MAX_TRIES):
            names = [*lookup.names([entry.number])[entry.number], *lookup.author_names([entry.number])]
            present = {word for name in names for word in name}
            changes = {
                term: guess
                for term, found in guesses.items()
                if not (lookup.is_among(term, names) if are_real else fold(term.text) in present)
                and (guess := next((each for each in found if fold(each) in present), None))
            }
            respelled = corrected(context, changes)
            if are_real:
                is_whole = any(len(name) > 1 and lookup.covers(respelled, name) for name in names)
                if len(changes) == 1 and is_whole:
                    return changes
            elif len(context) == 1:
                # Of a word alone, the commonest spelling is likelier than one in some title.
                return {term: guesses[term][0] for term in changes}
            elif len(changes) < len(context) or all(
                _is_close(term.text, used) for term, used in changes.items()
            ):
                return changes
        return {}

    def _into_any_words(self, subject: list[Term], unknown: list[Term]) -> Changes:
        """Return close corrections of unknown words, if the query then finds something or is a description."""
        if not unknown or self._finds(subject):
            return {}
        guesses = {term: found for term in unknown if (found := self._guesses(term, [term]))}
        if not guesses:
            return {}
        for choice in islice(product(*guesses.values()), MAX_TRIES):
            changes = dict(zip(guesses, choice, strict=True))
            if self._finds(corrected(subject, changes)):
                return changes
        if 1 - len(unknown) / len(subject) < MIN_KNOWN_SHARE:
            return {}
        return {term: found[0] for term, found in guesses.items() if _typos(term.text, found[0]) == 1}


def _is_correctable(term: Term) -> bool:
    word = term.text
    return is_plain(term) and word.isalpha() and len(word) >= MIN_LETTERS and not phrases.is_cue(word)


def _typos(typed: str, used: str) -> int:
    return OSA.distance(fold(typed), fold(used))


def _is_close(typed: str, used: str) -> bool:
    return _typos(typed, used) * LETTERS_PER_TYPO <= len(typed)


def corrected(terms: Sequence[Term], changes: Changes) -> list[Term]:
    """Return the terms with some of them respelled."""
    return [replace(term, words=(changes[term],)) if term in changes else term for term in terms]
