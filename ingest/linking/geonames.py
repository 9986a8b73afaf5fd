"""A GeoNames dump: a place on each line, in 19 columns with tabs between them."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from graph.errors import BadInput
from graph.kinds import Kind
from graph.rdf.terms import Text
from ingest.linking.countries import country
from ingest.linking.names import PlaceType
from ingest.linking.things import MAX_NAME_LENGTH, MAX_NAMES, MAX_THINGS, Thing, point
from ingest.marc.text import tidy

ADDRESS = "https://sws.geonames.org/{}/"
MAX_LINE_LENGTH = 100_000
COLUMNS = 19
# The last that is needed is the country's code. Editors strip empty columns from the end of a line.
MIN_COLUMNS = 9

_ROW = re.compile(r'(?m)^ *"?\d+"? *\t(?:[^\t\n]*\t){3}(?:[ "]*[-−+]?[\d.,][\d.,Ee+-]*[ "]*\t){2}')
_ID = re.compile(r"[0-9]{1,12}")
# Airports' and stations' codes are listed among the names.
_CODE = re.compile(r"[A-Z0-9]{2,5}|https?:.*")
_LEVELS = {"ADM1": 2, "ADM2": 3, "ADM3": 4, "ADM4": 5}
_GROUPS = {
    "A": PlaceType.AREA,
    "L": PlaceType.AREA,
    "P": PlaceType.SETTLEMENT,
    **dict.fromkeys("HU", PlaceType.WATER),
    **dict.fromkeys("TV", PlaceType.TERRAIN),
    **dict.fromkeys("SR", PlaceType.BUILDING),
}


def recognises(head: str) -> bool:
    return bool(_ROW.search(head))


def place_type(group: str, code: str) -> str:
    for start, type in (("PCL", PlaceType.COUNTRY), ("CONT", PlaceType.CONTINENT), ("ISL", PlaceType.ISLAND)):
        if code.startswith(start):
            return type
    return _GROUPS.get(group, "")


def read(stream: BinaryIO, problems: list[str]) -> dict[str, Thing]:
    """From UTF-8. A line that cannot be used is noted in `problems`."""
    things: dict[str, Thing] = {}
    # A place's codes, from its country down. An area is found by the codes that it gives its places.
    codes: dict[str, tuple[str, ...]] = {}
    areas: dict[tuple[str, ...], str] = {}
    for number, cells in _rows(stream):
        if number > MAX_THINGS:
            raise BadInput(f"it has more than {MAX_THINGS:,} lines. Use one country's file, or cities500")
        if len(cells) < MIN_COLUMNS or any(cells[COLUMNS:]):
            problems.append(f"line {number}: it has {len(cells)} columns, and a dump has {COLUMNS}")
            continue
        id, name, plain, others, north, east, group, code, land, _, *admin = cells + [""] * 5
        if id.lower().replace(" ", "") == "geonameid":
            continue
        if not (_ID.fullmatch(id) and (names := _names([name]))):
            problems.append(f"line {number}: it has no usable ID and name")
            continue
        if not (position := point(north, east)) and (north + east).strip("0."):
            problems.append(f"line {number}: {north[:20]!r}, {east[:20]!r} is no position; read without it")
        iri = ADDRESS.format(int(id))
        variants = _names(text for text in (plain, *others.split(",")) if not _CODE.fullmatch(text))
        variants = tuple(each for each in variants if each not in names)
        type = place_type(group, code)
        things[iri] = Thing(iri, Kind.PLACE, names, variants, type, points=(position,) if position else ())
        codes[iri] = (land, *admin[:4])
        if level := _LEVELS.get(code, type == PlaceType.COUNTRY and code != "PCLH"):
            areas[codes[iri][:level]] = iri
            codes[iri] = codes[iri][: level - 1]
    for iri, own in codes.items():
        if parent := next(filter(None, (areas.get(own[:end]) for end in range(len(own), 0, -1))), None):
            things[iri] = things[iri]._replace(parents=(parent,))
        elif own and (named := country(own[0])):
            things[named.iri] = named
            things[iri] = things[iri]._replace(parents=(named.iri,))
    for own, iri in areas.items():
        # A dump's names have no languages, and the portal's readers need the country in theirs.
        if len(own) == 1 and (named := country(own[0])):
            things[iri] = things[iri]._replace(names=things[iri].names + named.names)
    return things


def _rows(stream: BinaryIO) -> Iterator[tuple[int, list[str]]]:
    lines = io.TextIOWrapper(stream, "utf-8")
    for number, line in enumerate(iter(lambda: lines.readline(MAX_LINE_LENGTH + 1), ""), 1):
        if len(line) > MAX_LINE_LENGTH:
            raise BadInput(f"line {number} is longer than {MAX_LINE_LENGTH:,} characters")
        text = line.rstrip()
        if text and not text.startswith("#"):
            yield number, [_unquoted(cell.strip()) for cell in text.split("\t")]


def _unquoted(cell: str) -> str:
    """GeoNames quotes nothing, but a spreadsheet that saves the file does."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _names(texts: Iterable[str]) -> tuple[Text, ...]:
    tidied = dict.fromkeys(tidy(text) for text in texts if len(text) <= MAX_NAME_LENGTH)
    return tuple(Text(text) for text in tidied if text)[:MAX_NAMES]
