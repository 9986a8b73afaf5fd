"""Finds the original titles that records state wrongly, before any books are joined by them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from ingest.grouping.clusters import Doubt
from ingest.grouping.evidence import (
    are_companions,
    is_excerpt,
    is_poetry_from,
    is_rewording,
    usual_pages,
    wordings,
)
from ingest.grouping.mentions import Mention, Mode, by
from ingest.grouping.titles import ESTABLISHED, same_numbers

# Titles this alike, from 0 to 100, may be one book's old and new title.
MIN_RETITLED_LIKENESS = 65
# A book with this share of the original's pages, or of its volumes' pages, is all of it.
MIN_SHARE_OF_WHOLE = 0.8
# An original that more titles than this claim in one language is no original, and needs no closer look.
MAX_TITLES_OF_ONE_WORK = 40

_REASON = "one names the other's title as its original, but seems to be another book"

# The books that claim one original, by their language and their own title.
Claims = dict[tuple[str, str], list[Mention]]


def drop_false_originals(books: Sequence[Mention], doubts: list[Doubt]) -> list[Mention]:
    """Return the books, without the originals that turn out to name a trilogy, a cycle or a mere heading.

    Each book that loses its original is added to `doubts`, if there is a work that it may still be.
    """
    claimants = by((book for book in books if book.key != book.own), lambda book: book.original)
    if not claimants:
        return list(books)
    bearers = by(books, lambda book: book.own)
    dropped: set[str] = set()
    for original, same in claimants.items():
        claims: Claims = by(same, lambda book: (book.language, book.own))
        own_editions = bearers.get(original, [])
        false = sorted(_false_claims(original, claims, own_editions))
        dropped.update(book.id for title in false for book in claims[title])
        if own_editions:
            doubts += (Doubt(claims[title][0].id, own_editions[0].id, _REASON) for title in false)
        elif len(false) == 2:
            one, other = (claims[title][0].id for title in false)
            doubts.append(Doubt(one, other, "the same original title, but they seem to be different books"))
    return [_without_original(book) if book.id in dropped else book for book in books]


def _without_original(book: Mention) -> Mention:
    variants = tuple(key for key in book.variants if key != book.original)
    related = tuple(key for key in book.related if key != book.original)
    uniform = book.uniform and f"{book.uniform}|{book.own}"
    book = book.corrected(book.shown_original, "")
    return book._replace(original="", variants=variants, related=related, uniform=uniform)


def _false_claims(original: str, claims: Claims, own_editions: Sequence[Mention]) -> set[tuple[str, str]]:
    """Return the titles whose books are not the original that they name."""
    retitled = {
        title: books
        for title, books in claims.items()
        if not is_rewording(title[1], original, MIN_RETITLED_LIKENESS)
    }
    false = {title for title, books in claims.items() if is_poetry_from(books, own_editions)}
    false |= {title for title, books in retitled.items() if is_excerpt(books, own_editions)}
    home_languages = {book.language for book in own_editions if not book.is_translation}
    for language, titles in by(claims, lambda title: title[0]).items():
        untranslated = [
            title
            for title in titles
            if title in retitled and not any(book.is_translation for book in claims[title])
        ]
        if len(titles) > MAX_TITLES_OF_ONE_WORK:
            false.update(retitled.keys() & titles if own_editions else retitled)
        elif language in home_languages or not own_editions:
            # A book may get a second title in its own language, and a famous one a third.
            unlike = set(wordings((own for _, own in untranslated), MIN_RETITLED_LIKENESS).values())
            if len(unlike) >= (3 if own_editions or not language else 2):
                false.update(untranslated if own_editions else retitled)
        if len(titles) <= MAX_TITLES_OF_ONE_WORK:
            false.update(_volumes(original, {title: claims[title] for title in titles}, own_editions))
    return false


def _volumes(original: str, claims: Claims, own_editions: Sequence[Mention]) -> Iterator[tuple[str, str]]:
    """Yield those of one language's titles that came out beside another, as volumes of the original."""
    companions: dict[tuple[str, str], list[list[Mention]]] = {title: [] for title in claims}
    for one, other in combinations(claims, 2):
        if not is_rewording(one[1], other[1]) and are_companions(claims[one], claims[other]):
            companions[one].append(claims[other])
            companions[other].append(claims[one])
    for title, others in companions.items():
        books = claims[title]
        # A stray record does not unsettle a title that many give. Nor do its volumes unsettle the whole.
        is_established = len(books) >= ESTABLISHED * sum(map(len, others))
        volumes = sum(map(usual_pages, others)) if len(others) > 1 else 0
        is_whole = usual_pages(books) > MIN_SHARE_OF_WHOLE * (usual_pages(own_editions) or volumes) > 0
        if not (is_established or is_whole or title[1] in original):
            yield title


def correct_by_majority(books: Sequence[Mention]) -> Iterator[Mention]:
    """Yield the books, with a stray wrong original or form put right by other records of the same title."""
    for same in by(books, lambda book: (book.own, book.language)).values():
        if len(same) == 1:
            yield same[0]
            continue
        originals = Counter(book.original for book in same if book.original)
        modes = Counter(book.mode for book in same if book.mode)
        for book in same:
            if len(originals) > 1 and book.original:
                ((best, votes),) = originals.most_common(1)
                is_clear = votes >= 2 * (originals.total() - votes) and originals[book.original] < ESTABLISHED
                if is_clear and same_numbers(best, book.original):
                    book = book._replace(original=best)
            # 008 says "novel" by default in many systems, and never "drama".
            if book.mode == Mode.PROSE and modes.total() > ESTABLISHED * modes[Mode.PROSE]:
                book = book._replace(mode="")
            yield book
