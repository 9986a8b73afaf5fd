"""Where each place is: at the catalogue's own coordinates, or else where the gazetteer has it."""

import math
from typing import NamedTuple

from explore.gazetteer.lookup import locate
from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from works.topics import coordinates


class Position(NamedTuple):
    """A place's coordinates in degrees, and whether the map has to credit the gazetteer for them."""

    latitude: float
    longitude: float
    is_from_gazetteer: bool = False


NOWHERE = Position(math.nan, math.nan)


def find_positions(directory: Directory, loader: TripleLoader, places: Numbers) -> dict[int, Position]:
    """Return the positions of the places by their numbers."""
    iris = {entry.number: entry.iri for entry in directory.entries(directory.with_broader(places))}
    loader.load(iris.values(), (v.LATITUDE, v.LONGITUDE, *LABELS))

    def labels(number: int) -> list[str]:
        return [text.text for text in loader.texts(iris[number], *LABELS)]

    def position(number: int) -> Position | None:
        if point := coordinates(loader, iris[number]):
            return Position(*point)
        larger_places = [labels(each) for each in directory.above(number) if each != number and each in iris]
        site = locate(labels(number), larger_places)
        return Position(site.latitude, site.longitude, is_from_gazetteer=True) if site else None

    return {number: located for number in places.tolist() if number in iris and (located := position(number))}
