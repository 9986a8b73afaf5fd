"""Which places a map shows, and how many works or people each stands for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from numpy.typing import NDArray

from explore.index import facts
from explore.subsets import Subset, totals
from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from search import facets
from search.selection import Choice


class Subject(NamedTuple):
    title: StrOrPromise
    kind: Kind
    facet: facets.Facet


# By the last part of its address. The first is the section's front page.
MAPS = {
    "stories": Subject(_("Where stories are set"), Kind.WORK, facets.ALL["place"]),
    "born": Subject(_("Where authors were born"), Kind.AUTHOR, facets.ALL["birthplace"]),
    "lived": Subject(_("Where authors have lived"), Kind.AUTHOR, facets.ALL["lived_in"]),
}
_OWN_PLACES = {
    Kind.WORK: (fields.PLACES,),
    Kind.AUTHOR: (fields.BIRTHPLACE, fields.LIVED_IN, fields.STUDIED_IN, fields.DEATHPLACE),
}


@dataclass(frozen=True)
class Places:
    """The weightiest first. Some may have no coordinates."""

    numbers: Numbers
    # Zero on the small maps, which count nothing.
    counts: NDArray[np.int64]
    url: Callable[[Ref], str]


def is_located(localized: LocalizedCatalogue, numbers: Numbers) -> NDArray[np.bool_]:
    return np.asarray(~np.isnan(facts(localized.catalogue)["latitude"][numbers]))


def _with_stand_ins(localized: LocalizedCatalogue, numbers: Numbers) -> Numbers:
    """A village with no coordinates is shown by the nearest larger place that has them."""
    found = new = numbers
    while len(lost := new[~is_located(localized, new)]):
        parents = localized.directory.parents
        new = np.setdiff1d(
            np.array([up for n in lost.tolist() for up in parents.get(n, ())], np.int32), found
        )
        found = np.concatenate([found, new])
    return np.union1d(numbers, found[is_located(localized, found)])


def of_subset(subset: Subset, facet: facets.Facet) -> Places:
    """The places that are named themselves. As in search, each also counts the places within it."""
    localized, values = subset.localized, subset.all.values(facet)
    named = _with_stand_ins(localized, values.numbers[totals(values.named, subset.mask) > 0])
    shown = np.isin(values.numbers, named) & subset.linkable(facet)
    numbers, counts = values.numbers[shown], totals(values.found, subset.mask)[shown]
    order = np.lexsort((localized.directory.things[f"rank_{localized.language}"][numbers], -counts))
    return Places(numbers[order], counts[order], lambda ref: subset.url(Choice(facet, ref.thing.id)))


def around(localized: LocalizedCatalogue, entry: Entry) -> Places:
    """For a small map: a place itself, or the places of a work or a person. All have coordinates."""
    directory, numbers = localized.directory, np.array([], np.int32)
    if entry.kind is Kind.PLACE:
        numbers = np.array([entry.number], np.int32)
    elif entry.kind in _OWN_PLACES:
        numbers = directory.targets(entry.number, *_OWN_PLACES[entry.kind])
    if not is_located(localized, numbers).all():
        numbers = _with_stand_ins(localized, numbers)
        numbers = numbers[is_located(localized, numbers)]
    # The most exact first: a town says more than its country.
    numbers = numbers[np.argsort(directory.things["works"][numbers], kind="stable")]
    return Places(numbers, np.zeros(len(numbers), np.int64), lambda ref: ref.url)
