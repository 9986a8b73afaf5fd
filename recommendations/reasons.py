"""Why two sets of works are alike, in links that both really have."""

from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import dataclass
from functools import cache

from babel import Locale
from babel.lists import format_list
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from graph import fields as f
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from recommendations.similarity.features import WEIGHTS

MAX_LINKS = 4

# In the order in which they are said. Finnish and Swedish word these so that no name needs inflecting.
_WORDING: dict[str, StrOrPromise] = {
    "characters": _("also with %(things)s"),
    "themes": _("also about %(things)s"),
    "genres": _("also %(things)s"),
    "settings": _("setting: %(things)s"),
    "places": _("set in %(things)s"),
    "eras": pgettext_lazy("a time", "set in %(things)s"),
    "related": _("close in subject: %(things)s"),
    "description": _("described in similar words"),
}
_CLAUSES = {
    f.CHARACTERS: "characters",
    f.THEMES: "themes",
    f.KEYWORDS: "themes",
    f.CHARACTER_TYPES: "themes",
    f.GENRES: "genres",
    f.SETTINGS: "settings",
    f.PLACES: "places",
    f.ERAS: "eras",
    f.TIMES: "eras",
}


@dataclass(frozen=True)
class Link:
    """Something that the suggested work links to, and what it has in common with the reader's."""

    clause: str
    number: int
    # The subject that both have: the same thing, or one above it.
    shared: int
    weight: float


@dataclass(frozen=True)
class Reason:
    field: str
    refs: tuple[Ref, ...]
    language: str

    @property
    def wording(self) -> str:
        return str(_WORDING[self.field])

    def __str__(self) -> str:
        return self.wording % {"things": joined([ref.name for ref in self.refs], self.language)}


_locale = cache(Locale)


def joined(names: list[str], language: str) -> str:
    return format_list(names, locale=_locale(language))


def subjects_of(directory: Directory, works: Numbers) -> dict[int, tuple[str, int]]:
    """For each subject that the works link to, its clause and the thing that stands for it there."""
    links = directory.links_from(works, *WEIGHTS)
    targets = links["target"]
    rows = zip(directory.stands_for[targets].tolist(), links["role"].tolist(), targets.tolist(), strict=True)
    return {
        subject: (_CLAUSES[f.LINKS[role]], target) for subject, role, target in sorted(rows, reverse=True)
    }


def common_links(
    directory: Directory,
    own: Mapping[int, object],
    weights: Mapping[int, float],
    others: Numbers,
    kin: Container[int] = (),
) -> list[Link]:
    """The weightiest first. `own` holds the subjects of the reader's works, and `weights` their profile.

    A subject is related to theirs if it, or its parent, is in `kin`.
    """
    links = []
    for subject, (clause, number) in subjects_of(directory, others).items():
        if subject in own:
            if subject in weights:
                links.append(Link(clause, number, subject, weights[subject]))
        elif near := [each for each in (subject, *directory.parents.get(subject, ())) if each in kin]:
            shared = max(near, key=weights.__getitem__)
            links.append(Link("related", number, shared, weights[shared] / 2))
    return sorted(links, key=lambda link: (link.clause == "related", -link.weight, link.number))


def worth_saying(links: list[Link]) -> list[Link]:
    same = [link for link in links if link.clause != "related"]
    return same[:MAX_LINKS] if len(same) > 1 else links[:2]


def worded(localized: LocalizedCatalogue, links: list[Link]) -> list[Reason]:
    if not links:
        return [Reason("description", (), localized.language)]
    clauses = defaultdict(list)
    for link, ref in zip(links, localized.listed(link.number for link in links), strict=True):
        clauses[link.clause].append(ref)
    return [
        Reason(clause, tuple(clauses[clause]), localized.language) for clause in _WORDING if clause in clauses
    ]
