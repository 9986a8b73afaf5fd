"""A work's place in each of its story's series, with the works before and after it."""

from dataclasses import dataclass

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.read import Entry
from works.editions import InSeries, in_series
from works.reading_order import reading_order, series_of
from works.series_types import is_story_series


@dataclass(frozen=True)
class SeriesPlace(InSeries):
    """A work's place in a series, with the works that come before and after it."""

    previous: Ref | None
    next: Ref | None


def series_places(localized: LocalizedCatalogue, work: Entry) -> tuple[SeriesPlace, ...]:
    """Return the work's places in its story's series, and in those that the data gives only as text."""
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
    plain_names = dict.fromkeys(place.ref for place in worded if not place.ref.entry)
    return (*places, *(SeriesPlace(name, None, "", None, None) for name in plain_names))


def publishers_series(localized: LocalizedCatalogue, work: Entry) -> tuple[InSeries, ...]:
    """Return the publishers' series that the data ties to the work itself, so that no edition shows them."""
    return tuple(
        place
        for place in in_series(localized, [work.iri])
        if place.ref.entry and not is_story_series(localized.directory, place.ref.entry.number)
    )
