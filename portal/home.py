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

SHELF_SIZE = 6
# How many of the best described works the day's picks are drawn from.
POOL_SIZE = 300


@dataclass(frozen=True)
class Home:
    """All that the home page shows on one day."""

    # How many things there are of each main kind.
    counts: list[tuple[Kind, int]]
    picks: list[Card]
    # A theme, and a shelf of works about it.
    themed: list[tuple[Ref, list[Card]]]
    authors: list[Card]
    # Lists of links to browse by: a heading, the kind whose index it leads to, and the commonest values.
    ways_in: list[tuple[object, Kind, list[Ref]]]


@dataclass(frozen=True)
class _Pools:
    """What each day's choices are drawn from. It is worked out once for a snapshot."""

    works: Numbers
    by_field: dict[fields.Field, Numbers]


_COUNTED_KINDS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
_BROWSE_FIELDS = (
    fields.THEMES,
    fields.GENRES,
    fields.PLACES,
    fields.CHARACTERS,
    fields.SERIES,
    fields.AWARDS,
)


def _pools(catalogue: Catalogue) -> _Pools:
    """Find the best described fiction, and the commonest values of each field among all fiction."""
    directory = catalogue.directory
    works = directory.all(Kind.WORK)
    if non_fiction := directory.by_iri(v.NON_FICTION):
        fiction = np.setdiff1d(works, directory.sources(non_fiction.number, fields.FORM))
        works = fiction if len(fiction) >= SHELF_SIZE else works
    by_field = {
        field: directory.commonest(works, field, count=40) for field in (*_BROWSE_FIELDS, fields.AUTHORS)
    }
    if not len(by_field[fields.THEMES]):
        by_field[fields.THEMES] = directory.commonest(works, fields.KEYWORDS, count=40)
    richness = directory.link_counts() + 10 * directory.things["pictured"]
    return _Pools(works[np.argsort(-richness[works], kind="stable")[:POOL_SIZE]], by_field)


def _by_different_authors(directory: Directory, works: Numbers, count: int, shown: set[int]) -> list[int]:
    """Choose up to `count` works that share no author and are not in `shown`, and add them to `shown`."""
    chosen: list[int] = []
    authors: set[int] = set()
    for work in works[:POOL_SIZE].tolist():
        work_authors = set(directory.targets(work, fields.AUTHORS).tolist())
        if work not in shown and not work_authors & authors:
            chosen.append(work)
            authors |= work_authors
            if len(chosen) == count:
                break
    shown.update(chosen)
    return chosen


def _browse_lists(localized: LocalizedCatalogue, pools: _Pools) -> list[tuple[object, Kind, list[Ref]]]:
    lists: list[tuple[object, Kind, list[Ref]]] = []
    for field in _BROWSE_FIELDS:
        if len(commonest := pools.by_field[field]):
            kind = field.target or Kind.CONCEPT
            heading = field.label if kind is Kind.CONCEPT else kind.plural
            lists.append((heading, kind, localized.refs_by_number(commonest[:12])))
    return lists


def load_home(localized: LocalizedCatalogue, day: date) -> Home:
    """Choose the works, themes and authors that the home page shows on a day."""
    directory = localized.directory
    pools = localized.catalogue.cached(_pools)
    random = np.random.default_rng(day.toordinal())
    shown: set[int] = set()
    picks = _by_different_authors(directory, random.permutation(pools.works), 2 * SHELF_SIZE, shown)
    themed = []
    for theme in random.permutation(pools.by_field[fields.THEMES][:16])[:2]:
        works = directory.sources(directory.with_narrower(theme), *fields.SUBJECTS, kind=Kind.WORK)
        chosen = _by_different_authors(directory, random.permutation(works), SHELF_SIZE, shown)
        if len(chosen) > 2:
            themed.append((localized.refs_by_number([theme])[0], cards(localized, chosen)))
    authors = random.permutation(pools.by_field[fields.AUTHORS])[: 2 * SHELF_SIZE]
    return Home(
        counts=[(kind, len(directory.all(kind))) for kind in _COUNTED_KINDS],
        picks=cards(localized, picks),
        themed=themed,
        authors=cards(localized, authors),
        ways_in=_browse_lists(localized, pools),
    )
