"""The query language: words, "quoted phrases", -exclusions and ISBNs. Any text is a query."""

import re
from dataclasses import dataclass

from graph.text.values import isbn13
from search.language.words import STOP_WORDS, words

MAX_LENGTH = 500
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
    """A word, or words that must stand together."""

    words: tuple[str, ...]
    # Where it stands in the query's text.
    span: tuple[int, int]
    # Quoted, or an ISBN: no other form of it will do.
    literal: bool = False
    excluded: bool = False

    @property
    def text(self) -> str:
        return " ".join(self.words)


@dataclass(frozen=True)
class Query:
    text: str
    terms: tuple[Term, ...]
    # Whether the end was left out for being over the limits.
    cut: bool = False

    @property
    def wanted(self) -> list[Term]:
        return [term for term in self.terms if not term.excluded]

    @property
    def required(self) -> list[Term]:
        """Little words count only if there are no others."""
        telling = [term for term in self.wanted if term.literal or term.text not in STOP_WORDS]
        return telling or self.wanted

    def replacing(self, changes: dict[Term, str]) -> str:
        """The query's text with some terms reworded, or left out for ""."""
        spans: dict[tuple[int, int], list[Term]] = {}
        for term in self.terms:
            spans.setdefault(term.span, []).append(term)
        pieces = (
            " ".join(changes.get(term, term.text) for term in terms)
            if any(term in changes for term in terms)
            else self.text[start:end]
            for (start, end), terms in spans.items()
        )
        return " ".join(" ".join(pieces).split())


def parse(typed: str) -> Query:
    text = " ".join(
        "".join(
            char if char.isprintable() else " " for char in typed[:MAX_LENGTH].replace("\u00ad", "")
        ).split()
    )
    terms: list[Term] = []
    for token in _TOKEN.finditer(text):
        span, excluded = token.span(), bool(token["minus"])
        if token["isbn"] and (isbn := isbn13(token["isbn"]) or _mistyped_isbn(token["isbn"])):
            terms.append(Term((isbn,), span, True, excluded))
        elif found := tuple(words(token["phrase"] or token["isbn"] or token["plain"] or "")):
            if token["phrase"] or excluded:
                terms.append(Term(found, span, bool(token["phrase"]) or len(found) > 1, excluded))
            else:
                terms += [Term((word,), span) for word in found]
    kept, room = [], MAX_WORDS
    for term in terms:
        if room > 0:
            kept.append(Term(term.words[:room], term.span, term.literal, term.excluded))
        room -= len(term.words)
    return Query(text, tuple(kept), cut=room < 0 or len(typed) > MAX_LENGTH)


def _mistyped_isbn(text: str) -> str:
    """Catalogues hold ISBNs with wrong check digits. With spaces, it is more likely a row of numbers."""
    return "" if " " in text else "".join(words(text))
