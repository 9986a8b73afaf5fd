"""What the home page offers. The choice changes each day, and is the same for all readers of a language."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from django_stubs_ext import StrOrPromise
from numpy.typing import NDArray

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue, Ref
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.directory.patterns import matches
from graph.directory.read import Directory
from graph.kinds import Kind
from web.best_known import best_known_first, earlier_by_same_author, original_books, works_in_language
from web.cards import Card, cards
from web.telling_subjects import telling_subjects
from works.main_series import main_series

SHELF_SIZE = 6
# A theme needs this many books for a shelf of its own.
MIN_SHELF_SIZE = 3
THEMED_SHELVES = 2
SHOWN_LINKS = 10
# How many of the best known works or authors a shelf is drawn from.
POOL_SIZE = 300
AUTHOR_POOL_SIZE = 60
# A pool has at most this many books by one author.
MAX_BY_AUTHOR = 3
# The item at this place of a pool is a quarter as likely to be drawn as the first.
FAVOURED = 30
# The page keeps to books in the reader's language if at least this many authors have one.
MIN_AUTHORS_IN_LANGUAGE = 24
# With POOL_SIZE books to draw from, a subject needs this many of them, by this many authors.
MIN_SUBJECT_WORKS = 4
MIN_SUBJECT_AUTHORS = 3

_COUNTED_KINDS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)


@dataclass(frozen=True)
class WayIn:
    """A list of links to browse by, under a heading that leads to the index of their kind."""

    heading: StrOrPromise
    kind: Kind
    refs: list[Ref]


@dataclass(frozen=True)
class Home:
    """All that the home page shows on one day."""

    # How many things there are of each main kind.
    counts: list[tuple[Kind, int]]
    picks: list[Card]
    # A theme, and a shelf of works about it.
    themed: list[tuple[Ref, list[Card]]]
    authors: list[Card]
    ways_in: list[WayIn]


@dataclass(frozen=True)
class _Stock:
    """What each day's choices are drawn from. It is worked out once for a snapshot and a language."""

    works: Numbers
    authors: Numbers
    themes: list[Ref]
    ways_in: list[WayIn]


class _Draw:
    """One day's random choices. No work comes twice, and no author either while there are others."""

    def __init__(self, localized: LocalizedCatalogue, day: date) -> None:
        self._localized = localized
        self.random = np.random.default_rng(day.toordinal())
        self._shown_works: set[int] = set()
        self._shown_authors: set[int] = set()

    def shuffled(self, best_first: Numbers) -> list[int]:
        """Return the first of the things in a random order, which favours the very first."""
        pool = best_first[:POOL_SIZE]
        delays = self.random.exponential(size=len(pool)) * (FAVOURED + np.arange(len(pool))) ** 2
        return list(pool[np.argsort(delays)].tolist())

    def shelf(self, works: Numbers, count: int, *, of_subject: bool = False) -> list[int]:
        """Draw up to `count` works by different authors."""
        directory = self._localized.directory
        best = best_known_first(self._localized, works, of_subject=of_subject)[: 10 * POOL_SIZE]
        candidates = self.shuffled(best[earlier_by_same_author(directory, best) < MAX_BY_AUTHOR])
        chosen: list[int] = []
        on_shelf: set[int] = set()
        for avoided in (self._shown_authors, on_shelf):
            for work in candidates:
                if len(chosen) == count:
                    return chosen
                authors = set(directory.targets(work, fields.AUTHORS).tolist())
                if work not in self._shown_works and not authors & avoided and self._is_presentable(work):
                    chosen.append(work)
                    self._shown_works.add(work)
                    self._shown_authors |= authors
                    on_shelf |= authors
        return chosen

    def _is_presentable(self, work: int) -> bool:
        return not any(matches("slurs", ref.label) for ref in self._localized.refs_by_number([work]))


def load_home(localized: LocalizedCatalogue, day: date) -> Home:
    """Choose the works, themes and authors that the home page shows on a day."""
    directory = localized.directory
    stocks = localized.catalogue.cached(_stocks_by_language)
    if localized.language not in stocks:
        stocks[localized.language] = _make_stock(localized)
    stock = stocks[localized.language]

    draw = _Draw(localized, day)
    picks = draw.shelf(stock.works, 2 * SHELF_SIZE)
    themed: list[tuple[Ref, list[Card]]] = []
    for index in draw.random.permutation(len(stock.themes)):
        theme = stock.themes[index]
        about = directory.sources(directory.with_narrower(theme.thing.number), *fields.SUBJECTS)
        chosen = draw.shelf(
            np.intersect1d(about, stock.works, assume_unique=True), SHELF_SIZE, of_subject=True
        )
        if len(chosen) >= MIN_SHELF_SIZE:
            themed.append((theme, cards(localized, chosen)))
        if len(themed) == THEMED_SHELVES:
            break
    return Home(
        counts=[(kind, len(directory.books(directory.all(kind)))) for kind in _COUNTED_KINDS],
        picks=cards(localized, picks),
        themed=themed,
        authors=cards(localized, draw.shuffled(stock.authors)[: 2 * SHELF_SIZE]),
        ways_in=stock.ways_in,
    )


def _stocks_by_language(catalogue: Catalogue) -> dict[str, _Stock]:
    return {}


def _make_stock(localized: LocalizedCatalogue) -> _Stock:
    directory = localized.directory
    works = _suitable_works(localized)
    weights = _author_shares(directory, works) * (1 + directory.things["prominence"])

    has_choice = len(works) >= POOL_SIZE

    def is_narrow(subject: Ref) -> bool:
        """Return whether a subject is a person, a word of praise, or the interest of one or two authors."""
        number = subject.thing.number
        if subject.thing.kind in (Kind.AUTHOR, Kind.WORK) or directory.things["acclaims"][number]:
            return True
        books = np.intersect1d(directory.sources(number, *fields.SUBJECTS), works, assume_unique=True)
        return has_choice and int((earlier_by_same_author(directory, books) == 0).sum()) < MIN_SUBJECT_AUTHORS

    def subjects(field: fields.Field) -> list[Ref]:
        return telling_subjects(
            localized,
            works,
            [field],
            SHOWN_LINKS,
            weights=weights,
            min_works=MIN_SUBJECT_WORKS if has_choice and field is not fields.AWARDS else 1,
            is_unwanted=None if field in (fields.CHARACTERS, fields.AWARDS) else is_narrow,
        )

    themes = subjects(fields.THEMES) or subjects(fields.KEYWORDS)
    genres = subjects(fields.GENRES)
    series = localized.refs_by_number(main_series(directory, works, SHOWN_LINKS))
    ways_in = [
        WayIn(fields.THEMES.label, Kind.CONCEPT, themes),
        WayIn(fields.GENRES.label, Kind.CONCEPT, genres),
        WayIn(Kind.PLACE.plural, Kind.PLACE, subjects(fields.PLACES)),
        WayIn(Kind.CHARACTER.plural, Kind.CHARACTER, subjects(fields.CHARACTERS)),
        WayIn(Kind.SERIES.plural, Kind.SERIES, series),
        WayIn(Kind.AWARD.plural, Kind.AWARD, subjects(fields.AWARDS)),
    ]
    # A shelf's heading should be in the page's language, even if that makes it a genre.
    headings = _in_language(themes, localized.language) or _in_language(genres, localized.language) or themes
    return _Stock(works, _best_authors(localized, works), headings, [way for way in ways_in if way.refs])


def _best_authors(localized: LocalizedCatalogue, works: Numbers) -> Numbers:
    """Return the best known of the works' authors. Of namesakes, who may be one person, only the first."""
    directory = localized.directory
    links = directory.links_from(works, fields.AUTHORS)
    authors, counts = np.unique(links["target"], return_counts=True)
    # Where there is a choice, an author to meet has more than one book, and has written one alone.
    alone = links["target"][np.bincount(links["source"])[links["source"]] == 1]
    established = authors[(counts > 1) & np.isin(authors, alone)]
    authors = directory.only(established if len(established) >= SHELF_SIZE else authors, Kind.AUTHOR)
    by_name: dict[str, int] = {}
    for ref in localized.refs_by_number(best_known_first(localized, authors)[:AUTHOR_POOL_SIZE]):
        by_name.setdefault(ref.name, ref.thing.number)
    return np.array(list(by_name.values()), np.int32)


def _in_language(refs: list[Ref], language: str) -> list[Ref]:
    return [ref for ref in refs if ref.text.language == language]


def _suitable_works(localized: LocalizedCatalogue) -> Numbers:
    """Return the original books. Where there is a choice, keep to fiction with an author, in the language."""
    directory = localized.directory
    works = original_books(localized.catalogue, directory.all(Kind.WORK))
    # A book with neither a form nor a genre may be anything.
    for roles in ([fields.AUTHORS], [fields.FORM, fields.GENRES]):
        known = np.unique(directory.links_from(works, *roles)["source"])
        works = known if len(known) >= POOL_SIZE else works
    fiction = np.setdiff1d(works, _factual(directory))
    works = fiction if len(fiction) >= SHELF_SIZE else works
    readable = np.intersect1d(works, works_in_language(directory, localized.language))
    has_enough = len(directory.targets(readable, fields.AUTHORS)) >= MIN_AUTHORS_IN_LANGUAGE
    return readable if has_enough else works


def _factual(directory: Directory) -> Numbers:
    """Return the non-fiction, and the books about another of the catalogue's authors, whatever their form."""
    forms = [entry.number for entry in directory.by_iris([v.NON_FICTION]).values()]
    authorships = directory.links_from(directory.all(Kind.WORK), fields.AUTHORS)
    about = directory.links_to(np.unique(authorships["target"]), *fields.SUBJECTS)
    own = set(authorships[["source", "target"]].tolist())
    studies = [work for work, person in about[["source", "target"]].tolist() if (work, person) not in own]
    return np.union1d(directory.sources(forms, fields.FORM), np.array(studies, np.int32))


def _author_shares(directory: Directory, works: Numbers) -> NDArray[np.float64]:
    """Weigh the works, by number, so that one author's hundred books do not decide the page's subjects."""
    links = directory.links_from(works, fields.AUTHORS)
    weights = np.ones(len(directory.kinds))
    np.minimum.at(weights, links["source"], 1 / np.sqrt(np.bincount(links["target"])[links["target"]]))
    return weights
