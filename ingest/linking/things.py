"""A place, person or concept as the matcher sees it, whichever dataset it comes from."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from graph import vocabulary as v
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.text.labels import choose_label

KINDS = {"place": Kind.PLACE, "person": Kind.AUTHOR, "concept": Kind.CONCEPT}
MAX_THINGS = 1_000_000
MAX_NAMES = 200
MAX_NAME_LENGTH = 200
MAX_ANCESTORS = 20

Point = tuple[float, float]


class Thing(NamedTuple):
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
        return (*self.names, *self.other_names)

    @property
    def label(self) -> str:
        return choose_label(self.iri, self.names or self.other_names, (), "en").text

    @property
    def is_linkable(self) -> bool:
        """A blank node, or a country that a dump only gives the code of, has no IRI to link to."""
        return not self.iri.startswith(v.OWN)

    @classmethod
    def from_json(cls, row: list[Any]) -> "Thing":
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
    """The nearest first. Cycles, and parents that the dataset does not name, do no harm."""
    found, seen = [thing], {thing.iri}
    for each in found:
        for iri in each.parents:
            if iri not in seen and iri in dataset and len(found) <= MAX_ANCESTORS:
                seen.add(iri)
                found.append(dataset[iri])
    return found[1:]


def point(latitude: str, longitude: str) -> Point | None:
    try:
        north, east = (float(text.replace(",", ".").replace("−", "-")) for text in (latitude, longitude))
    except ValueError:
        return None
    # Zero and zero is what exports write for "unknown".
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 and (north or east) else None
