"""Take apart a title in Project Gutenberg's catalogue, which may hold a subtitle, a volume and a series."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ingest.marc.text import tidy, title_key
from ingest.marc.volumes import DIVISION, NUMERAL, VERSION, VOLUME, volume_number
from ingest.marc.word_lists import any_of

# The rest of a longer title is a subtitle, and is not searched for volumes.
MAX_LENGTH = 400

_SUBTITLE = re.compile(rf" ?:? ?\$b ?|\n|: |[;,:] (?={any_of('alternative_title_words')},? )", re.IGNORECASE)
_BEFORE = r"(?<=\S)(?:[ \n,;:—–(\[-]|\.(?<!\.\.)(?!\.)|\$b){1,7}"
_VOLUME = re.compile(
    rf"{_BEFORE}({VOLUME})(?:\.?[)\]])?(?:[.,:;]|(?= ?[—–(\[\n:-]|$| {DIVISION}))", re.IGNORECASE
)
# Without a mark before it, the word is part of the title: "The Ruin Complete".
_VERSION = re.compile(
    rf"(?:[,.;:] | ?[—–\n] ?| - | [(\[])({VERSION})[)\]]?\.?(?=$|\n|,? ?[—(:]|, {DIVISION})", re.IGNORECASE
)
_HAS_NUMERAL = re.compile(rf"\b{NUMERAL}")
_LAST_NUMERAL = re.compile(rf"(.+?)[.,;]? [(\[]?({NUMERAL}(?:-{NUMERAL})?)\.?[)\]]?(?: \(\d\))?")
_ISSUE = rf"{any_of('issue_words')} ?(?P<number>\d{{1,4}})"
_DATE = r"[.,]? \w+ \d\d?, \d{4}"
# "Weekly Tales No. 12, May 1, 1915; The Story" and "The Review 1914/03 (Vol. 1, No. 6): The Story".
_LEADING_ISSUE = re.compile(
    rf"(?P<name>[^\n]+?)(?:,| [\d/]+)? (?P<volume>\(?{DIVISION}, )?{_ISSUE}(?(volume)|{_DATE})"
    r"\)?\.?[;:\n] ?(?P<title>.+)",
    re.IGNORECASE | re.DOTALL,
)
# A line that names a series or a collection, and the book's place in it: "Sea Yarns, Part 5."
_SERIES_LINE = re.compile(
    rf"\n\(?(?!{any_of('subtitle_openings')} |.*\b{any_of('genre_phrases')}\b)"
    r"(?P<name>[^\n\d:]{4,80}?[^\W\d])(?:[,.]| -)? "
    rf"(?:{_ISSUE}(?:{_DATE})?|(?P<division>{DIVISION}))\.?\)?\.?$",
    re.IGNORECASE,
)
# A later line, or a parenthesis, that gives the volume of some other book: "From the Works of X (Vol. 2)".
_SOURCE_NOTE = re.compile(
    rf"(?:\n\(?| \()(?=[^\n]*\b{any_of('source_words')}\b)(?!{DIVISION}[.:,]? ?[(:\n])"
    rf"(?=[^)]*{DIVISION})(?P<note>.+?)\)?$",
    re.IGNORECASE | re.DOTALL,
)
_FINDING_AID = re.compile(any_of("finding_aids"), re.IGNORECASE)


class TitleParts(NamedTuple):
    """The parts of a title. All but the first may be empty."""

    title: str
    subtitle: str = ""
    # As the title words them: "Vol. 2 (of 3)", "Part 5".
    volumes: tuple[str, ...] = ()
    # Such as "Complete" and "Illustrated".
    versions: tuple[str, ...] = ()
    series: str = ""
    series_number: str = ""
    # Where the text was taken from.
    note: str = ""


def is_finding_aid(title: str) -> bool:
    """Return whether the title is that of an index to other e-texts, or of quotations picked from them."""
    return bool(_FINDING_AID.search(title[:MAX_LENGTH]))


class TitleParser:
    """A parser of titles, which learns from a catalogue's `books` which final numerals count volumes.

    "Night II" is a volume if its author also has "Night I", whereas "King Richard II" is a title.
    Each book is given as its author and its title.
    """

    def __init__(self, books: Iterable[tuple[str, str]] = ()) -> None:
        numbers: dict[tuple[str, str], set[str]] = defaultdict(set)
        for author, text in books:
            if _HAS_NUMERAL.search(text) and (found := _final_numeral(_pieces(_tidied(text)))):
                stem, numeral = found
                numbers[author, title_key(stem[0])].add(volume_number(numeral.partition("-")[0]))
        self._sets = {key for key, found in numbers.items() if "1" in found and len(found) > 1}

    def parse(self, author: str, text: str) -> TitleParts:
        """Return the parts of the title of an author's book."""
        text = _tidied(text)
        text, overflow = text[:MAX_LENGTH], text[MAX_LENGTH:]
        text, series, series_number, note = (text, "", "", "") if overflow else _without_source(text)
        versions = tuple(found[1] for found in _VERSION.finditer(text))
        text = _VERSION.sub("", text)
        volumes = []
        while found := _VOLUME.search(text):
            volumes.append(found[1].rstrip("."))
            text = f"{text[: found.start()]}\n{text[found.end() :]}"
        pieces = _pieces(text + overflow) or [text]
        stem, numeral = _final_numeral(pieces) or (pieces, "")
        if numeral and not volumes and (author, title_key(stem[0])) in self._sets:
            pieces, volumes = stem, [numeral]
        subtitle = " : ".join(pieces[1:])
        return TitleParts(pieces[0], subtitle, tuple(volumes), versions, series, series_number, note)


def _tidied(text: str) -> str:
    return "\n".join(filter(None, map(tidy, text.splitlines())))


def _pieces(text: str) -> list[str]:
    """Split a title at the marks that begin a subtitle."""
    return [part for piece in _SUBTITLE.split(text) if (part := piece.strip(" —–;,").lstrip("-,. "))]


def _final_numeral(pieces: list[str]) -> tuple[list[str], str] | None:
    """Return the pieces without the numeral that ends the title or the subtitle, and that numeral."""
    for at, piece in enumerate(pieces[:2]):
        if found := _LAST_NUMERAL.fullmatch(piece[:MAX_LENGTH]):
            return [*pieces[:at], found[1], *pieces[at + 1 :]], found[2]
    return None


def _without_source(text: str) -> tuple[str, str, str, str]:
    """Return the title without what it was published in, then that series, the number in it, and a note."""
    if found := _LEADING_ISSUE.fullmatch(text):
        number = "" if found["volume"] else found["number"]
        return found["title"], found["name"], number, text[: found.start("title")].strip(" ;:\n")
    if found := _SOURCE_NOTE.search(text):
        return text[: found.start()], "", "", found["note"]
    if text.count("\n") == 1 and (found := _SERIES_LINE.search(text)):
        number = found["number"] or volume_number(found["division"])
        return text[: found.start()], found["name"], number, found[0].strip()
    return text, "", "", ""
