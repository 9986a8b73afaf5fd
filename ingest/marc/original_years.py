"""The year in which a book's work was first published, as far as one record tells it."""

import re
from collections.abc import Iterator

from ingest.marc.book import Book
from ingest.marc.editions import YEAR
from ingest.marc.word_lists import any_of

MIN_AUTHOR_AGE = 10
# A year later than this after the author's death is nearly always that of a new edition.
MAX_YEARS_POSTHUMOUS = 5

_FIRST_PUBLICATION = re.compile(rf"\b{any_of('first_publication_markers')}", re.IGNORECASE)
_FIRST_PRINTING = re.compile(rf"\b{any_of('first_printing_markers')}", re.IGNORECASE)
_LATER_VERSION = re.compile(rf"\b{any_of('later_version_markers')}(?!\w)", re.IGNORECASE)
_COPYRIGHT = re.compile(rf"(?:©|\bc|\bcop\.|\bcopyright) ?({YEAR.pattern})", re.IGNORECASE)
# A year after a word and a space may belong to a title, unless the sentence ends there.
_YEAR_IN_NOTE = re.compile(rf"(?<![-\d])({YEAR.pattern})(?! [^\W\d]+ ?[.:])")
_SENTENCE_START = re.compile(r"(?<=\d{4})[.;,] ")


def read_original_year(book: Book, *, is_first_edition: bool) -> int | None:
    """Return the earliest year that the record gives to the work, among those that fit its author's life."""
    years = [*_stated(book), *([book.year] if is_first_edition and book.year else [])]
    return min((year for year in years if _is_possible(year, book)), default=None)


def _stated(book: Book) -> Iterator[int]:
    fields = book.fields
    coded = [*fields.all("046", "k"), *fields.all("240", "f")[: not book.is_translation]]
    yield from (int(found[0]) for text in coded if (found := YEAR.match(text)) and found[0] != str(book.year))
    yield from (int(found[0]) for text in fields.all("765", "d") if (found := YEAR.search(text)))
    notes = [" ".join(field.all("p", "a", "t", "c", "n")) for field in fields("500", "503", "534")]
    for note in notes:
        if YEAR.search(note):
            yield from _noted(note[:400], is_translation=book.is_translation)
    # A translation's earlier printing and its copyright are the translation's own.
    if not book.is_translation:
        if fields.fixed[6] in "rt" and YEAR.fullmatch(fields.fixed[11:15]):
            yield from _copyright_year(int(fields.fixed[11:15]), book)
        for text in (*fields.all("260", "c"), *fields.all("264", "c")):
            if found := _COPYRIGHT.search(text):
                yield from _copyright_year(int(found[1]), book)


def _copyright_year(year: int, book: Book) -> Iterator[int]:
    """Yield the year, unless it is only that of a new edition or of a new recording."""
    if year != book.year or not (book.fields("250", "534") or book.fields.leader[6] == "i"):
        yield year


def _noted(note: str, *, is_translation: bool) -> Iterator[int]:
    for sentence in _SENTENCE_START.split(note):
        marker = _FIRST_PUBLICATION.search(sentence) or (
            not is_translation and _FIRST_PRINTING.search(sentence)
        )
        if marker and not _LATER_VERSION.search(sentence, 0, marker.end() + 16):
            yield from map(int, _YEAR_IN_NOTE.findall(sentence, marker.end())[-1:])


def _is_possible(year: int, book: Book) -> bool:
    born, died = (book.author.born, book.author.died) if book.author else ("", "")
    return not (
        (book.year and year > book.year)
        or (born and year < int(born) + MIN_AUTHOR_AGE)
        or (died and year > int(died) + MAX_YEARS_POSTHUMOUS)
    )
