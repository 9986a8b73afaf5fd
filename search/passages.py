"""Picks the part of a text that shows why it matched, and marks the matching words in it."""

import re
from collections.abc import Callable, Sequence
from itertools import islice, pairwise

from search.language.words import WORD, words

# How many characters a passage shows on each side of an exact match.
CONTEXT_CHARACTERS = 70
# The longest passage that is shown for a best match.
MAX_SENTENCE = 200
# Only so much of a text is looked through for its best sentence.
MAX_TEXT = 6000
# A word that counts for less than this share of the weightiest one in its sentence is not marked.
MIN_MARKED_SHARE = 0.25

# Pieces of text that make up a passage. Every second one is a match, starting with the second.
Passage = tuple[str, ...]
Span = tuple[int, int]

_SENTENCE_END = re.compile(r"(?<=[^\sA-ZÅÄÖ][.!?…])(?<!Mr\.)(?<!Mrs\.)(?<!Dr\.)(?<!St\.)\s+|\n+")


def around_words(text: str, ranges: Sequence[Span]) -> list[Passage]:
    """Return some ranges of words as matches, with a little of the text on each side.

    The ranges are in order. Those whose surroundings would overlap share a passage.
    """
    last = ranges[-1][1]
    spans = [found.span() for found in islice(WORD.finditer(text), last)]
    if last > len(spans):
        return [("", text[: 2 * CONTEXT_CHARACTERS], "")]
    groups: list[list[Span]] = []
    for first, stop in ranges:
        start, end = spans[first][0], spans[stop - 1][1]
        if not groups or start - groups[-1][-1][1] > 2 * CONTEXT_CHARACTERS:
            groups.append([])
        groups[-1].append((start, end))
    return [
        _excerpt(text, group, group[0][0] - CONTEXT_CHARACTERS, group[-1][1] + CONTEXT_CHARACTERS)
        for group in groups
    ]


def whole(text: str, ranges: Sequence[Span]) -> Passage:
    """Return all of a short text, such as a title, with some ranges of its words marked."""
    positions = {position for first, stop in ranges for position in range(first, stop)}
    matches = [found.span() for position, found in enumerate(WORD.finditer(text)) if position in positions]
    return _excerpt(text, _joined(text, matches), 0, len(text))


def sentences(text: str) -> list[str]:
    """Return the sentences at the start of a text."""
    return [sentence.strip() for sentence in _SENTENCE_END.split(text[:MAX_TEXT]) if sentence.strip()]


def marked(sentence: str, weight: Callable[[str], float]) -> Passage:
    """Return a sentence with its weighty words marked. Of a long one, return the weightiest stretch."""
    weights = {found.span(): sum(map(weight, words(found[0]))) for found in WORD.finditer(sentence)}
    least = MIN_MARKED_SHARE * max(weights.values(), default=0)
    matches = [span for span, each in weights.items() if each and each >= least]

    def weight_from(start: int) -> float:
        return sum(weights[span] for span in matches if start <= span[0] and span[1] <= start + MAX_SENTENCE)

    last_start = max(len(sentence) - MAX_SENTENCE, 0)
    starts = (min(max(start - CONTEXT_CHARACTERS // 2, 0), last_start) for start, _ in matches)
    start = max([0, *starts], key=weight_from)
    shown = [span for span in matches if start <= span[0] and span[1] <= start + MAX_SENTENCE]
    return _excerpt(sentence, _joined(sentence, shown), start, start + MAX_SENTENCE)


def _joined(text: str, matches: Sequence[Span]) -> list[Span]:
    """Join the matches that only a space or a hyphen stands between."""
    joined: list[Span] = []
    for start, end in matches:
        if joined and text[joined[-1][1] : start] in (" ", "-"):
            start = joined.pop()[0]
        joined.append((start, end))
    return joined


def _excerpt(text: str, matches: Sequence[Span], start: int, end: int) -> Passage:
    """Return the text from `start` to `end`, split at the matches. An ellipsis replaces a broken word."""
    edges = [max(start, 0), *(edge for span in matches for edge in span), end]
    pieces = [text[left:right] for left, right in pairwise(edges)]
    if start > 0:
        pieces[0] = "… " + pieces[0].partition(" ")[2]
    if end < len(text):
        pieces[-1] = (pieces[-1].rpartition(" ")[0] or pieces[-1]) + " …"
    return tuple(pieces)
