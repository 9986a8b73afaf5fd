"""The query language: words, "quoted phrases", -exclusions and ISBNs. Any text is a query."""

import re
from dataclasses import dataclass

from graph.text.values import isbn13
from search.language.words import STOP_WORDS, words

MAX_LENGTH = 2000
# The most words that a hit is required to match.
MAX_WORDS = 30

_QUOTES = '"“”„«»'
_TOKEN = re.compile(
    rf"""(?P<minus>(?<!\S)[-−](?=\S))?
    (?: [{_QUOTES}] (?P<phrase>[^{_QUOTES}]*) [{_QUOTES}]
      | (?:urn:)? (?:isbn(?:-?1[03])?:?\s*)?
        (?P<isbn>(?:97[89][-‐‑–. ]?)? (?:[0-9][-‐‑–. ]?){{9}} [0-9x]) (?!\w)
      | (?P<plain>[^\s{_QUOTES}]+) )""",
    re.VERBOSE | re.IGNORECASE,
)


@dataclass(frozen=True)
class Term:
    """One part of a query: a word, or words that must stand together."""

    words: tuple[str, ...]
    # Where it stands in the query's text.
    span: tuple[int, int]
    # Whether it is quoted or an ISBN, so that no inflected form of it matches.
    literal: bool = False
    excluded: bool = False
    # Other words that may match in its place, such as "juvenile" for "kids". Each may be inflected too.
    alternatives: tuple[str, ...] = ()
    # Whether it counts although it is a stop word, as "books" does in "the one where books are burned".
    emphasised: bool = False

    @property
    def is_optional(self) -> bool:
        """Whether it is a stop word, which a hit need not match."""
        return self.text in STOP_WORDS and not (self.literal or self.emphasised)

    @property
    def text(self) -> str:
        """The term's words, joined by spaces."""
        return " ".join(self.words)


@dataclass(frozen=True)
class Query:
    """A parsed query: its tidied text, and its terms in the order typed."""

    text: str
    terms: tuple[Term, ...]
    # Whether the end was left out for being over the limits.
    cut: bool = False

    @property
    def wanted(self) -> list[Term]:
        """The terms that are not excluded."""
        return [term for term in self.terms if not term.excluded]

    @property
    def required(self) -> list[Term]:
        """The terms that a hit must match. Stop words are required only if there are no other words."""
        significant = [term for term in self.wanted if not term.is_optional]
        return significant or self.wanted


def parse(typed: str, max_words: int = MAX_WORDS) -> Query:
    """Parse what a reader typed. This never fails, but a query that is over the limits is cut."""
    shortened = typed[:MAX_LENGTH].replace("\u00ad", "")
    printable = "".join(char if char.isprintable() else " " for char in shortened)
    text = " ".join(printable.split())
    terms: list[Term] = []
    for token in _TOKEN.finditer(text):
        span, excluded = token.span(), bool(token["minus"])
        if token["isbn"] and (isbn := isbn13(token["isbn"]) or _mistyped_isbn(token["isbn"])):
            terms.append(Term((isbn,), span, literal=True, excluded=excluded))
        elif found := tuple(words(token["phrase"] or token["isbn"] or token["plain"] or "")):
            if token["phrase"] or excluded:
                literal = bool(token["phrase"]) or len(found) > 1
                terms.append(Term(found, span, literal, excluded))
            else:
                terms += [Term((word,), span) for word in found]
    within_limit = []
    words_left = max_words
    for term in terms:
        if words_left > 0:
            within_limit.append(Term(term.words[:words_left], term.span, term.literal, term.excluded))
        words_left -= len(term.words)
    return Query(text, tuple(within_limit), cut=words_left < 0 or len(typed) > MAX_LENGTH)


def _mistyped_isbn(text: str) -> str:
    """Return an ISBN with a wrong check digit as one word, since catalogues hold such ISBNs.

    Return "" if it has spaces, because it is then more likely a row of numbers.
    """
    return "" if " " in text else "".join(words(text))
