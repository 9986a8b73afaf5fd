"""Chooses the one description that a work's page opens with, and where to fold a long one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from graph.rdf.terms import Text

# A longer description is folded, after a sentence that ends past `OPENING_LENGTH` characters.
MAX_UNFOLDED_LENGTH = 900
OPENING_LENGTH = 450
# Up to this length a description gains by saying more. A longer one is likely to tell the whole plot.
BEST_LENGTH = 1200

# The lower-case letters keep an initial, "Mr." or "St." from ending a sentence.
_SENTENCE_END = re.compile(r"""(?<=[a-zåäö]{3})[.!?…]["”’»]?\s+(?=[^a-zåäö])|\n""")


@dataclass(frozen=True)
class FoldedText:
    """A text in two parts, each of which is empty or has one element."""

    opening: tuple[Text, ...]
    rest: tuple[Text, ...] = ()


def best_first(descriptions: Sequence[Text]) -> list[Text]:
    """Sort descriptions of one language, so that the first is the one to show."""
    return sorted(
        descriptions, key=lambda text: max(BEST_LENGTH / len(text.text), len(text.text) / BEST_LENGTH)
    )


def fold(description: Text) -> FoldedText:
    """Split a long description at the end of a sentence."""
    text = description.text
    if len(text) > MAX_UNFOLDED_LENGTH and (
        end := _SENTENCE_END.search(text, OPENING_LENGTH, MAX_UNFOLDED_LENGTH)
    ):
        opening, rest = text[: end.end()], text[end.end() :]
        return FoldedText((Text(opening, description.language),), (Text(rest, description.language),))
    return FoldedText((description,))
