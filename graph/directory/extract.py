"""Reads from the graph what the directory records about some subjects."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple, cast

from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.loader import DATE_TERMS, LABELS, TripleLoader
from graph.access.paths import Paths
from graph.directory.omnibus_titles import is_omnibus_title
from graph.fields import Field, Step
from graph.kinds import Kind
from graph.subjects.vocabularies import CONCEPT_CLASSES
from graph.text import values

_KIND_BY_CLASS = {
    v.CHARACTER_CLASS: Kind.CHARACTER,
    v.PERSON: Kind.AUTHOR,
    v.SERIES: Kind.SERIES,
    v.PUBLISHER_CLASS: Kind.PUBLISHER,
    v.AWARD_CLASS: Kind.AWARD,
    v.SCHOOL_CLASS: Kind.SCHOOL,
    v.ADAPTATION_CLASS: Kind.ADAPTATION,
    v.PLACE_CLASS: Kind.PLACE,
    **dict.fromkeys(CONCEPT_CLASSES, Kind.CONCEPT),
    v.KEYWORD_CLASS: Kind.CONCEPT,
}
# A thing that has one of these properties is of that kind, even if it has no class.
_KIND_BY_TERM = {
    v.HAS_EDITION: Kind.WORK,
    v.HAS_PART: Kind.WORK,
    v.SAME_PERSON: Kind.AUTHOR,
    v.BORN: Kind.AUTHOR,
    v.LATITUDE: Kind.PLACE,
}
# These classes and properties mark a helper node, which describes a thing and has no page of its own.
_HELPER_CLASSES = {v.EDITION, v.PART, v.NUMBERED_PART, v.COVER_CLASS, v.COMBINED_KEYWORD_CLASS}
_HELPER_TERMS = (v.REVIEW_TEXT, v.FILE_URL, v.PART_SERIES, v.AWARD_SERIES, v.PART_OF, v.PUBLISHER, v.YEAR)


def _first_terms(field: Field) -> set[str]:
    """Return the properties by which a thing leads to the field's values, or to the nodes that hold them."""
    return {term for path in field.paths for term in (path[0] if path else field.terms)}


def _terms_to_helper_nodes(field: Field) -> set[str]:
    """Return the properties that lead to helper nodes when the field is read."""
    terms = {term for path in field.paths for step in path for term in step}
    if field.links_to_year or field.target in (Kind.SERIES, Kind.AWARD):
        terms.update(field.terms)
    return terms


# Every property that is read from a subject itself.
OWN_TERMS: Step = tuple(
    {v.TYPE, v.PICTURE, *_KIND_BY_TERM, *_HELPER_TERMS}.union(
        *map(_first_terms, (*fields.LINKS, fields.ISBNS))
    )
)
# The properties that lead from a thing to the helper nodes that describe it.
HELPER_LINKS: Step = tuple({v.AWARD_YEAR}.union(*map(_terms_to_helper_nodes, fields.ALL)))

# Each has a source, a target, and a number in a series or the year of an award (else NaN).
_LinkRows = Iterator[tuple[str, str, float]]


class Links(NamedTuple):
    """One field's links, some of which may repeat.

    They are kept as columns, because a tuple for each link would double the time.
    """

    sources: Sequence[str] = ()
    targets: Sequence[str] = ()
    values: Sequence[float] | float = math.nan


@dataclass
class Extract:
    """What was read about the subjects, by IRI. `isbns` holds pairs of an ISBN and an IRI."""

    kinds: dict[str, Kind]
    links: dict[Field, Links]
    isbns: set[tuple[str, str]]
    years: dict[str, int]
    pictures: dict[str, str]
    editions: Counter[str]
    reviews: Counter[str]
    described: set[str]


def extract(loader: TripleLoader, subjects: set[str], forms: set[str]) -> Extract:
    """Read the kinds, links, ISBNs, years and pictures of the subjects.

    `forms` holds the classes that are literary forms. A work's year is that of its original, or else of its
    earliest edition. A person's is the year of birth.
    """
    loader.load(subjects, OWN_TERMS)
    kinds = _declared_kinds(loader, subjects, forms)
    helpers = {node for node, _ in loader.pairs(subjects, _HELPER_TERMS)}
    helpers |= {node for node, cls in loader.pairs(subjects, (v.TYPE,)) if cls in _HELPER_CLASSES}
    things = subjects - (helpers - kinds.keys())
    paths = Paths(loader, things)
    links = {field: _links(paths, field, forms) for field in fields.LINKS}
    works = {thing for thing, kind in kinds.items() if kind is Kind.WORK}
    loader.load(works, (v.DESCRIPTION, *LABELS))
    links[fields.DERIVATION] = _with_omnibuses(loader, works, links[fields.DERIVATION])

    years: dict[str, int] = {}
    for dated in (fields.YEARS, fields.ORIGINAL_YEAR, fields.BORN):
        years |= _earliest_years(links[dated])
    isbns = {
        (isbn, thing) for thing, text in paths.values(fields.ISBNS) if (isbn := values.isbn13(str(text)))
    }
    return Extract(
        kinds,
        links,
        isbns,
        years,
        _pictures(paths),
        editions=Counter(work for work, _ in loader.pairs(works, (v.HAS_EDITION,))),
        reviews=Counter(work for work, _ in loader.pairs(works, (v.REVIEW,))),
        described={work for work, _ in loader.pairs(works, (v.DESCRIPTION,))},
    )


def _with_omnibuses(loader: TripleLoader, works: set[str], stated: Links) -> Links:
    """Add to the stated derivations the works whose titles show that they are omnibuses.

    The portal's own works are left alone: an import or a librarian has already decided about them.
    """
    undecided = {work for work in works.difference(stated.sources) if not work.startswith(v.OWN)}
    found = {work for work, title in loader.pairs(undecided, LABELS) if is_omnibus_title(str(title))}
    return Links([*stated.sources, *found], [*stated.targets, *[v.OMNIBUS] * len(found)])


def _earliest_years(dates: Links) -> dict[str, int]:
    years: dict[str, int] = {}
    for thing, date in zip(dates.sources, dates.targets, strict=True):
        year = int(date.removeprefix(v.YEARS))
        years[thing] = min(year, years.get(thing, year))
    return years


def _declared_kinds(loader: TripleLoader, subjects: set[str], forms: set[str]) -> dict[str, Kind]:
    """Return the kind that each subject's own classes and properties give it, if they give any."""
    classes = _KIND_BY_CLASS | dict.fromkeys(forms, Kind.WORK)
    claims = [(form, Kind.FORM) for form in (forms - {v.WORK}) & subjects]
    claims += [(s, classes[str(cls)]) for s, cls in loader.pairs(subjects, (v.TYPE,)) if cls in classes]
    claims += [(s, kind) for term, kind in _KIND_BY_TERM.items() for s, _ in loader.pairs(subjects, (term,))]
    hierarchy = (*fields.BROADER.terms, *fields.NARROWER.terms)
    claims += [(s, Kind.CONCEPT) for s, _ in loader.pairs(subjects, hierarchy) if s not in forms]
    kinds: dict[str, Kind] = {}
    for subject, kind in claims:
        kinds[subject] = min(kind, kinds.get(subject, kind))
    return kinds


def _links(paths: Paths, field: Field, forms: set[str]) -> Links:
    if resolve := _resolver(field):
        return Links(*zip(*resolve(paths, field), strict=True))
    pairs = _linked(paths, field)
    if field is fields.FORM:
        pairs = [(thing, cls) for thing, cls in pairs if cls in forms and cls != v.WORK]
    elif field is fields.BROADER:
        pairs = [(thing, broader) for thing, broader in pairs if broader not in (thing, v.WORK)]
    return Links(list(map(itemgetter(0), pairs)), list(map(itemgetter(1), pairs)))


def _linked(paths: Paths, field: Field) -> list[tuple[str, str]]:
    """Return (thing, value) for each value of the field that is a resource and not text."""
    return cast(list[tuple[str, str]], [pair for pair in paths.values(field) if isinstance(pair[1], str)])


def _resolver(field: Field) -> Callable[[Paths, Field], _LinkRows] | None:
    """Return the function that finds what the field's values stand for, if they are dates or helper nodes."""
    if field.links_to_year:
        return _year_links
    if field.target is Kind.SERIES:
        return _series_links
    if field.target is Kind.AWARD:
        return _award_links
    if field is fields.COLLECTIONS:
        return _collection_links
    return None


def _year_links(paths: Paths, field: Field) -> _LinkRows:
    pairs = paths.values(field)
    dates = {date for _, date in pairs}
    paths.loader.load({date for date in dates if isinstance(date, str)}, DATE_TERMS)
    years = {date: f"{v.YEARS}{year}" for date in dates if (year := paths.loader.year(date))}
    return ((thing, years[date], math.nan) for thing, date in pairs if date in years)


def _series_links(paths: Paths, field: Field) -> _LinkRows:
    pairs = _linked(paths, field)
    paths.loader.load({node for _, node in pairs}, helper_nodes.PART_TERMS)
    for thing, node in pairs:
        for place in helper_nodes.series_positions(paths.loader, node):
            yield thing, place.series, math.nan if place.number is None else place.number


def _award_links(paths: Paths, field: Field) -> _LinkRows:
    loader = paths.loader
    pairs = _linked(paths, field)
    nodes = {node for _, node in pairs}
    loader.load(nodes, helper_nodes.AWARD_TERMS)
    loader.load(loader.walk(nodes, [(v.AWARD_YEAR,)]), DATE_TERMS)
    for thing, node in pairs:
        for series in helper_nodes.award_series(loader, node):
            yield thing, series, helper_nodes.award_year(loader, node) or math.nan


def _collection_links(paths: Paths, field: Field) -> _LinkRows:
    """A story names the edition that it appears in. Link it to the work that has that edition."""
    pairs = _linked(paths, field)
    works = paths.loader.referrers({edition for _, edition in pairs}, (v.HAS_EDITION,))
    return ((story, work, math.nan) for story, edition in pairs for work in works.get(edition, ()))


def _pictures(paths: Paths) -> dict[str, str]:
    """Return the address of one portrait or cover for each thing that has any."""
    pictures = [*paths.follow(*fields.VIA_PORTRAIT), *paths.follow(*fields.VIA_COVER)]
    paths.loader.load({node for _, node in pictures if isinstance(node, str)}, (v.FILE_URL,))
    addresses = [(thing, helper_nodes.picture_address(paths.loader, node)) for thing, node in pictures]
    # A thing's last address wins, so the usable ones go last.
    addresses.sort(key=lambda pair: (_is_usable(pair[1]), pair[1]))
    return {thing: address for thing, address in addresses if address}


def _is_usable(address: str) -> bool:
    """Return whether a picture's address is a web URL or a local file's name, which has no scheme."""
    return bool(values.web_address(address)) or ":" not in address
