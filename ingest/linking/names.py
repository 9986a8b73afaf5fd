"""Names folded for comparison, and what a name says besides: a place's type, a person's years."""

import re
from enum import StrEnum

from graph.text.labels import natural_name
from ingest.marc.text import fold, unqualified


class PlaceType(StrEnum):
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


T = PlaceType
AREAS = frozenset({T.AREA, T.PROVINCE, T.COUNTY, T.BARONY, T.PARISH, T.TOWNLAND, T.MUNICIPALITY})
_ALIKE = {
    *(frozenset({T.AREA, area}) for area in AREAS),
    frozenset({T.AREA, T.COUNTRY}),
    frozenset({T.ISLAND, T.COUNTRY}),
    frozenset({T.MUNICIPALITY, T.SETTLEMENT}),
}
# Words that may stand before or after a name, and are no part of it.
_TITLES = {
    T.PROVINCE: "province provinces maakunta lääni landskap län cúige",
    T.COUNTY: "county counties co contae fylke",
    T.BARONY: "barony baronies",
    T.PARISH: "parish parishes pitäjä socken",
    T.TOWNLAND: "townland townlands",
    T.MUNICIPALITY: "municipality kunta kommun kommune",
    T.AREA: "district region",
}
# These say a type only in "City of Cork" or "Cork (City)": Kansas City is not Kansas.
_NOUNS = {
    T.SETTLEMENT: "city town village hamlet kaupunki kylä stad populatedplace settlement",
    T.AREA: "state administrativearea administrativeregion",
    T.COUNTRY: "country",
    T.CONTINENT: "continent",
    T.ISLAND: "island isle saari",
    T.WATER: "lake river bay sea järvi joki sjö bodyofwater lakebodyofwater riverbodyofwater",
    T.TERRAIN: "mountain hill tunturi",
    T.BUILDING: "building castle church civicstructure landmarksorhistoricalbuildings",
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
_MARKERS = re.compile(
    r"\d+|\b(?:north|south|east|west|upper|lower|middle|old|new|great|little|norra|södra|östra|västra"
    r"|övre|nedre|pohjois|etelä|itä|länsi|ylä|ala|keski|jr|sr|[ivx]{1,4}\b)"
)
_SAINT = re.compile(r"\b(?:saint|sankt)\b")
_UNDOTTED = str.maketrans({"å": "a", "ä": "a", "ö": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i"})
_LIFE = re.compile(r"[ ,(]+(?:(?:ca?\.|noin|n\.) ?)?(\d{3,4})?\?? ?[-–] ?(\d{3,4})?\??\)?\.?$")


def compatible(one: str, other: str) -> bool:
    return one == other or not (one and other) or frozenset({one, other}) in _ALIKE


def split_title(name: str) -> tuple[str, str]:
    """The name itself and the type in "Barony of Coshma", "Co. Cork" or "Annagh Parish"."""
    if " " in name and (found := _TITLED.fullmatch(name)):
        word = found[1] or found[3] or found[6]
        if type := TYPE_WORDS.get(word.lower()):
            return found[2] or found[4] or found[5], type
    return name, ""


def split_place(text: str) -> tuple[str, str, tuple[str, ...]]:
    """The name, the type and the larger places in a heading such as "Cavan (Ireland : County)"."""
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
    """Gazetteers drop the dots of å, ä and ö as often as they keep them."""
    if name.isascii() and name.isalpha():
        return name.lower()
    return fold(_SAINT.sub("st", name.lower().replace("&", "and"))).translate(_UNDOTTED)


def markers(name: str) -> str:
    """The words that tell neighbours apart. Names that differ in them are not spellings of each other."""
    return " ".join(sorted(_MARKERS.findall(name.lower())))


def split_person(text: str) -> tuple[str, int | None, int | None]:
    """The name in natural order, and the years in "Waltari, Mika, 1908-1979"."""
    found = _LIFE.search(text)
    born, died = (int(year) if year else None for year in found.groups()) if found else (None, None)
    return natural_name(unqualified(text[: found.start()] if found else text)), born, died


def abbreviates(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Whether two names, as words, differ only by initials and by middle names that one leaves out."""
    if min(len(one), len(other)) < 2 or one[-1] != other[-1]:
        return False
    return all(a == b or a == b[0] or b == a[0] for a, b in zip(one[:-1], other[:-1], strict=False))
