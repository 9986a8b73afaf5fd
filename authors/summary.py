"""Sums up an author's books in a few links: their series, genres and themes, and who else wrote them."""

import re

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from web.best_known import original_books
from web.telling_subjects import telling_subjects
from works.series_types import story_series

SHOWN_SERIES = 4
SHOWN_GENRES = 3
SHOWN_THEMES = 6
SHOWN_CO_AUTHORS = 4
# What only one book has is not typical of its author.
MIN_WORKS = 2
# A book with more authors is an anthology, and they did not write it together.
MAX_CO_AUTHORS = 3


def summarise(
    localized: LocalizedCatalogue, author: Ref, works: Numbers
) -> list[tuple[StrOrPromise, list[Ref]]]:
    """Return the rows of the summary that have something in them, each as a label and its links.

    Omnibuses, retellings and films are left out, since they bring in other people's stories and names.
    """
    directory = localized.directory
    works = original_books(localized.catalogue, works)
    surname = _words(author.label.partition(",")[0])[-1:]

    def is_about_the_author(subject: Ref) -> bool:
        has_name = any(word.endswith(name) for word in _words(subject.label) for name in surname)
        return has_name or bool(directory.things["acclaims"][subject.thing.number])

    def subjects(count: int, *roles: fields.Field) -> list[Ref]:
        return telling_subjects(
            localized, works, roles, count, min_works=MIN_WORKS, is_unwanted=is_about_the_author
        )

    themes = subjects(SHOWN_THEMES, fields.THEMES)
    co_authors = localized.refs_by_number(_co_authors(directory, author.thing.number, works))
    rows = [
        (fields.SERIES.label, localized.refs_by_number(_main_series(localized, works))),
        (fields.GENRES.label, subjects(SHOWN_GENRES, fields.GENRES)),
        (_("Writes about"), themes),
        (fields.KEYWORDS.label, [] if themes else subjects(SHOWN_THEMES, fields.KEYWORDS)),
        (_("Has written with"), [ref for ref in co_authors if ref.name != author.name]),
    ]
    return [(label, refs) for label, refs in rows if refs]


def _main_series(localized: LocalizedCatalogue, works: Numbers) -> Numbers:
    """Return the stories' series that hold the most of the works."""
    links = localized.directory.links_from(works, fields.SERIES)
    pairs = np.unique(np.stack([links["source"], links["target"]]), axis=1)
    series, counts = np.unique(pairs[1], return_counts=True)
    order = np.lexsort((localized.directory.things["rank_fi"][series], -counts))
    series = series[order[counts[order] >= MIN_WORKS]]
    return story_series(localized.directory, series)[:SHOWN_SERIES]


def _co_authors(directory: Directory, author: int, works: Numbers) -> Numbers:
    """Return those who have written the most books with the author, other than under the author's names."""
    links = directory.links_from(works, fields.AUTHORS)
    links = links[np.bincount(links["source"])[links["source"]] <= MAX_CO_AUTHORS]
    own_names = [
        author,
        *directory.sources(author, fields.REAL_NAME),
        *directory.targets(author, fields.REAL_NAME),
    ]
    others, counts = np.unique(links["target"][~np.isin(links["target"], own_names)], return_counts=True)
    # Records credit translators and editors as authors now and then, but seldom the same one twice.
    order = np.lexsort((directory.things["rank_fi"][others], -counts))
    return others[order[counts[order] >= MIN_WORKS]][:SHOWN_CO_AUTHORS]


def _words(text: str) -> list[str]:
    return re.findall(r"\w{3,}", text.casefold())
