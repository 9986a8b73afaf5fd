"""What the index page of a kind lists: which things, and under which first letters."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.hierarchy import HIERARCHY_FIELDS
from graph.directory.layout import ROLE, Numbers
from graph.kinds import Kind
from graph.text.labels import ALPHABET

_MAIN_KINDS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES, Kind.CONCEPT, Kind.PLACE)
_NOT_SUBJECTS = (
    *HIERARCHY_FIELDS,
    fields.OTHER_HEADINGS,
    fields.LIBRARY_CLASSES,
    fields.DERIVATION,
    fields.SERIES_TYPE,
)


@dataclass(frozen=True)
class LetterIndex:
    """The first letters that some things' names have, and the things under the chosen letter."""

    # "#" stands for whatever is not in the alphabet.
    letters: list[str]
    numbers: Numbers


def index_members(localized: LocalizedCatalogue, kind: Kind) -> Numbers:
    """Return every work, or those things of another kind that are in use, each under one name.

    A vocabulary's unused concepts have pages, but they would drown the index. So would headings such as
    "texts", which say nothing of what a book is about.
    """
    directory = localized.directory
    numbers = directory.all(kind)
    if kind is Kind.WORK:
        return numbers
    if kind is Kind.CONCEPT:
        numbers = np.intersect1d(numbers, localized.catalogue.cached(_subjects_in_use), assume_unique=True)
    return numbers.compress(directory.in_use[numbers])


def _subjects_in_use(catalogue: Catalogue) -> Numbers:
    """Return the things that are linked to as more than a cataloguing detail, and all that is above them."""
    directory = catalogue.directory
    is_counted = ~np.isin(directory.links["role"], [ROLE[field] for field in _NOT_SUBJECTS])
    return directory.with_broader(np.unique(directory.links["target"][is_counted]))


def letter_index(localized: LocalizedCatalogue, numbers: Numbers, letter: str) -> LetterIndex:
    """Narrow things down to those whose name starts with `letter`. An empty letter keeps them all."""
    initials = localized.directory.things[f"initial_{localized.language}"][numbers]
    codes = {ALPHABET.get(chr(code), "#"): code for code in np.flatnonzero(np.bincount(initials))}
    if letter:
        numbers = numbers[initials == codes.get(letter, -1)]
    return LetterIndex(list(codes), numbers)


def kinds_present(catalogue: Catalogue) -> list[Kind]:
    """Return the kinds of which the catalogue has at least one thing, the main ones first."""
    return [kind for kind in dict.fromkeys([*_MAIN_KINDS, *Kind]) if len(catalogue.directory.all(kind))]
