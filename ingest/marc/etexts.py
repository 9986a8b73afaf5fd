"""What grouping can use in the record of a bare e-text, which names no original and no printed edition."""

import re

from ingest.grouping.mentions import Mention
from ingest.marc.book import Book
from ingest.marc.fields import Fields
from ingest.marc.text import fold, title_key
from ingest.marc.titles import Title
from ingest.marc.volumes import is_designation
from ingest.marc.word_lists import any_of

MIN_NAME_LENGTH = 4
MAX_HEADINGS = 30

_WORD = re.compile(r"[^\W\d_]+")
_IN_PARENTHESES = re.compile(r"\(([^()]{4,150})\)")
_HERO_OPENING = re.compile(rf"(?:the )?{any_of('hero_openings')} (.+)", re.IGNORECASE)
_SELECTION = re.compile(rf";|\b{any_of('selection_words')}\b", re.IGNORECASE)
_NO_NAME = re.compile(any_of("common_title_words"), re.IGNORECASE)
# Such a heading tells of the book's language or literature, and is the same for most of an author's books.
_LITERATURE = re.compile(any_of("literature_headings"), re.IGNORECASE)


def with_etext_evidence(book: Book, mentions: list[Mention]) -> list[Mention]:
    """Return a record's mentions, with more evidence in the book's own if it is a bare e-text."""
    own, *pieces = mentions
    links = book.fields("856")
    names_printing = own.year or own.publisher or own.isbns
    if len(links) != 1 or "digital" not in own.carrier or names_printing or own.original:
        return mentions
    own = own._replace(is_etext=True)
    # The names and the subjects of a selection are those of only some of its pieces.
    if not (book.title.is_collective or _SELECTION.search(book.title.main)):
        own = own._replace(
            names=_names(book.title.main),
            headings=_headings(book.fields),
            inner_titles=_inner_titles(book.title),
        )
    designation = links[0].get("3")
    if is_designation(designation):
        whole = Title(book.title.main)
        if book.title.parts:
            own = own._replace(designation=designation, shown_whole=whole.text, whole_key=whole.key)
        if not own.author:
            own = own._replace(ties=(*own.ties, f"{own.medium}|{whole.key}|{own.language}|volumes"))
    return [own, *pieces]


def _names(title: str) -> tuple[str, ...]:
    """Return the words with a capital. Those that a title in another language has too are mostly names."""
    words = (word for word in _WORD.findall(title) if word[0].isupper() and not _NO_NAME.fullmatch(word))
    return tuple(sorted({title_key(word) for word in words if len(word) >= MIN_NAME_LENGTH}))


def _headings(fields: Fields) -> tuple[str, ...]:
    """Return the keys of the subject headings, which are the same for adults' and children's editions."""
    headings = (" ".join(field.all("a", "x", "y", "z")) for field in fields("600", "650", "651"))
    return tuple(sorted({fold(text) for text in headings if not _LITERATURE.search(text)})[:MAX_HEADINGS])


def _inner_titles(title: Title) -> tuple[str, ...]:
    """Return the keys of the titles in parentheses, and of the hero's name in "The Adventures of ..."."""
    texts = _IN_PARENTHESES.findall(title.main)
    if found := _IN_PARENTHESES.fullmatch(title.subtitle) or _HERO_OPENING.fullmatch(title.main):
        texts.append(found[1])
    return tuple(sorted({title_key(text) for text in texts}))
