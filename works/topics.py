"""Topics: concepts, places, times, schools and other things whose page mainly lists what links to them."""

import statistics
from dataclasses import dataclass

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.profiles import Profile, WebLink, load_around, profile

SHOWN_RELATIVES = 60
UNFOLDED_NARROWER = 12
_FACTS = (fields.ERAS, fields.TIMES, fields.SETTINGS, fields.PLACES, fields.AUTHORS, fields.KEYWORDS)


@dataclass(frozen=True)
class Topic:
    """A topic with its place in a hierarchy. `works.listings` finds the books and people that it has."""

    profile: Profile
    facts: tuple[Fact, ...]
    broader: list[Ref]
    narrower: list[Ref]
    # Those that do not fit in `narrower`.
    more_narrower: Numbers
    coordinates: tuple[float, float] | None
    # Itself, and all that counts as it: narrower things, and the same subject in other vocabularies.
    scope: Numbers

    @property
    def is_place(self) -> bool:
        """Whether it is a place, whose broader and narrower things are worded as wholes and parts."""
        return self.profile.ref.thing.kind is Kind.PLACE

    @property
    def first_narrower(self) -> list[Ref]:
        """The narrower things that the page shows at once."""
        return self.narrower[:UNFOLDED_NARROWER]

    @property
    def folded_narrower(self) -> list[Ref]:
        """The narrower things that the page shows under "More"."""
        return self.narrower[UNFOLDED_NARROWER:]

    @property
    def map_link(self) -> WebLink | None:
        """Its coordinates as a link to OpenStreetMap, if it has any."""
        if not self.coordinates:
            return None
        latitude, longitude = self.coordinates
        url = f"https://www.openstreetmap.org/?mlat={latitude:.4f}&mlon={longitude:.4f}&zoom=8"
        return WebLink(f"{latitude:g}, {longitude:g}", url)


def load_topic(localized: LocalizedCatalogue, entry: Entry) -> Topic:
    """Read a topic from the catalogue, with the broader and narrower things."""
    directory = localized.directory
    load_around(localized, entry)

    def relatives(numbers: Numbers) -> Numbers:
        """Sort related things by name, those with books first."""
        # A vocabulary may link to concepts that it does not name.
        is_showable = directory.things["named"] | directory.in_use
        numbers = numbers[(numbers != entry.number) & is_showable[numbers]]
        numbers = directory.by_name(numbers, localized.language)
        return numbers[np.argsort(~directory.in_use[numbers], kind="stable")]

    narrower = relatives(directory.narrower(entry.number))
    return Topic(
        profile=profile(localized, entry),
        facts=localized.facts(entry.iri, _FACTS),
        broader=[
            *localized.refs_by_number(relatives(directory.broader(entry.number))[:SHOWN_RELATIVES]),
            *localized.refs(localized.graph.texts(entry.iri, *fields.BROADER.terms)),
        ],
        narrower=localized.refs_by_number(narrower[:SHOWN_RELATIVES]),
        more_narrower=narrower[SHOWN_RELATIVES:],
        coordinates=coordinates(localized.graph, entry.iri),
        scope=directory.with_narrower(entry.number),
    )


def coordinates(graph: TripleLoader, iri: str) -> tuple[float, float] | None:
    """Return a place's latitude and longitude, or None if it lacks a valid value for either.

    Sources may disagree, so each is a median, which one that is far off does not pull away.
    """
    latitude = _median_degrees(graph, iri, v.LATITUDE, limit=90)
    longitude = _median_degrees(graph, iri, v.LONGITUDE, limit=180)
    if latitude is None or longitude is None:
        return None
    return latitude, longitude


def _median_degrees(graph: TripleLoader, iri: str, term: str, limit: int) -> float | None:
    valid = []
    for text in graph.texts(iri, term):
        try:
            degrees = float(text.text.replace(",", "."))
        except ValueError:
            continue
        if abs(degrees) <= limit:
            valid.append(degrees)
    return statistics.median_low(valid) if valid else None
