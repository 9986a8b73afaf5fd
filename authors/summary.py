"""Sums up an author's books in a few links: their series, genres and themes, and who else wrote them."""

import re

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from web.best_known import original_books
from web.subject_names import repeats_name
from web.telling_subjects import telling_subjects
from works.main_series import main_series

SHOWN_SERIES = 3
SHOWN_GENRES = 2
SHOWN_THEMES = 5
SHOWN_CO_AUTHORS = 3
# What only one book has, or a smaller share of them than this, is not typical of the author.
MIN_WORKS = 2
MIN_SHARE = 0.03
# A series with this many of the books is worth naming, however many others there are.
ENOUGH_IN_SERIES = 5
# A book with more authors is an anthology, and they did not write it together.
MAX_CO_AUTHORS = 3
# Someone who has had a part in this share of the books is a partner, even with no books of their own.
PARTNER_SHARE = 0.1


def summarise(
    localized: LocalizedCatalogue, author: Ref, works: Numbers
) -> list[tuple[StrOrPromise, list[Ref]]]:
    """Return the rows of the summary that have something in them, each as a label and its links.

    Omnibuses, retellings and films are left out, since they bring in other people's stories and names.
    """
    directory = localized.directory
    works = original_books(localized.catalogue, works)
    weights = 1.0 + directory.things["prominence"].astype(float)
    min_works = max(MIN_WORKS, int(MIN_SHARE * len(works)))
    surname = _words(author.label.partition(",")[0])[-1:]
    series = localized.refs_by_number(
        main_series(directory, works, SHOWN_SERIES, min(min_works, ENOUGH_IN_SERIES))
    )

    def is_about_the_author(subject: Ref) -> bool:
        has_name = any(word.endswith(name) for word in _words(subject.label) for name in surname)
        is_repeat = has_name or repeats_name(subject, [author, *series])
        return is_repeat or bool(directory.things["acclaims"][subject.thing.number])

    def subjects(count: int, *roles: fields.Field) -> list[Ref]:
        return telling_subjects(
            localized,
            works,
            roles,
            count,
            weights=weights,
            min_works=min_works,
            is_unwanted=is_about_the_author,
        )

    themes = subjects(SHOWN_THEMES, fields.THEMES)
    co_authors = localized.refs_by_number(_co_authors(directory, author.thing.number, works))
    rows = [
        (Kind.SERIES.plural, series),
        (fields.GENRES.label, subjects(SHOWN_GENRES, fields.GENRES)),
        (_("Writes about"), themes),
        (fields.KEYWORDS.label, [] if themes else subjects(SHOWN_THEMES, fields.KEYWORDS)),
        (_("Has written with"), [ref for ref in co_authors if ref.name != author.name]),
    ]
    return [(label, refs) for label, refs in rows if refs]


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
    # Records also credit adapters and translators as authors, but those have few other books.
    has_own_books = directory.things["works"][others] >= 2 * counts
    is_shown = (counts >= MIN_WORKS) & (has_own_books | (counts >= PARTNER_SHARE * len(works)))
    order = np.lexsort((directory.things["rank_fi"][others], -counts))
    shown: Numbers = others[order[is_shown[order]]]
    return shown[:SHOWN_CO_AUTHORS]


def _words(text: str) -> list[str]:
    return re.findall(r"\w{3,}", text.casefold())
