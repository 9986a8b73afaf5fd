"""Titles, and the keys by which they are compared."""

import re
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from babel import Locale

from graph.text.values import part_number
from ingest.marc.fields import Field, Fields
from ingest.marc.text import bare, fold, title_key, words
from ingest.marc.title_tails import is_genre, split_title_statement
from ingest.marc.word_lists import any_of

_ORDINALS = {
    word: number
    for language in (
        "ensimmäinen toinen kolmas neljäs viides kuudes seitsemäs kahdeksas yhdeksäs kymmenes",
        "första andra tredje fjärde femte sjätte sjunde åttonde nionde tionde",
        "förste andre tredje fjerde femte sjette sjuende åttende niende tiende",
        "first second third fourth fifth sixth seventh eighth ninth tenth",
        "erster zweiter dritter vierter fünfter sechster siebter achter neunter zehnter",
        "one two three four five six seven eight nine ten",
    )
    for number, word in enumerate(language.split(), 1)
}
_COLLECTIVE = re.compile(
    r"(?:valitut|kootut|valda|samlade|selected|collected|complete)?"
    r"(?:teokset|runot|runoja|novellit|novelleja|naytelmat|romaanit|kertomukset|kertomuksia|sadut|satuja"
    r"|sarjakuvat|esseet|kirjeet|gedichte|werke|erzahlungen|digte|skuespill|skodespel|oeuvres|obras|cuentos"
    r"|verk|skrifter|dikter|dikt|noveller|berattelser|sagor|romaner|pjaser|dramer|brev"
    r"|works|poems|novels|plays|shortstories|stories|essays|correspondence|letters|selections)"
    r"(?:valikoima|urval|selections)?"
)
_VOLUME_WORD = r"(?:osa|kirja|nide|del(?:en)?|bok(?:en)?|bind|band|teil|v\.|vol(?:\.|ume)?|book|part|tome?)"
_NUMERAL = rf"(?:\d\d?\.?|(?-i:[IVX]+)\.?|{'|'.join(_ORDINALS)})"
_VOLUME = re.compile(
    rf"{_VOLUME_WORD} {_NUMERAL}|{_NUMERAL} {_VOLUME_WORD}|\d\d?|(?-i:[IVX]+)\.?", re.IGNORECASE
)
_LAST_VOLUME = re.compile(
    rf"\[?\b({_VOLUME_WORD} {_NUMERAL}|(?<!in )(?:{'|'.join(_ORDINALS)}) (?:osa|delen|teil|band|part|volume))"
    r"(?: ?(?:\(?of |/) ?\w+\)?)?\]?\.?$",
    re.IGNORECASE,
)
_LAST_NUMBER = re.compile(
    rf"(?<=\w\w)[ .,]+(?:{_VOLUME_WORD} )?(\d\d?|(?-i:[IVX]+(?:-[IVX]+)?))\.?$", re.IGNORECASE
)
# What older records leave in $a after the title proper.
_TAIL = re.compile(
    r"(?<=\w{3})(?:[,;] or,? .*|[,;] (?:eli|eller),? .*|[.,] an? (?:novel|romance)|[.,] roman(?:i)?"
    r"|[.,] by .*| \(.*\))$",
    re.IGNORECASE,
)
_ANY_VOLUME = re.compile(rf"\b{_VOLUME_WORD} {_NUMERAL}(?!\w)", re.IGNORECASE)
# "Cycle. Part 2 : Name", written out in one subfield.
_INLINE_PART = re.compile(
    rf"(.+?\w\w\w)\. ({_VOLUME_WORD} {_NUMERAL}|\d\d?) ?[.,:] (?=(?-i:[^\W\d_a-zåäö]))(.+)", re.IGNORECASE
)
_NUMBER_BEFORE_NAME = re.compile(rf"^(?:{_VOLUME_WORD} )?\d\d?[.,] ", re.IGNORECASE)
_NOTE_AT_END = re.compile(r"(?<=\S) \[[^\[\]\d]*\]\.?$")
_YEAR_AT_END = re.compile(r"\. (?:19|20)\d\d\.?$")
_CONJUNCTION = re.compile(rf"{any_of('conjunctions')}\b")
_LANGUAGE_AT_END = re.compile(r"(?<=.)(?:[.,] (\w+)| <[^<>]*>)$")
AFTER_TITLE = re.compile(r"(?: [/:] |\. [-–] )(?![^()]*\))")
_CARRIER = re.compile(
    r" \[(?:ljudupptagning|elektronisk resurs|äänite|äänikirja|elektroninen aineisto|sound recording"
    r"|electronic resource)\]",
    re.IGNORECASE,
)
_MEDIUM = re.compile(r" ?\((?:elokuva|film|motion picture|tv|televisio|videopeli|peli)[^()]*\)$", re.I)


class Title(NamedTuple):
    """A title in its parts: the title proper, the numbers and names of parts, and the subtitle."""

    main: str
    # $n and $p in their order, as (code, text).
    parts: tuple[tuple[str, str], ...] = ()
    subtitle: str = ""
    # What an older record has in the title about the edition: "Translated by ...".
    tail: str = ""

    @property
    def text(self) -> str:
        """The title as it is shown, with its parts but no subtitle: "Varjot. 1, Helähdys"."""
        text, previous = _MEDIUM.sub("", self.main) or self.main, "a"
        for code, part in self.parts:
            stop = "," if (previous, code) == ("n", "p") else "" if text[-1] in ".!?" else "."
            text, previous = f"{text}{stop} {part}", code
        return text

    @property
    def key(self) -> str:
        """The key for comparing, which is the same for "Min kamp 2", "Min kamp. II" and "Min kamp. Andre
        bok".
        """
        return _key(self.main, self.parts)

    @property
    def numbers(self) -> tuple[tuple[str, str], ...]:
        """The numbers of its parts from $n, or else the number that it ends in."""
        if numbers := tuple(part for part in self.parts if part[0] == "n"):
            return numbers
        found = _LAST_NUMBER.search(self.main)
        return (("n", found[1]),) if found else ()

    @property
    def has_number(self) -> bool:
        """Whether there is a number anywhere in it."""
        return bool(self.numbers or any(word in _ORDINALS or word.isdigit() for word in words(self.main)))

    @property
    def is_collective(self) -> bool:
        """Whether it names a kind of selection, which many different books share."""
        return bool(_COLLECTIVE.fullmatch(title_key(self.main)))


class Volume(NamedTuple):
    """The keys of a title such as "Cycle. 2, Name". Any of them may be empty."""

    whole: str = ""
    number: str = ""
    name: str = ""


def read_volume(title: Title, subtitle: str = "") -> Volume:
    """Return the cycle, the number and the name of a volume. A numbered one may be named by `subtitle`."""
    if not (title.parts or title.numbers):
        return Volume()
    named = [at for at, (code, _) in enumerate(title.parts) if code == "p"]
    last = named[-1] if named else len(title.parts)
    before = title._replace(parts=title.parts[:last])
    text = (title.parts[last][1] if named else subtitle).partition(" : ")[0]
    name = Title(_NUMBER_BEFORE_NAME.sub("", text), title.parts[last + 1 :])
    is_name = any(map(str.isalpha, name.main)) and not (name.is_collective or _VOLUME.fullmatch(name.main))
    main = title.main if title.parts else _LAST_NUMBER.sub("", title.main)
    whole = Title(main, tuple(part for part in before.parts if part[0] == "p"))
    numbers = ".".join(number(text) for _, text in before.numbers)
    return Volume(whole.key, numbers, name.key if is_name else "")


@lru_cache(maxsize=1 << 12)
def _key(main: str, parts: tuple[tuple[str, str], ...]) -> str:
    keys = [number(part) if code == "n" else title_key(part) for code, part in parts]
    if found := _LAST_VOLUME.search(main, 1):
        main, keys = bare(main[: found.start()]), [number(found[1]), *keys]
    main = main if _MEDIUM.search(main) else _TAIL.sub(_kept_number, main)
    if found := _LAST_NUMBER.search(main):
        main, keys = main[: found.start()], [number(found[1]), *keys]
    return title_key(main) + ".".join(keys)


def _kept_number(tail: re.Match[str]) -> str:
    """Of what a title has in parentheses, only a volume tells it from another."""
    inner = tail[0].strip(" ()")
    return f" {number(inner)}" if _VOLUME.fullmatch(inner) else ""


def number(text: str) -> str:
    """The number of a part or volume, without the word for "part"."""
    if digits := re.findall(r"\d+[a-z]?\b", text.lower()):
        return "-".join(found.lstrip("0") or "0" for found in digits)
    numbers = (
        _ORDINALS.get(word.lower()) or _ORDINALS.get(fold(word)) or part_number(word)
        for word in re.split(r"[\s-]+", text)
    )
    return "-".join(f"{found:g}" for found in numbers if found) or fold(text)


def ordinal(text: str) -> str:
    """Return the first number that a text spells out, as in "Second edition", or ""."""
    return next((str(_ORDINALS[word]) for word in words(text) if word in _ORDINALS), "")


def own_title(fields: Fields) -> Title | None:
    """Return the book's own title, from 245, or else from its uniform title."""
    for field in fields("245"):
        main, subtitles = field.get("a") or field.get("k"), field.all("b")
        before = next((text for (_, text), (code, _) in pairwise(field.subfields) if code == "b"), "")
        if subtitles and _is_another_work(before, subtitles[0]):
            # Several works with no common title: the first alone would pass for that work.
            main = f"{bare(main)} ; {subtitles.pop(0)}"
        elif subtitles and (before.endswith("=") or subtitles[0].startswith("=")):
            subtitles[0] = subtitles[0].partition(" : ")[2]
        main, _, rest = main.partition(" / ")[0].partition(" : ")
        _, main, genre, tail = split_title_statement(main.replace(" [and] ", " ; "))
        subtitles = [genre, rest, *subtitles]
        subtitle = " : ".join(filter(None, (bare(text.partition(" / ")[0]) for text in subtitles)))
        parts = read_parts(field)
        if not parts and (found := _ANY_VOLUME.search(tail)):
            parts = (("n", found[0].rstrip(".")),)
        elif not parts:
            main, parts, *_ = parse_title(main) if _INLINE_PART.fullmatch(main) else Title(main)
        if not parts and _VOLUME.fullmatch(volume := subtitle.partition(" : ")[0]):
            parts, subtitle = (("n", volume),), subtitle.partition(" : ")[2]
        elif not parts and (found := _LAST_VOLUME.search(subtitle)):
            parts, subtitle = (("n", found[1]),), bare(subtitle[: found.start()])
        if main := bare(_CARRIER.sub("", main)):
            return Title(main, parts, subtitle, tail)
        if parts:
            return Title(parts[0][1], parts[1:], subtitle)
    return next(filter(None, (read_title(field, "a") for field in fields("240", "130"))), None)


def _is_another_work(before: str, text: str) -> bool:
    """Whether 245 $b is the title of a second work. Older rules put "; " before a subtitle too."""
    if not before.endswith(";"):
        return False
    is_subtitle = (text[0].islower() and not _CONJUNCTION.match(text)) or is_genre(text)
    return before.endswith(" ;") or not is_subtitle


def parse_title(text: str) -> Title:
    """Return a title that is given as one text, which may hold the number and the name of a part."""
    if ". " in text and (found := _INLINE_PART.fullmatch(text)):
        return Title(found[1], (("n", found[2].rstrip(".")), ("p", bare(AFTER_TITLE.split(found[3])[0]))))
    return Title(bare(AFTER_TITLE.split(text)[0]))


def read_title(field: Field, code: str) -> Title | None:
    """Return the title in one subfield of a field, with the field's parts."""
    text = _NOTE_AT_END.sub("", field.get(code))
    # An older added entry ends in the year of the edition.
    main, parts, *_ = parse_title(_YEAR_AT_END.sub("", text) if field.tag == "700" else text)
    # Some libraries put the translation's language in the title: "Natt. English", "Natt <dt.>".
    if (found := _LANGUAGE_AT_END.search(main)) and (not found[1] or found[1].lower() in _language_names()):
        main = bare(main[: found.start()])
    return Title(main, parts + read_parts(field)) if main else None


@cache
def _language_names() -> frozenset[str]:
    readers = ("en", "fi", "sv", "nb", "da", "de", "fr", "es")
    return frozenset(str(name).lower() for reader in readers for name in Locale(reader).languages.values())


def read_parts(field: Field) -> tuple[tuple[str, str], ...]:
    """Return a field's $n and $p in their order, as pairs of code and text."""
    return tuple(
        (code, part) for code, text in field.subfields if code in ("n", "p") and (part := _part(code, text))
    )


def _part(code: str, text: str) -> str:
    # "II." is a numeral and a stop, though it ends like an initial.
    return bare(text).rstrip(".") if code == "n" else bare(text)
