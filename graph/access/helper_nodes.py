"""Helper nodes: numbered parts, one year's awards, and pictures. They are shown in place, with no page."""

from typing import NamedTuple

from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.fields import Step
from graph.rdf.terms import Term, Text
from graph.text import values

PART_TERMS: Step = (v.PART_SERIES, v.PART_NUMBER, v.TYPE)
AWARD_TERMS: Step = (v.AWARD_SERIES, v.AWARD_YEAR, *LABELS)


class SeriesPosition(NamedTuple):
    """A position in a series: the series' IRI, and the number both parsed and as it was written."""

    series: str
    number: float | None
    text: str


def series_positions(loader: TripleLoader, node: str) -> list[SeriesPosition]:
    """Return the positions in series that a value of `k:sarjassa` stands for.

    The value is either a series itself or a numbered part of one. A part that names no series gives nothing.
    """
    series = loader.links(node, v.PART_SERIES)
    written = min((text.text.strip() for text in loader.texts(node, v.PART_NUMBER)), default="")
    if not series and (written or v.NUMBERED_PART in loader.values(node, v.TYPE)):
        return []
    return [SeriesPosition(iri, values.part_number(written), written) for iri in series or [node]]


def award_series(loader: TripleLoader, node: str) -> list[str]:
    """Return the award series that an award belongs to, or the award itself if it belongs to none."""
    return loader.links(node, v.AWARD_SERIES) or [node]


def award_year(loader: TripleLoader, node: str) -> int | None:
    """Return the year in which an award was given, from its year field or else from its name."""
    years = [year for date in loader.values(node, v.AWARD_YEAR) if (year := loader.year(date))]
    return min(years) if years else loader.year(node)


def picture_address(loader: TripleLoader, picture: Term) -> str:
    """Return the URL or file name of a cover or a portrait as the data has it, or "" if it has none.

    The value may be a picture node or the address itself.
    """
    if isinstance(picture, Text):
        return picture.text
    if addresses := loader.values(picture, v.FILE_URL):
        return min(map(str, addresses))
    return picture if picture.lower().endswith((".jpg", ".jpeg", ".png", ".webp", ".gif")) else ""
