"""An edition's format: print, large print, braille, audiobook or e-book, and whether it is easy to read."""

import re
from functools import lru_cache

from graph import vocabulary as v
from ingest.marc.fields import Fields
from ingest.marc.text import bare
from ingest.marc.word_lists import any_of

_WORDS = {
    edition_format: re.compile(rf"\b{any_of(name)}\b", re.IGNORECASE)
    for edition_format, name in (
        (v.BRAILLE, "braille_words"),
        (v.AUDIOBOOK, "audiobook_words"),
        (v.E_BOOK, "e_book_words"),
        (v.LARGE_PRINT, "large_print_words"),
        (v.EASY_TO_READ, "easy_to_read_words"),
    )
}
_NUMBER = re.compile(r"\d+")
_DESCRIBING_SUBFIELDS = {"245": "h", "250": "a", "300": "ab", "336": "a", "338": "a", "340": "n", "385": "a"}
# 008/23, and the first two places of 007.
_FORM_CODES = {"d": v.LARGE_PRINT, "f": v.BRAILLE, **dict.fromkeys("oqs", v.E_BOOK)}
_PHYSICAL_CODES = {"tb": v.LARGE_PRINT, "tc": v.BRAILLE, "fb": v.BRAILLE}


def read_formats(fields: Fields) -> list[str]:
    """Return the formats of a text's edition: its carrier if the record tells it, then "easy to read"."""
    texts = [text for tag, codes in _DESCRIBING_SUBFIELDS.items() for text in fields.all(tag, *codes)]
    # Without their numbers, most extents are alike, and are found in the cache.
    signs = {found for text in texts for found in _mentioned(_NUMBER.sub("", text[:200]))}
    # In 650 such a heading may be the topic, but libraries have long put "Large type books" there.
    topics = {_heading_format(text) for text in fields.all("650", "a")} & {v.LARGE_PRINT, v.EASY_TO_READ}
    signs.update(topics, map(_heading_format, fields.all("655", "a")))
    is_easy = v.EASY_TO_READ in signs or v.EASY_TO_READ in _mentioned(fields.get("245", "b")[:200])
    carrier = _carrier(fields, signs)
    return [*filter(None, [carrier]), *([v.EASY_TO_READ] if is_easy else [])]


def names_format(heading: str) -> bool:
    """Return whether a heading only names a format, as "Large type books" does."""
    return bool(_heading_format(heading))


@lru_cache(maxsize=1 << 15)
def _heading_format(heading: str) -> str:
    text = bare(heading)
    return next((found for found, pattern in _WORDS.items() if pattern.fullmatch(text)), "")


@lru_cache(maxsize=1 << 12)
def _mentioned(text: str) -> tuple[str, ...]:
    return tuple(found for found, pattern in _WORDS.items() if pattern.search(text))


def _carrier(fields: Fields, signs: set[str]) -> str:
    physical, content = fields.control("007")[:2], fields.all("336", "b")
    if fields.leader[6] == "i" or content == ["spw"]:
        return v.AUDIOBOOK
    signs = signs | {_FORM_CODES.get(fields.fixed[23], ""), _PHYSICAL_CODES.get(physical, "")}
    if v.BRAILLE in signs or "tct" in content:
        return v.BRAILLE
    # A printed book's record may also tell of its scan, or of the ISBN of its e-book.
    is_on_paper = "nc" in fields.all("338", "b") or bool(fields.get("300", "c"))
    if v.AUDIOBOOK in signs and not is_on_paper:
        return v.AUDIOBOOK
    if fields.leader[6] == "m" or (not is_on_paper and (v.E_BOOK in signs or _is_online(fields, physical))):
        return v.E_BOOK
    if v.LARGE_PRINT in signs:
        return v.LARGE_PRINT
    is_microform = fields.fixed[23] in "abc" or physical.startswith("h")
    is_described = is_on_paper or physical.startswith("t") or fields("300", "338")
    return v.PRINT if is_described and not is_microform else ""


def _is_online(fields: Fields, physical: str) -> bool:
    if physical.startswith("c") or fields.get("338", "b").startswith("c"):
        return True
    qualifiers = [" ".join(field.all("a", "q")) for field in fields("020") if field.get("a")]
    if qualifiers and all(v.E_BOOK in _mentioned(text.partition(" ")[2][:200]) for text in qualifiers):
        return True
    return not fields("300") and any(link.second == "0" for link in fields("856"))
