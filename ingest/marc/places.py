"""Telling a place from a topic by its wording, and a country by its name in any language."""

import re
from functools import cache
from typing import NamedTuple

from babel import Locale

from graph import vocabulary as v
from graph.rdf.terms import Text
from graph.text.languages import PORTAL_LANGUAGES
from ingest.marc.text import bare

COUNTRIES = v.OWN + "country:"
_CATALOGUING_LANGUAGES = ("es", "fr", "de", "da", "nb", *PORTAL_LANGUAGES)
# CLDR's codes for the world, for unions of states and for testing.
_NO_COUNTRIES = frozenset({"001", "EU", "EZ", "QO", "UN", "XA", "XB", "ZZ"})
# Where subject vocabularies use another name than CLDR, and where they mean another place by its name.
_CATALOGUERS_NAMES = {"Great Britain": "GB", "Turkey": "TR", "Förenta staterna": "US"}
_NAMESAKES = frozenset({"Georgia", "Granada"})

# Regions that LC uses as it does countries, and its abbreviations for states and provinces.
_REGIONS = re.compile(
    r"England|Scotland|Wales|Great Britain|Soviet Union|Scandinavia|Lapland|Korea|Turkey|Rome|Italy"
    r"|(?:[A-Z]\.){2}|Ala|Ariz|Ark|Calif|Colo|Conn|Del|Fla|Ga|Ill|Ind|Kan|Ky|La|Mass|Md|Me|Mich|Minn|Miss|Mo"
    r"|Mont|Neb|Nev|Okla|Or|Pa|Tenn|Tex|Va|Vt|Wash|Wis|Wyo|Ohio|Iowa|Utah|Idaho|Alaska|Hawaii|Ont|Québec|State"
    r"|Imaginary place|fiktiivinen paikka|fiktiv plats|fiktivt sted"
)
_COMMON_WORDS = frozenset({"Ark", "Miss", "Mass", "Me", "Or", "State", "Wash", "Imaginary place"})
_QUALIFIER = re.compile(r"\((?:[^()]*, )?([^(),]+)\)$")


class Country(NamedTuple):
    """A country or a continent, with its name in each of the portal's languages."""

    iri: str
    names: tuple[Text, ...]


def is_place(term: str) -> bool:
    """Whether it is a country, or has one as its qualifier: "London (England)"."""
    term = bare(term)
    found = _QUALIFIER.search(term)
    name = found[1] if found else term
    # "Miss" and "State" are places only as qualifiers.
    is_region = bool(_REGIONS.fullmatch(name.rstrip(".")) or _REGIONS.fullmatch(name))
    return name in _codes_by_name() or (is_region and (bool(found) or name not in _COMMON_WORDS))


@cache
def _codes_by_name() -> dict[str, str]:
    codes = {
        str(name): code
        for language in _CATALOGUING_LANGUAGES
        for code, name in Locale(language).territories.items()
        if code not in _NO_COUNTRIES
    }
    return {name: code for name, code in (codes | _CATALOGUERS_NAMES).items() if name not in _NAMESAKES}


def country_named(term: str) -> Country | None:
    """Return the country or continent that has this name in any of the usual cataloguing languages."""
    code = _codes_by_name().get(term)
    if not code:
        return None
    names = tuple(Text(str(Locale(language).territories[code]), language) for language in PORTAL_LANGUAGES)
    return Country(COUNTRIES + code, names)
