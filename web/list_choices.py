"""What a reader has chosen about a page's lists: the order, the filters, and whether to see non-books."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from numpy.typing import NDArray

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Directory

# The value of the parameter `material` that lets films, games and the like into the lists.
ALL_MATERIAL = "all"
# Longer values are cut. None that means anything is as long.
MAX_VALUE_LENGTH = 20
MAX_OPTIONS = 60

# Each filter's parameter, its field, and the label of the option that turns it off.
_FILTERS = {"language": (fields.LANGUAGES, _("All languages")), "form": (fields.FORM, _("All forms"))}
_PARAMETERS = ("letter", "sort", *_FILTERS, "material")


@dataclass(frozen=True)
class ListChoices:
    """The parameters of a page's address that its lists' links keep. A filter's value is a thing's ID."""

    values: Mapping[str, str]

    @classmethod
    def from_query(cls, query: QueryDict) -> "ListChoices":
        """Read the choices from a URL's query."""
        return cls({name: value[:MAX_VALUE_LENGTH] for name in _PARAMETERS if (value := query.get(name))})

    @property
    def wants_non_books(self) -> bool:
        """Whether the reader has asked for films, games and other works that are not books."""
        return self.values.get("material") == ALL_MATERIAL

    @property
    def is_filtered(self) -> bool:
        """Whether a language or a form has been chosen."""
        return any(name in self.values for name in _FILTERS)

    @property
    def besides_filters(self) -> list[tuple[str, str]]:
        """The parameters that the form of filters must pass on."""
        return [(name, value) for name, value in self.values.items() if name not in _FILTERS]

    def url(self, anchor: str, **changes: str) -> str:
        """Return the relative address of the first page with some choices changed. Empty ones go."""
        values = {**self.values, **changes}
        return f"?{urlencode({name: value for name, value in values.items() if value})}#{anchor}"


@dataclass(frozen=True)
class Option:
    """A value that a list can be narrowed to, and how many of its works have that value."""

    ref: Ref
    count: int
    is_chosen: bool


@dataclass(frozen=True)
class Filter:
    """One drop-down menu of web/_filters.html."""

    name: str
    label: StrOrPromise
    off_label: StrOrPromise
    options: list[Option]


def passes_filters(
    directory: Directory, works: Numbers, choices: ListChoices, *, ignored: str = ""
) -> NDArray[np.bool_]:
    """Mark the works that pass every chosen filter but the ignored one. An unknown ID filters nothing."""
    passes = np.ones(len(works), bool)
    for name, (field, _off_label) in _FILTERS.items():
        if name != ignored and name in choices.values and (entry := directory.by_id(choices.values[name])):
            passes &= np.isin(works, directory.sources(entry.number, field))
    return passes


def filter_menus(localized: LocalizedCatalogue, works: Numbers, choices: ListChoices) -> list[Filter]:
    """Return the filters that are in use or would narrow the works, each with its commonest values first."""
    directory = localized.directory
    menus = []
    for name, (field, off_label) in _FILTERS.items():
        candidates = works[passes_filters(directory, works, choices, ignored=name)]
        values, counts = np.unique(directory.links_from(candidates, field)["target"], return_counts=True)
        order = np.lexsort((directory.things[f"rank_{localized.language}"][values], -counts))[:MAX_OPTIONS]
        count_by_value = dict(zip(values[order].tolist(), counts[order].tolist(), strict=True))
        chosen = directory.by_id(choices.values[name]) if name in choices.values else None
        if chosen:
            count_by_value.setdefault(chosen.number, 0)
        if chosen or (len(values) > 1 and counts.min() < len(candidates)):
            options = [
                Option(ref, count_by_value[ref.thing.number], ref.thing == chosen)
                for ref in localized.refs_by_number(count_by_value)
            ]
            menus.append(Filter(name, field.label, off_label, options))
    return menus
