"""Decides when a word is searched for in another spelling. The lexicon offers the spellings.

The better a word is known, the more evidence its correction needs:

- An unknown word is corrected if the query then finds something.
- A word that few things have is corrected if the query is then all in one thing's title and authors.
- A common word is corrected only if the query finds next to nothing, and then has a whole title or name.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, product

from rapidfuzz.distance import OSA

from search import whole_names
from search.expressions import AllOf, AnyOf, Terms
from search.language import morphology
from search.language.query import Term
from search.language.words import fold, whole_keys
from search.understanding.lookup import NAMED, TITLES_AND_AUTHORS, Lookup, Name
from search.understanding.sentence import is_plain, significant

MIN_LETTERS = 3
GUESSES_PER_WORD = 4
MAX_TRIES = 6
MAX_UNKNOWN_WORDS = 3
# A query with more words that count is a description, and not a mistyped title.
MAX_TITLE_WORDS = 6
# A title of fewer words is too often one letter away from a query that means something else.
MIN_TITLE_WORDS = 3
# What no more things match may be a typo all the same: the catalogue has its own, and a stem matches loosely.
MAX_RARE_HITS = 3
# With nothing beside it to confirm a guess, a word needs this many letters for each typo in it.
LETTERS_PER_TYPO = 4.5
# In a description, a shorter word is one typo away from too many others.
MIN_UNCONFIRMED_LETTERS = 7
# A description is corrected only if this share of its words is known. Otherwise it may be nonsense.
MIN_KNOWN_SHARE = 0.6

# The spelling to use for each term that needs another.
Changes = dict[Term, str]


def find_corrections(lookup: Lookup, terms: Sequence[Term], subject: Sequence[Term]) -> Changes:
    """Return the corrections of a query.

    `terms` are all its terms, which may be a mistyped title. `subject` is those that are left when words of
    asking and filters have been taken.
    """
    subject = [term for term in significant(subject) if term in terms]
    words = filter(_is_correctable, subject)
    names = {term: name for term in words if (name := lookup.lexicon.respelled_name(term.text))}
    if names and _is_in_names(lookup, subject):
        return {}
    wanted = [term for term in corrected(terms, names) if not term.excluded]
    return _Corrector(lookup, wanted, corrected(subject, names)).changes() | names


def corrected(terms: Sequence[Term], changes: Changes) -> list[Term]:
    """Return the terms with some of them respelled."""
    return [replace(term, words=(changes[term],)) if term in changes else term for term in terms]


class _Corrector:
    """Tries the kinds of evidence for one query's typos, the strongest first."""

    def __init__(self, lookup: Lookup, terms: list[Term], subject: list[Term]) -> None:
        self._lookup = lookup
        self._terms = terms
        self._subject = subject
        self._words = list(filter(_is_correctable, subject))
        if len(subject) > MAX_TITLE_WORDS:
            self._words = list(filter(self._is_unknown, self._words))
        self._known_guesses: dict[Term, list[str]] = {}
        self._rare: list[Term] = []

    def changes(self) -> Changes:
        """Return the corrections for which there is evidence."""
        if not self._words:
            return {}
        hits = self._hits(self._subject)
        if hits > MAX_RARE_HITS or (hits and _is_in_names(self._lookup, self._subject)):
            return {}
        self._rare = [term for term in self._words if self._hits([term]) <= MAX_RARE_HITS]
        unknown = list(filter(self._is_unknown, self._rare))
        if len(unknown) > MAX_UNKNOWN_WORDS:
            return {}
        changes = {}
        if len(self._subject) <= MAX_TITLE_WORDS:
            changes = self._into_title() or self._into_names(self._rare)
            if not (changes or hits):
                changes = self._into_names(self._words)
        # An unknown word alone is corrected even if its stem finds something.
        return changes or ({} if hits and len(self._subject) > 1 else self._into_any_words(unknown))

    def _hits(self, terms: Sequence[Term]) -> int:
        return self._lookup.count(self._lookup.everywhere(terms))

    def _is_unknown(self, term: Term) -> bool:
        lexicon = self._lookup.lexicon
        return not (lexicon.has(term.text) or morphology.is_word(term.text) or lexicon.is_name(term.text))

    def _guesses(self, term: Term) -> list[str]:
        """Return a word's other spellings, the likeliest first. A real or common word has one typo."""
        if term not in self._known_guesses:
            beside = [other.text for other in significant(self._terms) if other != term]
            is_word = morphology.is_word(term.text)
            max_typos = 1 if is_word or term not in self._rare else 2
            found = self._lookup.lexicon.corrections(term.text, beside, max_typos)
            if is_word:
                found = [guess for guess in found if _typos(term.text, guess) == 1]
            self._known_guesses[term] = found[:GUESSES_PER_WORD]
        return self._known_guesses[term]

    def _into_title(self) -> Changes:
        """Return the one correction that makes a title of the whole query, words of asking and all."""
        if len(self._terms) < MIN_TITLE_WORDS:
            return {}
        options = [{term: guess} for term in self._words for guess in self._guesses(term)]
        keys = [whole_keys([term.text for term in corrected(self._terms, each)]).folded for each in options]

        def is_title(*wanted: str) -> bool:
            return bool(self._lookup.count(AllOf((Terms(whole_names.FIELD, wanted), NAMED))))

        if not is_title(*keys):
            return {}
        return next(changes for changes, key in zip(options, keys, strict=True) if is_title(key))

    def _into_names(self, suspects: list[Term]) -> Changes:
        """Return corrections with which all the words are in the title and the authors of one thing."""
        lookup = self._lookup
        if len(self._subject) < 2 or not any(map(self._guesses, suspects)):
            return {}

        def any_spelling(term: Term) -> AnyOf:
            guesses = self._guesses(term) if term in suspects else ()
            spellings = [term, *(Term((guess,), term.span, literal=True) for guess in guesses)]
            # An earlier guess scores more.
            scores = (dict.fromkeys(TITLES_AND_AUTHORS, 4.0**-rank) for rank in range(len(spellings)))
            return AnyOf(tuple(map(lookup.ranker.matching, spellings, scores)))

        for entry in lookup.best(AllOf((*map(any_spelling, self._subject), NAMED)), MAX_TRIES):
            names = [*lookup.names([entry.number])[entry.number], *lookup.author_names([entry.number])]
            present = {word for name in names for word in name}
            changes = {
                term: guess
                for term in suspects
                if fold(term.text) not in present
                and (self._is_unknown(term) or not lookup.is_among(term, names))
                for guess in reversed(self._guesses(term))
                if fold(guess) in present
            }
            if changes and self._is_convincing(changes, names):
                return changes
        return {}

    def _is_convincing(self, changes: Changes, names: list[Name]) -> bool:
        """Return whether the names of a thing are evidence enough for some corrections."""
        respelled = corrected(self._subject, changes)
        has_whole_name = any(len(name) > 1 and self._lookup.covers(respelled, name) for name in names)
        are_close = all(_is_close(term.text, guess) for term, guess in changes.items())
        real = [term for term in changes if term not in self._rare or morphology.is_word(term.text)]
        if not real:
            return has_whole_name or are_close or len(changes) < len(self._subject)
        return len(real) == 1 and (has_whole_name or (real[0] in self._rare and are_close))

    def _into_any_words(self, unknown: list[Term]) -> Changes:
        """Return close corrections of unknown words, if the query then has hits or is a description."""
        has_context = len(unknown) < len(self._subject)

        def likely(term: Term) -> list[str]:
            # A foreign name is spelled in many ways, but then the other words must confirm it.
            found = (
                guess
                for guess in self._guesses(term)
                if _is_close(term.text, guess) or (has_context and self._lookup.lexicon.is_name(guess))
            )
            return sorted(found, key=lambda guess: _typos(term.text, guess))

        guesses = {term: found for term in unknown if (found := likely(term))}
        if not guesses:
            return {}
        for choice in islice(product(*guesses.values()), MAX_TRIES):
            changes = dict(zip(guesses, choice, strict=True))
            if self._hits(corrected(self._subject, changes)):
                return changes
        if 1 - len(unknown) / len(self._subject) < MIN_KNOWN_SHARE:
            return {}
        # An unknown word in a description is often a name, which must not become another.
        return {
            term: guess
            for term, (guess, *_others) in guesses.items()
            if len(term.text) >= MIN_UNCONFIRMED_LETTERS
            and _typos(term.text, guess) == 1
            and morphology.is_word(guess)
        }


def _is_in_names(lookup: Lookup, terms: Sequence[Term]) -> bool:
    """Return whether all the terms are in the title and the authors of one thing."""
    return bool(
        lookup.count(AllOf(tuple(lookup.ranker.matching(term, TITLES_AND_AUTHORS) for term in terms)))
    )


def _is_correctable(term: Term) -> bool:
    word = term.text
    return is_plain(term) and word.isalpha() and len(word) >= MIN_LETTERS


def _typos(typed: str, used: str) -> int:
    return OSA.distance(fold(typed), fold(used))


def _is_close(typed: str, used: str) -> bool:
    return _typos(typed, used) * LETTERS_PER_TYPO <= len(typed)
