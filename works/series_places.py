"""A work's place in each of its story's series, with the works before and after it."""

from dataclasses import dataclass

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.read import Entry
from works.editions import InSeries, in_series
from works.reading_order import reading_order, series_of
from works.series_types import Verdict, verdict


@dataclass(frozen=True)
class SeriesPlace(InSeries):
    """A work's place in a series, with the works that come before and after it."""

    previous: Ref | None
    next: Ref | None


def series_places(localized: LocalizedCatalogue, work: Entry) -> tuple[SeriesPlace, ...]:
    """Return the work's places in its story's series, and then in those that have no reading order.

    Those are the series that the data gives only as text, and those that only seem a publisher's but that a
    cataloguer has tied to the work itself.
    """
    directory, graph = localized.directory, localized.graph
    # Of the editions, this sees the loaded ones. They add only the wording of numbers, and plain names.
    worded = in_series(localized, [work.iri, *graph.links(work.iri, *fields.EDITIONS)])
    wordings = {(place.ref, place.number): place.number_text for place in worded}
    orders = {
        each: reading_order(directory, each, localized.language) for each in series_of(directory, work.number)
    }
    neighbours = {
        each: (order.before(work.number)[-1:], order.after(work.number)[:1]) for each, order in orders.items()
    }
    # One query gets all the names.
    localized.refs_by_number(
        [*orders, *(other for pair in neighbours.values() for side in pair for other in side)]
    )
    places = []
    for series in localized.refs_by_number(orders):
        number = orders[series.thing.number].part_of(work.number)
        previous, following = (
            next(iter(localized.refs_by_number(side)), None) for side in neighbours[series.thing.number]
        )
        text = "" if number is None else wordings.get((series, number), f"{number:.10g}")
        places.append(SeriesPlace(series, number, text, previous, following))
    unordered = [
        *(
            place
            for place, found in _own(localized, work)
            if not (found.is_story or found.is_stated_publishers)
        ),
        *dict.fromkeys(place for place in worded if not place.ref.entry),
    ]
    return (*places, *(SeriesPlace(**vars(place), previous=None, next=None) for place in unordered))


def publishers_series(localized: LocalizedCatalogue, work: Entry) -> tuple[InSeries, ...]:
    """Return the series that are stated to be a publisher's, but are tied to the work and not an edition."""
    return tuple(place for place, found in _own(localized, work) if found.is_stated_publishers)


def _own(localized: LocalizedCatalogue, work: Entry) -> list[tuple[InSeries, Verdict]]:
    places = (place for place in in_series(localized, [work.iri]) if place.ref.entry)
    return [(place, verdict(localized.directory, place.ref.thing.number)) for place in places]
