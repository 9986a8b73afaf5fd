"""What older records put around the title proper in 245 $a, where newer ones have other subfields."""

import re
from typing import NamedTuple

from ingest.marc.text import bare
from ingest.marc.word_lists import any_of

_GENRE = rf"{any_of('genre_phrases')}(?=$|[.,;]| (?:in|en|i|by|av|von) )"
_TAIL_START = re.compile(
    r"(?<=[\w!?'’]{3})(?:"
    r", (?=etc\b)"
    # A number in brackets may be all that tells two books apart.
    r"|\. (?=[(\[][^\d)\]]*(?:[)\]]|$))"
    rf"|(?:[.,;]| ?\.\.\.) (?={_GENRE}|{any_of('edition_statements')}(?!\w))"
    r")",
    re.IGNORECASE,
)
_STARTS_WITH_GENRE = re.compile(rf"{_GENRE}[^.]*", re.IGNORECASE)
_LEADING_ORIGINAL = re.compile(r"\[([^\[\]]{3,200})\.\] (?=\w)")


class TitleStatement(NamedTuple):
    """The text of 245 $a in its parts: "[Original.] Title. A genre. Translated by ..."."""

    original: str
    title: str
    genre: str
    tail: str


def is_genre(text: str) -> bool:
    """Return whether a text begins by naming a genre, as "A novel" does."""
    return bool(_STARTS_WITH_GENRE.match(text))


def split_title_statement(text: str) -> TitleStatement:
    """Part the title proper from an original title before it, and from the statements after it."""
    original = ""
    if found := _LEADING_ORIGINAL.match(text):
        original, text = found[1], text[found.end() :]
    if not (found := _TAIL_START.search(text)):
        return TitleStatement(original, text, "", "")
    title, tail = text[: found.start()], text[found.end() :]
    if genre := _STARTS_WITH_GENRE.match(tail):
        return TitleStatement(original, title, bare(genre[0]), tail[genre.end() :])
    return TitleStatement(original, title, "", tail)
