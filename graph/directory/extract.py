"""What the directory needs to know about some subjects, read from the graph."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.loader import DATE_TERMS, TripleLoader
from graph.access.paths import Paths
from graph.fields import EDITIONS, Field, Step
from graph.kinds import Kind
from graph.text import values

_CLASSES = {
    v.CHARACTER_CLASS: Kind.CHARACTER,
    v.PERSON: Kind.AUTHOR,
    v.SERIES: Kind.SERIES,
    v.PUBLISHER_CLASS: Kind.PUBLISHER,
    v.AWARD_CLASS: Kind.AWARD,
    v.SCHOOL_CLASS: Kind.SCHOOL,
    v.ADAPTATION_CLASS: Kind.ADAPTATION,
    v.PLACE_CLASS: Kind.PLACE,
    v.CONCEPT: Kind.CONCEPT,
    v.KEYWORD_CLASS: Kind.CONCEPT,
}
_TELLING_TERMS = {
    v.HAS_EDITION: Kind.WORK,
    v.HAS_PART: Kind.WORK,
    v.SAME_PERSON: Kind.AUTHOR,
    v.BORN: Kind.AUTHOR,
    v.LATITUDE: Kind.PLACE,
}
_HELPER_CLASSES = {v.EDITION, v.PART, v.NUMBERED_PART, v.COVER_CLASS, v.COMBINED_KEYWORD_CLASS}
_HELPER_TERMS = (v.REVIEW_TEXT, v.FILE_URL, v.PART_SERIES, v.AWARD_SERIES, v.PART_OF, v.PUBLISHER, v.YEAR)
_DATED = (fields.YEARS, fields.BORN, fields.DIED)
_INDIRECT = (*_DATED, fields.SERIES, fields.AWARDS, fields.COLLECTIONS, fields.FORM, fields.BROADER)
_PICTURE_WAYS: tuple[tuple[Step, ...], ...] = (((v.PICTURE,),), (EDITIONS, (v.COVER,)))

# All that is read from a subject itself.
OWN_TERMS: Step = tuple(
    {v.TYPE, v.PICTURE, *_TELLING_TERMS, *_HELPER_TERMS}
    | {
        term
        for field in (*fields.LINKS, fields.ISBNS)
        for way in field.ways
        for term in (*way, field.terms)[0]
    }
)
# The links from a thing to the helper nodes that describe it.
HELPER_LINKS: Step = tuple(
    {term for field in fields.ALL for way in field.ways for step in way for term in step}
    | {term for field in (*_DATED, fields.AWARDS, fields.SERIES) for term in field.terms}
    | {v.AWARD_YEAR}
)


class Links(NamedTuple):
    """One field's links as columns, since a tuple for each would double the time. Some may repeat."""

    sources: Sequence[str] = ()
    targets: Sequence[str] = ()
    values: Sequence[float] | float = math.nan


@dataclass
class Extract:
    kinds: dict[str, Kind]
    links: dict[Field, Links]
    isbns: set[tuple[str, str]]
    years: dict[str, int]
    pictures: dict[str, str]


def extract(loader: TripleLoader, subjects: set[str], forms: set[str]) -> Extract:
    loader.load(subjects, OWN_TERMS)
    kinds = _declared_kinds(loader, subjects, forms)
    helper_nodes = {node for node, _ in loader.pairs(subjects, _HELPER_TERMS)}
    helper_nodes |= {node for node, cls in loader.pairs(subjects, (v.TYPE,)) if cls in _HELPER_CLASSES}
    things = subjects - (helper_nodes - kinds.keys())
    paths = Paths(loader, things)
    links = {field: _links(paths, field, forms) for field in fields.LINKS}

    years: dict[str, int] = {}
    for things_dated, dates, _ in (links[fields.YEARS], links[fields.BORN]):
        for thing, date in zip(things_dated, dates, strict=True):
            year = int(date.removeprefix(v.YEARS))
            years[thing] = min(year, years.get(thing, year))
    isbns = {
        (isbn, thing) for thing, text in paths.values(fields.ISBNS) if (isbn := values.isbn13(str(text)))
    }
    return Extract(kinds, links, isbns, years, _pictures(paths))


def _declared_kinds(loader: TripleLoader, subjects: set[str], forms: set[str]) -> dict[str, Kind]:
    classes = _CLASSES | dict.fromkeys(forms, Kind.WORK)
    claims = [(form, Kind.FORM) for form in (forms - {v.WORK}) & subjects]
    claims += [(s, classes[str(cls)]) for s, cls in loader.pairs(subjects, (v.TYPE,)) if cls in classes]
    claims += [(s, kind) for term, kind in _TELLING_TERMS.items() for s, _ in loader.pairs(subjects, (term,))]
    hierarchy = (*fields.BROADER.terms, *fields.NARROWER.terms)
    claims += [(s, Kind.CONCEPT) for s, _ in loader.pairs(subjects, hierarchy) if s not in forms]
    kinds: dict[str, Kind] = {}
    for subject, kind in claims:
        kinds[subject] = min(kind, kinds.get(subject, kind))
    return kinds


def _links(paths: Paths, field: Field, forms: set[str]) -> Links:
    if field in _INDIRECT:
        return Links(*zip(*_indirect_links(paths, field, forms), strict=True))
    linked = [pair for pair in paths.values(field) if isinstance(pair[1], str)]
    return Links(list(map(itemgetter(0), linked)), list(map(itemgetter(1), linked)))


def _indirect_links(paths: Paths, field: Field, forms: set[str]) -> Iterator[tuple[str, str, float]]:
    """(thing, target, number), with helper nodes and dates replaced by what they stand for."""
    loader = paths.loader
    found = paths.values(field)
    linked = [(thing, value) for thing, value in found if isinstance(value, str)]
    nodes = {node for _, node in linked}
    if field in _DATED:
        loader.load(nodes, DATE_TERMS)
        dates = {date for _, date in found}
        years = {date: f"{v.YEARS}{year}" for date in dates if (year := loader.year(date))}
        yield from ((thing, years[date], math.nan) for thing, date in found if date in years)
    elif field is fields.SERIES:
        loader.load(nodes, helper_nodes.PART_TERMS)
        for thing, node in linked:
            for place in helper_nodes.series_places(loader, node):
                yield thing, place.series, math.nan if place.number is None else place.number
    elif field is fields.AWARDS:
        loader.load(nodes, helper_nodes.AWARD_TERMS)
        loader.load(loader.walk(nodes, [(v.AWARD_YEAR,)]), DATE_TERMS)
        for thing, node in linked:
            for series in helper_nodes.award_series(loader, node):
                yield thing, series, helper_nodes.award_year(loader, node) or math.nan
    elif field is fields.COLLECTIONS:
        holders = loader.referrers(nodes, (v.HAS_EDITION,))
        yield from ((thing, work, math.nan) for thing, node in linked for work in holders.get(node, ()))
    elif field is fields.FORM:
        yield from ((thing, cls, math.nan) for thing, cls in linked if cls in forms and cls != v.WORK)
    elif field is fields.BROADER:
        yield from ((thing, node, math.nan) for thing, node in linked if node not in (thing, v.WORK))


def _pictures(paths: Paths) -> dict[str, str]:
    found = [pair for way in _PICTURE_WAYS for pair in paths.follow(*way)]
    paths.loader.load({node for _, node in found if isinstance(node, str)}, (v.FILE_URL,))
    addresses = [(thing, helper_nodes.picture_address(paths.loader, node)) for thing, node in found]
    # The last one wins. An address with a scheme is of use only if it is the web's.
    addresses.sort(key=lambda pair: (bool(values.web_address(pair[1])) or ":" not in pair[1], pair[1]))
    return {thing: address for thing, address in addresses if address}
