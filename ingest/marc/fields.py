"""A record as the conversion reads it: indexed by tag, with tidy text."""

import re
from collections import defaultdict
from collections.abc import Container
from functools import cache, cached_property, lru_cache

import pymarc
from babel import Locale
from babel.core import get_global

from graph.rdf.terms import is_iri
from graph.text.languages import PORTAL_LANGUAGES, language_iri, language_tag
from ingest.marc.text import tidy

# ISO 2709 holds no longer field. The cut bounds the work of every pattern that reads the text.
MAX_VALUE = 9_999

FINAF = "http://urn.fi/URN:NBN:fi:au:finaf:"
_ASTERI = re.compile(
    r"(?:\((?:FI-ASTERI-N|FIN11)\) ?|https?://urn\.fi/URN:NBN:fi:au:(?:finaf|pn|cn):)(\d+)\b", re.I
)
_URI = re.compile(r"(?:\(uri\) ?)?(https?://[^\s/]+/\S*[^\s.,;/]/?|urn:nbn:\S*\w)[.,; ]*", re.IGNORECASE)
# Finto's concepts are named with http, but browsers show them with https.
_FINTO = re.compile(r"^https(?=://(?:www\.yso\.fi|urn\.fi)/)")
_NO_LANGUAGE = frozenset({"und", "mul", "zxx", "mis", "xxx"})
# MARC has codes for families of languages, such as Sami, which CLDR does not name.
_COLLECTIVE_CODES = frozenset(
    {"smi", "fiu", "gem", "sla", "roa", "cel", "sgn", "bat", "afa", "art", "tut", "fit", "fkv", "olo"}
)
# Codes that do not begin with their two-letter form, and that are no dialect's.
_USUAL_CODES = frozenset({"swe", "spa", "pol", "por", "est", "lav", "jpn", "tur", "bul", "slk", "ces", "sme"})

_tidy_short = lru_cache(maxsize=1 << 16)(tidy)


class Field:
    """A data field with tidy text. `first` and `second` are its indicators."""

    __slots__ = ("first", "second", "subfields", "tag")

    def __init__(self, field: pymarc.Field) -> None:
        self.tag = field.tag
        self.first, self.second = field.indicators or (" ", " ")
        self.subfields = [
            (code, text)
            for code, value in field.subfields
            if value and (text := _tidy_short(value) if len(value) < 100 else tidy(value[:MAX_VALUE]))
        ]

    def get(self, code: str) -> str:
        """Return the first subfield with the code, or ""."""
        for own, text in self.subfields:
            if own == code:
                return text
        return ""

    def all(self, *codes: str) -> list[str]:
        """Return the subfields that have any of the codes, in their order."""
        return [text for code, text in self.subfields if code in codes]

    @property
    def uri(self) -> str:
        """The first usable URI in $0, or nothing."""
        for code, text in self.subfields:
            if code == "0" and (found := as_uri(text)):
                return found
        return ""


@lru_cache(maxsize=1 << 15)
def as_uri(text: str) -> str:
    """Return the URI that the text of a $0 stands for, or "" if it is no usable one."""
    if found := _ASTERI.match(text):
        return FINAF + found[1].zfill(9)
    found = _URI.fullmatch(text)
    return _FINTO.sub("http", found[1]) if found and is_iri(found[1]) else ""


class Fields:
    """The fields of a record. Call it with tags to get those data fields; `fixed` is 008."""

    def __init__(self, record: pymarc.Record, only: Container[str] = ()) -> None:
        self.leader = str(record.leader).ljust(24)
        self._raw: dict[str, list[pymarc.Field]] = defaultdict(list)
        self._read: dict[str, list[Field]] = {}
        for field in [each for each in record.fields if each.tag in only] if only else record.fields:
            self._raw[field.tag].append(field)
        # A field that exists only in another script stands in for the missing one.
        for field in self._raw.get("880", ()):
            tag = (field.get("6") or "")[:3]
            if tag in ("100", "245") and tag not in self._raw:
                self._raw[tag].append(pymarc.Field(tag, field.indicators, field.subfields))
        # Positions count in 008, so it is not tidied.
        self.fixed = max((field.data or "" for field in self._raw["008"]), key=len, default="").ljust(40)

    def __call__(self, *tags: str) -> list[Field]:
        found: list[Field] = []
        for tag in tags:
            if tag in self._raw:
                if tag not in self._read:
                    self._read[tag] = [Field(field) for field in self._raw[tag]]
                found += self._read[tag]
        return found

    def control(self, tag: str) -> str:
        """Return the text of a control field, or ""."""
        return next((text for field in self._raw.get(tag, ()) if (text := tidy(field.data or ""))), "")

    def all(self, tag: str, *codes: str) -> list[str]:
        """Return the subfields with any of the codes, from all the fields with the tag."""
        return [text for field in self(tag) for text in field.all(*codes)]

    def get(self, tag: str, code: str) -> str:
        """Return the first subfield with the code in any field with the tag, or ""."""
        for field in self(tag):
            if text := field.get(code):
                return text
        return ""

    @cached_property
    def languages(self) -> list[str]:
        """MARC codes of the text's languages, the main one first."""
        listed = _codes(self.all("041", "a") or self.all("041", "d"))
        main = _codes([self.fixed[35:38]])
        return list(dict.fromkeys(main + listed)) if set(main) <= set(listed) or not listed else listed

    @cached_property
    def source_languages(self) -> list[str]:
        """MARC codes of the languages that the text was translated from."""
        return _codes(self.all("041", "h"))

    @cached_property
    def language(self) -> str:
        """The tag for text that is copied from the book."""
        return language_tag(self.languages[0]) if self.languages else ""

    @cached_property
    def cataloguing_language(self) -> str:
        """The tag for text that the cataloguer wrote."""
        return next(map(language_tag, _codes(self.all("040", "b"))), "")


def _codes(values: list[str]) -> list[str]:
    return list(dict.fromkeys(code for value in values for code in _codes_in(value[:100])))


@lru_cache(maxsize=1024)
def _codes_in(value: str) -> tuple[str, ...]:
    """Return the language codes in a subfield.

    Old records run several codes together ("finswe"), and some have "fi" or "suomi" for a code.
    """
    codes = []
    for run in re.findall(r"[^\W\d_]+", value.lower()):
        if named := _language_names().get(run):
            codes.append(named)
        elif run.isascii() and len(run) % 3 == 0:
            codes += (run[at : at + 3] for at in range(0, len(run), 3))
    return tuple(code for code in codes if code not in _NO_LANGUAGE and _is_language(code))


def _is_language(code: str) -> bool:
    tag = language_tag(code)
    return len(tag) == 2 or tag in Locale("en").languages or code in _COLLECTIVE_CODES


@cache
def _language_names() -> dict[str, str]:
    """From two-letter codes, and names in the portal's languages, to three-letter codes."""
    aliases = get_global("language_aliases")
    # Of "ger" and "deu", the one that Lexvo uses.
    codes = {
        language_tag(code): language_iri(code)[-3:]
        for code in sorted(aliases)
        if len(code) == 3 and aliases[code] == language_tag(code) and len(aliases[code]) == 2
        if code[:2] == aliases[code] or code in _USUAL_CODES
    } | {"no": "nor"}
    names = {
        str(name).lower(): code
        for reader in PORTAL_LANGUAGES
        for tag, code in codes.items()
        if len(name := Locale(reader).languages.get(tag, "")) > 3
    }
    return codes | names
