"""What the home page offers. The choice changes each day, and is the same for everyone."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue, Ref
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from web.cards import Card, cards

SHELF = 6
POOL = 300


@dataclass(frozen=True)
class Home:
    counts: list[tuple[Kind, int]]
    picks: list[Card]
    themed: list[tuple[Ref, list[Card]]]
    authors: list[Card]
    ways_in: list[tuple[object, Kind, list[Ref]]]


@dataclass(frozen=True)
class _Pools:
    works: Numbers
    by_field: dict[fields.Field, Numbers]


_WAYS_IN = (fields.THEMES, fields.GENRES, fields.PLACES, fields.CHARACTERS, fields.SERIES, fields.AWARDS)


def _pools(catalogue: Catalogue) -> _Pools:
    """The best described fiction, and what it is most often about."""
    directory = catalogue.directory
    works = directory.all(Kind.WORK)
    if non_fiction := directory.by_iri(v.NON_FICTION):
        fiction = np.setdiff1d(works, directory.sources(non_fiction.number, fields.FORM))
        works = fiction if len(fiction) >= SHELF else works
    by_field = {field: directory.commonest(works, field, count=40) for field in (*_WAYS_IN, fields.AUTHORS)}
    if not len(by_field[fields.THEMES]):
        by_field[fields.THEMES] = directory.commonest(works, fields.KEYWORDS, count=40)
    richness = directory.link_counts() + 10 * directory.things["pictured"]
    return _Pools(works[np.argsort(-richness[works], kind="stable")[:POOL]], by_field)


def _by_different_authors(directory: Directory, works: Numbers, count: int, shown: set[int]) -> list[int]:
    chosen: list[int] = []
    authors: set[int] = set()
    for work in works[:POOL].tolist():
        own = set(directory.targets(work, fields.AUTHORS).tolist())
        if work not in shown and not own & authors:
            chosen.append(work)
            authors |= own
            if len(chosen) == count:
                break
    shown.update(chosen)
    return chosen


def load_home(localized: LocalizedCatalogue, day: date) -> Home:
    directory, pools = localized.directory, localized.catalogue.keep(_pools)
    random = np.random.default_rng(day.toordinal())
    shown: set[int] = set()
    picks = _by_different_authors(directory, random.permutation(pools.works), 2 * SHELF, shown)
    themed = []
    for theme in random.permutation(pools.by_field[fields.THEMES][:16])[:2]:
        works = directory.sources(directory.with_narrower(theme), *fields.SUBJECTS, kind=Kind.WORK)
        chosen = _by_different_authors(directory, random.permutation(works), SHELF, shown)
        if len(chosen) > 2:
            themed.append((localized.listed([theme])[0], cards(localized, chosen)))
    ways_in = [
        (field.label, field.target or Kind.CONCEPT, localized.listed(pools.by_field[field][:12]))
        for field in _WAYS_IN
        if len(pools.by_field[field])
    ]
    return Home(
        counts=[
            (kind, len(directory.all(kind))) for kind in (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
        ],
        picks=cards(localized, picks),
        themed=themed,
        authors=cards(localized, random.permutation(pools.by_field[fields.AUTHORS])[: 2 * SHELF]),
        ways_in=[
            (kind.plural if kind is not Kind.CONCEPT else label, kind, refs) for label, kind, refs in ways_in
        ],
    )
