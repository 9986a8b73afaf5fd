"""Fold names for comparison, and read what else a name tells: a place's type, or a person's years."""

import re
from enum import StrEnum

from graph.text.labels import natural_name
from ingest.marc.text import fold, unqualified


class PlaceType(StrEnum):
    """The types of place that the matcher tells apart."""

    CONTINENT = "continent"
    COUNTRY = "country"
    # An administrative or historical area of no stated rank.
    AREA = "area"
    PROVINCE = "province"
    COUNTY = "county"
    BARONY = "barony"
    PARISH = "parish"
    TOWNLAND = "townland"
    MUNICIPALITY = "municipality"
    SETTLEMENT = "settlement"
    ISLAND = "island"
    WATER = "water"
    TERRAIN = "terrain"
    BUILDING = "building"


AREAS = frozenset(
    {
        PlaceType.AREA,
        PlaceType.PROVINCE,
        PlaceType.COUNTY,
        PlaceType.BARONY,
        PlaceType.PARISH,
        PlaceType.TOWNLAND,
        PlaceType.MUNICIPALITY,
    }
)
_COMPATIBLE_TYPES = {
    *(frozenset({PlaceType.AREA, area}) for area in AREAS),
    frozenset({PlaceType.AREA, PlaceType.COUNTRY}),
    frozenset({PlaceType.ISLAND, PlaceType.COUNTRY}),
    frozenset({PlaceType.MUNICIPALITY, PlaceType.SETTLEMENT}),
}
# Words that may stand before or after a name, and are no part of it.
_TITLES = {
    PlaceType.PROVINCE: "province provinces maakunta lääni landskap län cúige",
    PlaceType.COUNTY: "county counties co contae fylke",
    PlaceType.BARONY: "barony baronies",
    PlaceType.PARISH: "parish parishes pitäjä socken",
    PlaceType.TOWNLAND: "townland townlands",
    PlaceType.MUNICIPALITY: "municipality kunta kommun kommune",
    PlaceType.AREA: "district region",
}
# These say a type only in "City of Cork" or "Cork (City)": Kansas City is not Kansas.
_NOUNS = {
    PlaceType.SETTLEMENT: "city town village hamlet kaupunki kylä stad populatedplace settlement",
    PlaceType.AREA: "state administrativearea administrativeregion",
    PlaceType.COUNTRY: "country",
    PlaceType.CONTINENT: "continent",
    PlaceType.ISLAND: "island isle saari",
    PlaceType.WATER: "lake river bay sea järvi joki sjö bodyofwater lakebodyofwater riverbodyofwater",
    PlaceType.TERRAIN: "mountain hill tunturi",
    PlaceType.BUILDING: "building castle church civicstructure landmarksorhistoricalbuildings",
}
TYPE_WORDS = {
    word: type for table in (_TITLES, _NOUNS) for type, text in table.items() for word in text.split()
}
_TITLE = "|".join(" ".join(_TITLES.values()).split())
_TITLED = re.compile(
    rf"(?:the )?(?:civil )?({'|'.join(TYPE_WORDS)}) of (.+)|({_TITLE})\.? (.+)|(.+) ({_TITLE})", re.IGNORECASE
)
_QUALIFIED = re.compile(r"([^()]+?) ?\(([^()]+)\)")

# Offaly East and Offaly West differ in two letters, and are not one place.
_DISTINGUISHING_WORD = re.compile(
    r"\d+|\b(?:north|south|east|west|upper|lower|middle|old|new|great|little|norra|södra|östra|västra"
    r"|övre|nedre|pohjois|etelä|itä|länsi|ylä|ala|keski|jr|sr|[ivx]{1,4}\b)"
)
_SAINT = re.compile(r"\b(?:saint|sankt)\b")
_UNDOTTED = str.maketrans({"å": "a", "ä": "a", "ö": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i"})
_LIFE_YEARS = re.compile(r"[ ,(]+(?:(?:ca?\.|noin|n\.) ?)?(\d{3,4})?\?? ?[-–] ?(\d{3,4})?\??\)?\.?$")


def compatible_types(one: str, other: str) -> bool:
    """Return whether one place could have both types. An empty type is unknown, and fits any."""
    return one == other or not (one and other) or frozenset({one, other}) in _COMPATIBLE_TYPES


def split_title(name: str) -> tuple[str, str]:
    """Return the name itself and the type in "Barony of Coshma", "Co. Cork" or "Annagh Parish"."""
    if " " in name and (found := _TITLED.fullmatch(name)):
        word = found[1] or found[3] or found[6]
        if type := TYPE_WORDS.get(word.lower()):
            return found[2] or found[4] or found[5], type
    return name, ""


def split_place(text: str) -> tuple[str, str, tuple[str, ...]]:
    """Return the name, the type and the larger places in a heading such as "Cavan (Ireland : County)"."""
    found = _QUALIFIED.fullmatch(text) if text.endswith(")") else None
    if not found:
        return *split_title(text), ()
    name, type = split_title(found[1])
    within = []
    for part in filter(None, map(str.strip, re.split("[,:]", found[2]))):
        if part.lower() in TYPE_WORDS:
            type = TYPE_WORDS[part.lower()]
        else:
            within.append(part)
    return name, type, tuple(within)


def place_key(name: str) -> str:
    """Fold a place's name for comparison. Å, ä and ö lose their marks, as gazetteers often drop them."""
    if name.isascii() and name.isalpha():
        return name.lower()
    return fold(_SAINT.sub("st", name.lower().replace("&", "and"))).translate(_UNDOTTED)


def distinguishing_words(name: str) -> str:
    """Return the words that tell namesakes apart, such as "east", "upper" or a number.

    Names that differ in these are not spellings of each other.
    """
    return " ".join(sorted(_DISTINGUISHING_WORD.findall(name.lower())))


def split_person(text: str) -> tuple[str, int | None, int | None]:
    """Return the name in natural order, and the years of birth and death, in "Waltari, Mika, 1908-1979"."""
    found = _LIFE_YEARS.search(text)
    born, died = (int(year) if year else None for year in found.groups()) if found else (None, None)
    return natural_name(unqualified(text[: found.start()] if found else text)), born, died


def abbreviates(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Return whether two names, as words, differ only by initials and by omitted middle names."""
    if min(len(one), len(other)) < 2 or one[-1] != other[-1]:
        return False
    return all(a == b or a == b[0] or b == a[0] for a, b in zip(one[:-1], other[:-1], strict=False))
