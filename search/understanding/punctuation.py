"""Tells the search syntax from the dashes and quotation marks of prose.

In a pasted post, a dash is mostly a bullet or an aside, and quotation marks hold half-remembered speech. Read
as syntax, either would rule out the very book that the post describes.
"""

import re
from collections.abc import Iterator

from search.language.query import MAX_WORDS, Query, Term
from search.language.words import STOP_WORDS
from search.understanding import phrases
from search.understanding.sentence import is_plain

# A query of fewer words is not prose, and its syntax always counts.
MIN_PROSE_WORDS = 12
# In prose, a longer quotation is speech.
MAX_PHRASE_WORDS = 6


def without_stray_syntax(query: Query, typed: str) -> list[Term]:
    """Return a query's terms, with plain words in place of those that only look excluded or quoted.

    `typed` is the text with its line breaks.
    """
    stray = {term for term in query.terms if _is_hyphenated(query, term)}
    length = sum(len(term.words) for term in query.terms)
    if length >= MIN_PROSE_WORDS:
        stray.update(_stray_dashes(query, typed, is_long=length > MAX_WORDS))
        stray.update(_stray_quotes(query, is_long=length > MAX_WORDS))
    return [
        each
        for term in query.terms
        for each in ([Term((word,), term.span) for word in term.words] if term in stray else [term])
    ]


def _is_hyphenated(query: Query, term: Term) -> bool:
    """Return whether the term ends a Finnish compound of several words, as in "Tatu ja Patu -kirjat"."""
    if not term.excluded or term.literal or query.terms.index(term) < 2:
        return False
    return phrases.is_listed(term.text, "hyphenated")


def _stray_dashes(query: Query, typed: str, *, is_long: bool) -> list[Term]:
    """Return the exclusions that are punctuation. Those that are quoted never are."""
    dashed = [term for term in query.terms if term.excluded and query.text[term.span[0] + 1].isalnum()]
    plain = [term.span[0] for term in query.terms if is_plain(term)]
    if not dashed or not plain:
        return []
    followed = [term for term in dashed if term.span[0] < plain[-1]]
    inner = [term for term in followed if term.span[0] > plain[0]]
    if re.search(r"[\r\n]\s*[-−]\w+[^\w\r\n]+(?<![-−])\w", typed):
        return dashed
    is_prose = (
        len(inner) > 1
        or (is_long and bool(inner))
        or any(
            term.text in STOP_WORDS or phrases.is_listed(term.text, "filler", "hedging") for term in followed
        )
    )
    # What a reader adds after a post is in lower case, unlike the last item of a list or a signature.
    capitalised = [term for term in dashed if query.text[term.span[0] + 1].isupper()]
    return [*followed, *capitalised] if is_prose else []


def _stray_quotes(query: Query, *, is_long: bool) -> Iterator[Term]:
    """Yield the quoted terms that are speech. In a long text, so are all but those before or after it."""
    plain = [term.span[0] for term in query.terms if is_plain(term)]
    for position, term in enumerate(query.terms):
        if not term.literal or term.excluded or not plain:
            continue
        start, end = term.span
        is_introduced = position > 0 and phrases.is_listed(query.terms[position - 1].text, "quoting")
        has_punctuation = bool(re.search(r"[.,!?…].$", query.text[start:end]))
        is_in_sentence = plain[0] < start < plain[-1] or bool(re.match(r"[.,!?…)]", query.text[end:]))
        is_in_sentence |= position > 0 and query.terms[position - 1].is_optional
        if (
            has_punctuation
            or is_introduced
            or len(term.words) > MAX_PHRASE_WORDS
            or (is_long and is_in_sentence)
        ):
            yield term
