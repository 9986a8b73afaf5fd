"""A place, person or concept as the matcher sees it, whichever dataset it comes from."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from graph import vocabulary as v
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.text.labels import choose_label

# The kinds that can be linked, by the names that the command and its report use.
KINDS = {"place": Kind.PLACE, "person": Kind.AUTHOR, "concept": Kind.CONCEPT}
MAX_THINGS = 1_000_000
MAX_NAMES = 200
MAX_NAME_LENGTH = 200
MAX_ANCESTORS = 20

# Latitude and longitude, in degrees.
Point = tuple[float, float]


class Thing(NamedTuple):
    """A place, person or concept, with the facts that the matcher compares. `parents` are IRIs."""

    iri: str
    # None if the dataset does not say.
    kind: Kind | None
    names: tuple[Text, ...]
    other_names: tuple[Text, ...] = ()
    # For a place, one of `names.PlaceType`, or empty.
    type: str = ""
    parents: tuple[str, ...] = ()
    points: tuple[Point, ...] = ()
    born: int | None = None
    died: int | None = None
    links: tuple[str, ...] = ()

    @property
    def all_names(self) -> tuple[Text, ...]:
        """The preferred names, followed by the other names."""
        return (*self.names, *self.other_names)

    @property
    def label(self) -> str:
        """The name to show, in English if there is one."""
        return choose_label(self.iri, self.names or self.other_names, (), "en").text

    @property
    def is_linkable(self) -> bool:
        """Whether the thing has an IRI of its dataset's own.

        A blank node has none, and neither has a country of which a dump gives only the code.
        """
        return not self.iri.startswith(v.OWN)

    @classmethod
    def from_json(cls, row: list[Any]) -> "Thing":
        """Return the thing that `json.dumps` wrote as this list."""
        iri, kind, names, others, type, parents, points, born, died, links = row
        return cls(
            iri,
            Kind(kind) if kind else None,
            tuple(Text(*name) for name in names),
            tuple(Text(*name) for name in others),
            type,
            tuple(parents),
            tuple((latitude, longitude) for latitude, longitude in points),
            born,
            died,
            tuple(links),
        )


Dataset = Mapping[str, Thing]


def ancestors(thing: Thing, dataset: Dataset) -> list[Thing]:
    """Return a thing's ancestors, the nearest first. Cycles and unknown parents are passed over."""
    found, seen = [thing], {thing.iri}
    for each in found:
        for iri in each.parents:
            if iri not in seen and iri in dataset and len(found) <= MAX_ANCESTORS:
                seen.add(iri)
                found.append(dataset[iri])
    return found[1:]


def parse_point(latitude: str, longitude: str) -> Point | None:
    """Return the point that two numbers give, or None if they are not a position on the Earth."""
    try:
        north, east = (float(text.replace(",", ".").replace("−", "-")) for text in (latitude, longitude))
    except ValueError:
        return None
    # Zero and zero is what exports write for "unknown".
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 and (north or east) else None
