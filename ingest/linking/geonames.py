"""Read a GeoNames dump, which has a place on each line, in 19 columns with tabs between them."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from graph.errors import BadInput
from graph.kinds import Kind
from graph.rdf.terms import Text
from ingest.linking.countries import country
from ingest.linking.names import PlaceType
from ingest.linking.things import MAX_NAME_LENGTH, MAX_NAMES, MAX_THINGS, Thing, parse_point
from ingest.marc.text import tidy

ADDRESS = "https://sws.geonames.org/{}/"
MAX_LINE_LENGTH = 100_000
COLUMNS = 19
# The last column that is needed is the country's code. Editors strip empty columns from the end of a line.
MIN_COLUMNS = 9

_ROW = re.compile(r'(?m)^ *"?\d+"? *\t(?:[^\t\n]*\t){3}(?:[ "]*[-−+]?[\d.,][\d.,Ee+-]*[ "]*\t){2}')
_ID = re.compile(r"[0-9]{1,12}")
# Airports' and stations' codes are listed among the names.
_CODE = re.compile(r"[A-Z0-9]{2,5}|https?:.*")
# How many codes, the country's included, identify an administrative area of each level.
_CODE_COUNTS = {"ADM1": 2, "ADM2": 3, "ADM3": 4, "ADM4": 5}
_TYPES_BY_FEATURE_CLASS = {
    "A": PlaceType.AREA,
    "L": PlaceType.AREA,
    "P": PlaceType.SETTLEMENT,
    **dict.fromkeys("HU", PlaceType.WATER),
    **dict.fromkeys("TV", PlaceType.TERRAIN),
    **dict.fromkeys("SR", PlaceType.BUILDING),
}


def recognises(head: str) -> bool:
    """Return whether the beginning of a file has a line with an ID, three names and two coordinates."""
    return bool(_ROW.search(head))


def place_type(feature_class: str, feature_code: str) -> str:
    """Return the `PlaceType` for GeoNames' feature class and feature code, or "" if there is none."""
    for start, type in (("PCL", PlaceType.COUNTRY), ("CONT", PlaceType.CONTINENT), ("ISL", PlaceType.ISLAND)):
        if feature_code.startswith(start):
            return type
    return _TYPES_BY_FEATURE_CLASS.get(feature_class, "")


def read(stream: BinaryIO, problems: list[str]) -> dict[str, Thing]:
    """Return the places of a UTF-8 dump by their IRIs. Unusable lines are noted in `problems`."""
    things: dict[str, Thing] = {}
    # For each place, the codes of the areas that it is in, from its country down.
    area_codes: dict[str, tuple[str, ...]] = {}
    # The IRI of the area that each series of codes identifies.
    areas: dict[tuple[str, ...], str] = {}
    for number, cells in _rows(stream):
        if number > MAX_THINGS:
            raise BadInput(f"it has more than {MAX_THINGS:,} lines. Use one country's file, or cities500")
        if len(cells) < MIN_COLUMNS or any(cells[COLUMNS:]):
            problems.append(f"line {number}: it has {len(cells)} columns, and a dump has {COLUMNS}")
            continue
        id, name, ascii_name, other_names, north, east, feature_class, feature_code, country_code = cells[:9]
        admin_codes = (cells[10:14] + [""] * 4)[:4]
        if id.lower().replace(" ", "") == "geonameid":
            continue
        if not (_ID.fullmatch(id) and (names := _names([name]))):
            problems.append(f"line {number}: it has no usable ID and name")
            continue
        position = parse_point(north, east)
        if not position and (north + east).strip("0."):
            problems.append(f"line {number}: {north[:20]!r}, {east[:20]!r} is no position; read without it")
        iri = ADDRESS.format(int(id))
        variants = _names(text for text in (ascii_name, *other_names.split(",")) if not _CODE.fullmatch(text))
        variants = tuple(each for each in variants if each not in names)
        type = place_type(feature_class, feature_code)
        things[iri] = Thing(iri, Kind.PLACE, names, variants, type, points=(position,) if position else ())
        codes = (country_code, *admin_codes)
        # PCLH is a country that no longer exists.
        is_country = type == PlaceType.COUNTRY and feature_code != "PCLH"
        code_count = 1 if is_country else _CODE_COUNTS.get(feature_code)
        if code_count:
            areas[codes[:code_count]] = iri
            codes = codes[: code_count - 1]
        area_codes[iri] = codes
    _add_parents(things, area_codes, areas)
    for codes, iri in areas.items():
        # A dump's names have no languages, and the portal's readers need the country in theirs.
        if len(codes) == 1 and (translated := country(codes[0])):
            things[iri] = things[iri]._replace(names=things[iri].names + translated.names)
    return things


def _add_parents(
    things: dict[str, Thing], area_codes: dict[str, tuple[str, ...]], areas: dict[tuple[str, ...], str]
) -> None:
    """Make each place's parent the smallest of its areas that the dump has, or else its country."""
    for iri, codes in area_codes.items():
        smallest_first = (areas.get(codes[:end]) for end in range(len(codes), 0, -1))
        if parent := next(filter(None, smallest_first), None):
            things[iri] = things[iri]._replace(parents=(parent,))
        elif codes and (its_country := country(codes[0])):
            things[its_country.iri] = its_country
            things[iri] = things[iri]._replace(parents=(its_country.iri,))


def _rows(stream: BinaryIO) -> Iterator[tuple[int, list[str]]]:
    lines = io.TextIOWrapper(stream, "utf-8")
    for number, line in enumerate(iter(lambda: lines.readline(MAX_LINE_LENGTH + 1), ""), 1):
        if len(line) > MAX_LINE_LENGTH:
            raise BadInput(f"line {number} is longer than {MAX_LINE_LENGTH:,} characters")
        text = line.rstrip()
        if text and not text.startswith("#"):
            yield number, [_unquoted(cell.strip()) for cell in text.split("\t")]


def _unquoted(cell: str) -> str:
    """Remove a cell's quotes. GeoNames quotes nothing, but a spreadsheet that saves the file does."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _names(texts: Iterable[str]) -> tuple[Text, ...]:
    tidied = dict.fromkeys(tidy(text) for text in texts if len(text) <= MAX_NAME_LENGTH)
    return tuple(Text(text) for text in tidied if text)[:MAX_NAMES]
