"""Countries, continents and the largest cities, by their names in CLDR and in `places.toml`."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from babel import Locale
from babel.core import get_global

from graph import vocabulary as v
from graph.rdf.terms import Text
from graph.text.languages import PORTAL_LANGUAGES

_KNOWN_PLACES = v.OWN + "known-place:"
_CATALOGUING_LANGUAGES = ("es", "fr", "de", "da", "nb", *PORTAL_LANGUAGES)
# CLDR's codes for the world, for unions of states and for testing.
_NO_COUNTRIES = frozenset({"001", "EU", "EZ", "QO", "UN", "XA", "XB", "ZZ"})
_QUALIFIED = re.compile(r"([^()]+) \(([^()]+)\)")


class KnownPlace(NamedTuple):
    """A place with its name in each of the portal's languages, and the code of its country."""

    iri: str
    names: tuple[Text, ...]
    country: str


def known_place(heading: str) -> KnownPlace | None:
    """Return the place that a heading is sure to mean, as "Paris (France)" is and "Paris (Tex.)" is not."""
    if qualified := _QUALIFIED.fullmatch(heading):
        city, country = _cities().get(qualified[1]), _countries().get(qualified[2])
        return city if city and country and city.country == country.country else None
    if heading in _data()["namesakes"]:
        return None
    city = _cities().get(heading)
    # Cities elsewhere are often named after smaller places in Europe.
    return _countries().get(heading) or (
        city if city and city.iri.startswith(_KNOWN_PLACES + "Europe/") else None
    )


def needs_qualifier(name: str, larger_place: str) -> bool:
    """Return whether a place within another may be taken for a better known namesake, as Paris in Texas."""
    if name in _countries():
        return False
    if name in _cities():
        return not known_place(f"{name} ({larger_place})")
    return larger_place not in _countries()


def as_qualifier(larger_place: str) -> str:
    """Return a place's name as headings put it after a smaller one's: "Tex." for Texas."""
    return str(_data()["qualifiers"].get(larger_place, larger_place))


def is_large_place(name: str) -> bool:
    """Return whether a continent, a country or a well-known region has this name."""
    return name in _countries() or name in _data()["places"]


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("places.toml").read_text(encoding="utf-8"))


@cache
def _countries() -> dict[str, KnownPlace]:
    codes = {
        str(name): code
        for language in _CATALOGUING_LANGUAGES
        for code, name in Locale(language).territories.items()
        if code not in _NO_COUNTRIES
    }
    territories = {language: Locale(language).territories for language in PORTAL_LANGUAGES}
    found = {
        name: _place(code, {language: names[code] for language, names in territories.items()}, code)
        for name, code in (codes | _data()["countries"]).items()
    }
    for code, names in _data()["regions"].items():
        found |= dict.fromkeys(names.values(), _place(code, names, code.partition("-")[0]))
    return found


@cache
def _cities() -> dict[str, KnownPlace]:
    """Return the cities that time zones are named after, which are the only ones that CLDR translates."""
    zones = {language: Locale(language).time_zones for language in PORTAL_LANGUAGES}
    found: dict[str, KnownPlace] = {}
    for zone, country in sorted(get_global("zone_territories").items()):
        if country not in _NO_COUNTRIES:
            default = zone.rpartition("/")[2].replace("_", " ")
            names = {language: named.get(zone, {}).get("city", default) for language, named in zones.items()}
            found = dict.fromkeys(names.values(), _place(zone, names, country)) | found
    return found


def _place(key: str, names: dict[str, str], country: str) -> KnownPlace:
    return KnownPlace(_KNOWN_PLACES + key, tuple(Text(name, tag) for tag, name in names.items()), country)
