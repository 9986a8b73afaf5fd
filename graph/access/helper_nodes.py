"""Helper nodes: numbered parts, one year's awards, and pictures. They are shown in place, with no page."""

from typing import NamedTuple

from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.fields import Step
from graph.rdf.terms import Term, Text
from graph.text import values

PART_TERMS: Step = (v.PART_SERIES, v.PART_NUMBER, v.TYPE)
AWARD_TERMS: Step = (v.AWARD_SERIES, v.AWARD_YEAR, *LABELS)


class Numbered(NamedTuple):
    series: str
    number: float | None
    text: str


def series_places(loader: TripleLoader, node: str) -> list[Numbered]:
    """What a value of `k:sarjassa` stands for: it is a series, or a numbered part of one."""
    series = loader.links(node, v.PART_SERIES)
    written = min((text.text.strip() for text in loader.texts(node, v.PART_NUMBER)), default="")
    if not series and (written or v.NUMBERED_PART in loader.values(node, v.TYPE)):
        return []
    return [Numbered(iri, values.part_number(written), written) for iri in series or [node]]


def award_series(loader: TripleLoader, node: str) -> list[str]:
    """An award that belongs to no series stands for itself."""
    return loader.links(node, v.AWARD_SERIES) or [node]


def award_year(loader: TripleLoader, node: str) -> int | None:
    years = [year for date in loader.values(node, v.AWARD_YEAR) if (year := loader.year(date))]
    return min(years) if years else loader.year(node)


def picture_address(loader: TripleLoader, picture: Term) -> str:
    """Where a cover or a portrait is, as the data has it. The value may be the address itself."""
    if isinstance(picture, Text):
        return picture.text
    if addresses := loader.values(picture, v.FILE_URL):
        return min(map(str, addresses))
    return picture if picture.lower().endswith((".jpg", ".jpeg", ".png", ".webp", ".gif")) else ""
