"""The places that the gazetteer knows, and the files that they are read from."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from enum import StrEnum
from functools import cache
from math import cos, hypot, radians
from pathlib import Path
from typing import NamedTuple

from graph.rdf.terms import digest

DATA = Path(__file__).parent / "data"
GEONAMES_FILE = DATA / "geonames.tsv"
# A place this near the centre of a town is taken to be a part of it.
MAX_TOWN_RADIUS_KM = 40
_KM_PER_DEGREE = 111.2
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "a", "ł": "l", "ı": "i", "'": "", "’": ""})


class SiteType(StrEnum):
    """What a place is. A feature is any other area, such as a sea, a desert or a former state."""

    COUNTRY = "country"
    STATE = "state"
    COUNTY = "county"
    CAPITAL = "capital"
    TOWN = "town"
    RIVER = "river"
    FEATURE = "feature"


TOWNS = (SiteType.CAPITAL, SiteType.TOWN)
DIVISIONS = (SiteType.COUNTRY, SiteType.STATE, SiteType.COUNTY)


class Site(NamedTuple):
    """One place in the gazetteer."""

    type: SiteType
    # GeoNames' code of the division that it is or lies in, such as "GB.ENG.C6". It may be empty.
    area: str
    latitude: float
    longitude: float
    population: int
    names: tuple[str, ...]

    def contains(self, other: "Site") -> bool:
        """Return whether `other` may lie in this place. A feature counts as the division around it."""
        if self.type in TOWNS:
            return other.type not in DIVISIONS and self.distance_km(other) <= MAX_TOWN_RADIUS_KM
        may_cross_borders = other.type in (SiteType.RIVER, SiteType.FEATURE)
        return _is_within(other.area, self.area) or (may_cross_borders and _is_within(self.area, other.area))

    def distance_km(self, other: "Site") -> float:
        """Return the distance on a flat map, which is close enough for neighbours."""
        eastward = (self.longitude - other.longitude) * cos(radians(self.latitude))
        return _KM_PER_DEGREE * hypot(self.latitude - other.latitude, eastward)


def _is_within(area: str, larger_area: str) -> bool:
    return not larger_area or f"{area}.".startswith(f"{larger_area}.")


def name_key(name: str) -> str:
    """Return a name without case, accents and punctuation, and with "St." spelt out."""
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_PLAIN_LETTERS))
    words = re.findall(r"\w+", "".join(each for each in letters if not unicodedata.combining(each)))
    return " ".join("saint" if word == "st" else word for word in words)


def read_rows(path: Path) -> Iterator[list[str]]:
    """Yield the cells of each row of a data file, without its comments."""
    for line in path.read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            yield line.split("\t")


@cache
def sites_by_name() -> dict[str, list[Site]]:
    """Return the places that have each name, by the name's key."""
    more_names = {(type, area): names for type, area, names in read_rows(DATA / "more_names.tsv")}
    found = defaultdict(list)
    for path in (GEONAMES_FILE, DATA / "more_places.tsv"):
        for type, area, latitude, longitude, population, names in read_rows(path):
            all_names = (*names.split("|"), *filter(None, more_names.get((type, area), "").split("|")))
            site = Site(SiteType(type), area, float(latitude), float(longitude), int(population), all_names)
            for key in set(map(name_key, all_names)):
                found[key].append(site)
    return dict(found)


@cache
def types_by_qualifier() -> dict[str, set[SiteType]]:
    """Return the types of place that each qualifier, such as "state", allows."""
    return {
        name_key(word): set(map(SiteType, types.split("|")))
        for types, words in read_rows(DATA / "qualifiers.tsv")
        for word in words.split("|")
    }


@cache
def data_digest() -> str:
    """Return a digest of the data files, so that the index is made again when they change."""
    return digest("".join(path.read_text("utf-8") for path in sorted(DATA.glob("*.tsv"))))
