"""The order in which lists show works and authors by default: the best known first.

It adds to the directory's prominence what the directory cannot know: the readers' interest, the page's
language, and the retellings and mentions that other apps have found. Each process works the order out again
every few minutes, so a rating rebuilds nothing.
"""

import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graph import extensions, fields
from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from graph.text.languages import language_tag
from web.renown import renown
from web.subject_fit import misfit

# Points, on the scale of `graph.directory.prominence`.
READER = 1.0
IN_READERS_LANGUAGE = 1.5
# Taken away by the logarithm of how many books by the same author are ahead in a list.
REPEATED_AUTHOR = 1.0
# Taken away on a subject's page, for each halving of how well a book fits the subject.
MISFIT = 8.0
# Only so many of a list's first books are spread out by author.
MAX_SPREAD = 500
MAX_AGE_SECONDS = 600


@dataclass(frozen=True)
class _Order:
    """Each thing's points and its position among all things, and when they were worked out."""

    points: NDArray[np.float64]
    positions: Numbers
    made_at: float


def best_known_first(localized: LocalizedCatalogue, numbers: Numbers, *, of_subject: bool = False) -> Numbers:
    """Sort works or authors by how well known they are. Derived works and non-books come last.

    An author's later books give way to other authors' first, so that one name does not fill the page. With
    `of_subject`, the works are those of one subject, and those that barely have it give way too.
    """
    orders = localized.catalogue.cached(_orders_by_language)
    order = orders.get(localized.language)
    if not order or time.monotonic() - order.made_at >= MAX_AGE_SECONDS:
        order = orders[localized.language] = _make_order(localized.catalogue, localized.language)
    ordered = numbers[np.argsort(order.positions[numbers])]
    first = original_books(localized.catalogue, ordered[:MAX_SPREAD])
    repeats = earlier_by_same_author(localized.directory, first)
    points = order.points[first] - REPEATED_AUTHOR * np.log2(1 + repeats)
    if of_subject:
        points -= MISFIT * misfit(localized.directory, first, numbers)
    ordered[: len(first)] = first[np.argsort(-points, kind="stable")]
    return ordered


def earlier_by_same_author(directory: Directory, works: Numbers) -> NDArray[np.intp]:
    """Return how many works before each are by its author, or by the most repeated of its authors."""
    links = directory.links_from(works, fields.AUTHORS)
    by_number = np.argsort(works)
    positions = by_number[np.searchsorted(works, links["source"], sorter=by_number)]
    order = np.lexsort((positions, links["target"]))
    authors = links["target"][order]
    counts = np.zeros(len(works), np.intp)
    np.maximum.at(counts, positions[order], np.arange(len(authors)) - np.searchsorted(authors, authors))
    return counts


def original_books(catalogue: Catalogue, works: Numbers) -> Numbers:
    """Return the works without the non-books, omnibuses, single volumes, retellings and studies."""
    return catalogue.directory.books(works[~catalogue.cached(_derived)[works]])


def works_in_language(directory: Directory, language: str) -> Numbers:
    """Return the works that have an edition in the language with this tag."""
    languages = directory.entries(directory.all(Kind.LANGUAGE))
    numbers = [entry.number for entry in languages if language_tag(entry.iri) == language]
    return directory.sources(numbers, fields.LANGUAGES, kind=Kind.WORK)


def _orders_by_language(catalogue: Catalogue) -> dict[str, _Order]:
    return {}


def _derived(catalogue: Catalogue) -> NDArray[np.bool_]:
    """Mark the derived works. What an app has found does not overrule what the catalogue states."""
    directory = catalogue.directory
    derived: NDArray[np.bool_] = directory.things["derived"].copy()
    for find_works in extensions.derivative_works:
        works = find_works(catalogue)
        derived[np.setdiff1d(works, directory.links_from(works, fields.DERIVATION)["source"])] = True
    return derived


def _make_order(catalogue: Catalogue, language: str) -> _Order:
    directory = catalogue.directory
    everything = np.arange(len(directory.kinds), dtype=np.int32)
    readers = np.zeros(len(everything))
    for count_readers in extensions.reader_counts:
        counts = count_readers()
        for id, entry in directory.by_ids(list(counts)).items():
            readers[entry.number] += counts[id]
    authorships = directory.links_from(np.flatnonzero(readers).astype(np.int32), fields.AUTHORS)
    np.add.at(readers, authorships["target"], readers[authorships["source"]])

    points = READER * np.log2(1 + readers)
    points[works_in_language(directory, language)] += IN_READERS_LANGUAGE
    things = directory.things
    points += things["prominence"] + catalogue.cached(renown)
    order = np.lexsort((things[f"rank_{language}"], -points, catalogue.cached(_derived), things["non_book"]))
    positions = np.empty_like(everything)
    positions[order] = everything
    return _Order(points, positions, time.monotonic())
