"""A record as the conversion reads it: indexed by tag, with tidy text."""

import re
from collections import defaultdict
from functools import cached_property, lru_cache

import pymarc

from graph.languages import language_tag
from graph.terms import is_iri
from ingest.marc.text import tidy

# ISO 2709 holds no longer field. The cut bounds the work of every pattern that reads the text.
MAX_VALUE = 9_999

FINAF = "http://urn.fi/URN:NBN:fi:au:finaf:"
_ASTERI = re.compile(r"(?:\(FI-ASTERI-N\) ?|https?://urn\.fi/URN:NBN:fi:au:(?:finaf|pn|cn):)(\d+)\b", re.I)
_URI = re.compile(r"(?:\(uri\) ?)?(https?://[^\s/]+/\S*[^\s.,;/]/?|urn:nbn:\S*\w)[.,; ]*", re.IGNORECASE)
# Finto's concepts are named with http, but browsers show them with https.
_FINTO = re.compile(r"^https(?=://(?:www\.yso\.fi|urn\.fi)/)")
_NO_LANGUAGE = frozenset({"und", "mul", "zxx", "mis", "xxx"})

_tidy_short = lru_cache(maxsize=1 << 16)(tidy)


class Field:
    def __init__(self, field: pymarc.Field) -> None:
        self.tag = field.tag
        self.first, self.second = field.indicators or (" ", " ")
        self.subfields = [
            (code, text)
            for code, value in field.subfields
            if value and (text := _tidy_short(value) if len(value) < 100 else tidy(value[:MAX_VALUE]))
        ]

    def get(self, code: str) -> str:
        for own, text in self.subfields:
            if own == code:
                return text
        return ""

    def all(self, *codes: str) -> list[str]:
        return [text for code, text in self.subfields if code in codes]

    @property
    def uri(self) -> str:
        """The first usable URI in $0, or nothing."""
        for code, text in self.subfields:
            if code == "0" and (found := _uri(text)):
                return found
        return ""


@lru_cache(maxsize=1 << 15)
def _uri(text: str) -> str:
    if found := _ASTERI.match(text):
        return FINAF + found[1].zfill(9)
    found = _URI.fullmatch(text)
    return _FINTO.sub("http", found[1]) if found and is_iri(found[1]) else ""


class Fields:
    def __init__(self, record: pymarc.Record) -> None:
        self.leader = str(record.leader).ljust(24)
        self._raw: dict[str, list[pymarc.Field]] = defaultdict(list)
        self._read: dict[str, list[Field]] = {}
        for field in record.fields:
            self._raw[field.tag].append(field)
        # Positions count in 008, so it is not tidied.
        self.fixed = next((field.data or "" for field in self._raw["008"]), "").ljust(40)

    def __call__(self, *tags: str) -> list[Field]:
        found: list[Field] = []
        for tag in tags:
            if tag in self._raw:
                if tag not in self._read:
                    self._read[tag] = [Field(field) for field in self._raw[tag]]
                found += self._read[tag]
        return found

    def control(self, tag: str) -> str:
        return next((text for field in self._raw.get(tag, ()) if (text := tidy(field.data or ""))), "")

    def all(self, tag: str, *codes: str) -> list[str]:
        return [text for field in self(tag) for text in field.all(*codes)]

    def get(self, tag: str, code: str) -> str:
        return next(iter(self.all(tag, code)), "")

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
    """Old records run several codes together: "finswe"."""
    runs = (run for value in values for run in re.findall(r"[^\W\d_]+", value.lower()))
    codes = (
        run[at : at + 3]
        for run in runs
        if run.isascii() and len(run) % 3 == 0
        for at in range(0, len(run), 3)
    )
    return [code for code in dict.fromkeys(codes) if code not in _NO_LANGUAGE]
