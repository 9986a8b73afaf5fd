"""A record's own title, and the title of its original."""

import re
from itertools import pairwise
from typing import NamedTuple

from graph.values import part_number
from ingest.marc.fields import Field, Fields
from ingest.marc.text import bare, fold, title_key, unqualified, words

_ORDINALS = {
    word: number
    for language in (
        "ensimmäinen toinen kolmas neljäs viides kuudes seitsemäs kahdeksas yhdeksäs kymmenes",
        "första andra tredje fjärde femte sjätte sjunde åttonde nionde tionde",
        "förste andre tredje fjerde femte sjette sjuende åttende niende tiende",
        "first second third fourth fifth sixth seventh eighth ninth tenth",
        "one two three four five six seven eight nine ten",
    )
    for number, word in enumerate(language.split(), 1)
}
_COLLECTIVE = re.compile(
    r"(?:valitut|kootut|valda|samlade|selected|collected|complete)?"
    r"(?:teokset|runot|runoja|novellit|novelleja|näytelmät|romaanit|kertomukset|kertomuksia|sadut|satuja"
    r"|sarjakuvat|esseet|kirjeet"
    r"|verk|skrifter|dikter|dikt|noveller|berättelser|sagor|romaner|pjäser|dramer|brev"
    r"|works|poems|novels|plays|shortstories|stories|essays|correspondence|letters|selections)"
    r"(?:valikoima|urval|selections)?"
)
_MARKED_ORIGINAL = re.compile(
    r"(?:alkuteos|alkuteoksen nim\w+|alkuper(?:\.|äinen|äis) ?nim\w+|käännös teoksesta"
    r"|orig(?:inal(?:ets|-)?|[.:;]s?)? ?tit(?:el|tel|le)|översättning av"
    r"|translation of|t[ií]t(?:\.|ulo) orig(?:\.|inal))"
    r"(?: ?: ?| (?=(?-i:[A-ZÅÄÖ]))|$)",
    re.IGNORECASE,
)
_AFTER_TITLE = re.compile(r"(?: [/:] |\. [-–] )(?![^()]*\))")
_CARRIER = re.compile(
    r" \[(?:ljudupptagning|elektronisk resurs|äänite|äänikirja|elektroninen aineisto|sound recording"
    r"|electronic resource)\]",
    re.IGNORECASE,
)
_MEDIUM = re.compile(r" ?\((?:elokuva|film|motion picture|tv|televisio|videopeli|peli)[^()]*\)$", re.I)


class Title(NamedTuple):
    main: str
    # $n and $p in their order, as (code, text).
    parts: tuple[tuple[str, str], ...] = ()
    subtitle: str = ""

    @property
    def text(self) -> str:
        """As in "Varjot. 1, Helähdys"."""
        text, previous = _MEDIUM.sub("", self.main) or self.main, "a"
        for code, part in self.parts:
            stop = "," if (previous, code) == ("n", "p") else "" if text[-1] in ".!?" else "."
            text, previous = f"{text}{stop} {part}", code
        return text

    @property
    def key(self) -> str:
        """The same for "Min kamp 2", "Min kamp. II" and "Min kamp. Andre bok"."""
        parts = (number(part) if code == "n" else title_key(part) for code, part in self.parts)
        return title_key(self.main) + ".".join(parts)

    @property
    def is_collective(self) -> bool:
        """Whether it names a kind of selection, which many different books share."""
        return bool(_COLLECTIVE.fullmatch(title_key(self.main)))


def number(text: str) -> str:
    """The number of a part or volume, without the word for "part"."""
    if digits := re.findall(r"\d+[a-z]?\b", text.lower()):
        return "-".join(found.lstrip("0") or "0" for found in digits)
    numbers = (_ORDINALS.get(fold(word)) or part_number(word) for word in re.split(r"[\s-]+", text))
    return "-".join(f"{found:g}" for found in numbers if found) or fold(text)


def own_title(fields: Fields) -> Title | None:
    for field in fields("245"):
        main, subtitles = field.get("a") or field.get("k"), field.all("b")
        before = next((text for (_, text), (code, _) in pairwise(field.subfields) if code == "b"), "")
        if subtitles and before.endswith(";"):
            # Several works with no common title: the first alone would pass for that work.
            main = f"{bare(main)} ; {subtitles.pop(0)}"
        elif subtitles and (before.endswith("=") or subtitles[0].startswith("=")):
            subtitles[0] = subtitles[0].partition(" : ")[2]
        main, _, rest = main.partition(" / ")[0].partition(" : ")
        subtitle = " : ".join(filter(None, (bare(text.partition(" / ")[0]) for text in (rest, *subtitles))))
        parts = _parts(field)
        if main := bare(_CARRIER.sub("", main)):
            return Title(main, parts, subtitle)
        if parts:
            return Title(parts[0][1], parts[1:], subtitle)
    return None


def original_title(fields: Fields) -> Title | None:
    """None if the record names no original, or several, as an omnibus does."""
    for field in fields("240", "130"):
        title = _title(field, "a")
        if title and (field.get("k") or (title.is_collective and not title.parts)):
            return None
        if title:
            return title
    candidates = (
        [_title(field, "a") for field in fields("246") if _MARKED_ORIGINAL.match(field.get("i"))],
        [_title(field, "t") for field in fields("765")],
        [_noted(note) for note in fields.all("500", "a")],
    )
    for titles in candidates:
        if found := {title.key: title for title in titles if title}:
            return found.popitem()[1] if len(found) == 1 else None
    return None


def _title(field: Field, code: str) -> Title | None:
    main = bare(_AFTER_TITLE.split(field.get(code))[0])
    return Title(main, _parts(field)) if main else None


def _noted(note: str) -> Title | None:
    marker = _MARKED_ORIGINAL.match(note)
    main = bare(unqualified(_AFTER_TITLE.split(note[marker.end() :])[0])) if marker else ""
    # Without a colon, "Översättning av Anna Berg" names a translator.
    if not marker or not words(main) or not (":" in marker[0][-2:] or "tit" in marker[0]):
        return None
    return Title(main)


def _parts(field: Field) -> tuple[tuple[str, str], ...]:
    return tuple(
        (code, part) for code, text in field.subfields if code in ("n", "p") and (part := _part(code, text))
    )


def _part(code: str, text: str) -> str:
    # "II." is a numeral and a stop, though it ends like an initial.
    return bare(text).rstrip(".") if code == "n" else bare(text)
