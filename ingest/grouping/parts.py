"""The volumes of a cycle that have names of their own, and so are the same works as the books of that name.

"The king's country. 1, The glass road" is "The glass road".
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ingest.grouping.clusters import Clusters
from ingest.grouping.mentions import Mention, by

# A shorter name, such as "Winter", may well be that of a part in two cycles.
MIN_DISTINCTIVE_LENGTH = 12
MAX_SETS = 100


class _Volume(NamedTuple):
    """One record's way of naming a volume. `key` is that of the whole title."""

    whole: str
    number: str
    name: str
    language: str
    key: str


def name_parts(books: Sequence[Mention]) -> list[Mention]:
    """Return one author's books, with one key for all the ways in which their records name a volume."""
    books = _with_subtitles_as_parts(books)
    if not any(book.part or book.original_part for book in books):
        return books
    books = list(_with_originals_of_parts(_without_series_numbers(books)))
    volumes = [volume for book in books for volume in _volumes(book)]
    plain = {book.own for book in books if not book.part}
    plain |= {book.original for book in books if not book.original_whole}
    keys: dict[str, str] = {}
    for name, same in by(volumes, lambda volume: volume.name).items():
        if _is_distinctive(name, same):
            for in_whole in by(same, lambda volume: volume.whole).values():
                spellings = {volume.key for volume in in_whole}
                if name in plain:
                    keys.update(dict.fromkeys(spellings, name))
                # With no book of that name, only a missing number is overlooked.
                elif len(spellings) == len({volume.number for volume in in_whole}):
                    keys.update(dict.fromkeys(spellings, min(spellings)))
    # A uniform title may give only the number of a volume that other records name.
    numbered = by((volume for volume in volumes if volume.number), lambda each: each.whole + each.number)
    unnamed = {
        key: found.pop()
        for key, same in numbered.items()
        if len(found := {keys.get(volume.key, volume.key) for volume in same}) == 1
    }
    return [_rekeyed(book, keys, unnamed) for book in books]


def _rekeyed(book: Mention, keys: dict[str, str], unnamed: dict[str, str]) -> Mention:
    # Editions divide a cycle in different ways, so "Volume 1" is no more than that.
    is_named = book.part or not book.number
    original = unnamed.get(book.original, book.original) if is_named else book.original
    own = keys.get(book.own, book.own) if book.part else book.own
    return book._replace(own=own, original=keys.get(original, original))


def _volumes(book: Mention) -> Iterator[_Volume]:
    if book.part:
        yield _Volume(book.whole, book.number, book.part, book.language, book.own)
    if book.original_part:
        yield _Volume(book.original_whole, book.original_number, book.original_part, "", book.original)


def _is_distinctive(name: str, volumes: Sequence[_Volume]) -> bool:
    """Whether a name belongs to one volume only, unlike "Notes" or "Winter"."""
    for same in by(volumes, lambda volume: volume.language).values():
        if len({volume.number for volume in same} - {""}) > 1:
            return False
        if len({volume.whole for volume in same}) > 1 and len(name) < MIN_DISTINCTIVE_LENGTH:
            return False
    return True


def _with_subtitles_as_parts(books: Sequence[Mention]) -> list[Mention]:
    """Read "Cycle : Volume" as a part, if the subtitles of that title are the titles of other books."""
    titles = {book.own for book in books}
    candidates = {(book.own, book.subtitle) for book in books if book.subtitle in titles and not book.part}
    if not candidates:
        return list(books)
    parts = candidates & {(book.whole, book.part) for book in books}
    for same in by(candidates, lambda candidate: candidate[0]).values():
        if len(same) > 1:
            parts.update(same)
    return [
        book._replace(
            own=book.own + book.subtitle,
            original="" if book.original == book.own else book.original,
            whole=book.own,
            part=book.subtitle,
        )
        if (book.own, book.subtitle) in parts and not book.part
        else book
        for book in books
    ]


def _without_series_numbers(books: Sequence[Mention]) -> list[Mention]:
    """Read "Name : the cycle, part 2" as "Name", if other titles have the same subtitle and other numbers."""
    subtitled = (book for book in books if book.part and book.subtitle.startswith(book.part))
    cycles = set()
    for subtitle, same in by(subtitled, lambda book: book.part).items():
        titles, numbers = zip(*{(book.whole, book.number) for book in same}, strict=True)
        if 1 < len(titles) == len(set(titles)) == len(set(numbers)):
            cycles.add(subtitle)
    return [
        book._replace(own=book.whole, whole="", number="", part="") if book.part in cycles else book
        for book in books
    ]


def _with_originals_of_parts(books: Sequence[Mention]) -> Iterator[Mention]:
    """Yield the books. Where a named volume gives one plain original title, settle whose title that is.

    It is taken for the whole cycle's, unless other records show it to be the volume's.
    """
    names = {name for book in books for name in (book.part, book.original_part)}
    translations = {(book.own, book.original) for book in books if not book.part}
    cycles = {book.whole for book in books} | {book.original_whole for book in books if book.original_part}
    stated: dict[tuple[str, str], dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for book in books:
        if book.part and book.original_whole and not book.original_part:
            stated[book.whole, book.language][book.original_whole].add(book.part)
    for book in books:
        original, in_cycle = book.original_whole, stated.get((book.whole, book.language), {})
        is_unshared = not book.original_part and in_cycle.get(original) == {book.part}
        if is_unshared and original not in cycles and (book.whole, original) not in translations:
            has_other_volumes = any(book.part not in parts for parts in in_cycle.values())
            if original in names or (book.part, original) in translations or has_other_volumes:
                book = book.corrected(book.shown_original, book.title)
                book = book._replace(original=original, original_whole="")
        yield book


def join_by_number(books: Sequence[Mention], clusters: Clusters) -> None:
    """Join the volumes that name no original to those with the same number in another edition of the cycle.

    Two sets are editions of one cycle if they have equally many volumes, and share a title or a volume.
    """
    volumes = (book for book in books if book.part and book.number.isdecimal())
    sets = [by(same, lambda book: int(book.number)) for same in by(volumes, _set_of).values()]
    for one, other in combinations(sets[:MAX_SETS], 2):
        pairs = [(one[number][0], other[number][0]) for number in sorted(one.keys() & other.keys())]
        if len(pairs) < 2 or max(one) != max(other):
            continue
        if not any(a.whole == b.whole or clusters.of(a) is clusters.of(b) for a, b in pairs):
            continue
        for a, b in pairs:
            if not all(clusters.of(book).is_stated for book in (a, b)):
                clusters.join(a, b)


def _set_of(book: Mention) -> tuple[str, str, str]:
    return book.whole, book.language, book.publisher
