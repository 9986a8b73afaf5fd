"""The reasons for a suggestion, which name only subjects that the works really link to."""

from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import dataclass
from functools import cache

from babel import Locale
from babel.lists import format_list
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from recommendations.similarity.features import WEIGHTS
from recommendations.similarity.model import Model
from web.subject_names import is_shelf, without_twins

MAX_SUBJECTS = 4
# Some of these turn out to be readers' shelves, or other names for one thing.
MAX_CANDIDATES = 12
# The clauses that say where and when a story happens, and not what it is about.
BACKDROPS = ("places", "eras", "settings")

# In the order in which they are shown. Finnish and Swedish word these so that no name needs inflecting.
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
# The clause under which each field's values are named.
_CLAUSES = {
    fields.CHARACTERS: "characters",
    fields.THEMES: "themes",
    fields.KEYWORDS: "themes",
    fields.CHARACTER_TYPES: "themes",
    fields.GENRES: "genres",
    fields.SETTINGS: "settings",
    fields.PLACES: "places",
    fields.ERAS: "eras",
    fields.TIMES: "eras",
}


@dataclass(frozen=True)
class SharedSubject:
    """A subject of a suggested work that the reader's works have too, or that is close to theirs."""

    # A key of _WORDING.
    clause: str
    # The thing that the suggested work links to.
    number: int
    # The subject that both have: the same thing, or one above it.
    shared: int
    weight: float


@dataclass(frozen=True)
class Reason:
    """One clause of the explanation for a suggestion, such as "also about exile and doctors"."""

    # A key of _WORDING.
    field: str
    refs: tuple[Ref, ...]
    language: str

    @property
    def wording(self) -> str:
        """The translated clause, in which `%(things)s` stands for the names."""
        return str(_WORDING[self.field])

    def __str__(self) -> str:
        return self.wording % {"things": join_names([ref.name for ref in self.refs], self.language)}


_locale = cache(Locale)


def join_names(names: list[str], language: str) -> str:
    """Join the names as the language lists things: "a, b and c"."""
    return format_list(names, locale=_locale(language))


def subjects_of(directory: Directory, works: Numbers) -> dict[int, str]:
    """Map each subject of the works to its clause."""
    links = directory.links_from(works, *WEIGHTS)
    rows = zip(links["target"].tolist(), links["role"].tolist(), strict=True)
    return {subject: _CLAUSES[fields.LINKS[role]] for subject, role in sorted(rows, reverse=True)}


def shared_subjects(
    directory: Directory,
    own: Mapping[int, object],
    weights: Mapping[int, float],
    others: Numbers,
    related: Container[int] = (),
) -> list[SharedSubject]:
    """Return what the works `others` have in common with the reader's, the weightiest first.

    `own` holds the subjects of the reader's works, and `weights` their profile. A subject that is not in
    `own` is still close to theirs if it, or its parent, is in `related`. Those come last.
    """
    matches = []
    for subject, clause in subjects_of(directory, others).items():
        if subject in own:
            if subject in weights:
                matches.append(SharedSubject(clause, subject, subject, weights[subject]))
        elif clause not in BACKDROPS and (
            candidates := [each for each in (subject, *directory.parents.get(subject, ())) if each in related]
        ):
            shared = max(candidates, key=weights.__getitem__)
            matches.append(SharedSubject("related", subject, shared, weights[shared] / 2))
    return sorted(matches, key=lambda match: (match.clause == "related", -match.weight, match.number))


def worth_naming(model: Model, matches: list[SharedSubject]) -> list[SharedSubject]:
    """Return the matches without vague subjects, and with only the first of several near synonyms."""
    found = []
    named: set[int] = set()
    for match in matches:
        stems = model.stems(match.shared)
        if model.is_telling(match.shared) and model.is_telling(match.number) and named.isdisjoint(stems):
            found.append(match)
            named.update(stems)
    return found


def best_reasons(matches: list[SharedSubject]) -> list[SharedSubject]:
    """Return the subjects to choose the reasons from. Merely close ones count only if little is shared."""
    same = [match for match in matches if match.clause != "related"]
    return same[:MAX_CANDIDATES] if len(same) > 1 else matches[:2]


def to_reasons(localized: LocalizedCatalogue, matches: list[SharedSubject]) -> list[Reason]:
    """Group the best few subjects into clauses. With none, the reason is that the descriptions are alike."""
    if not matches:
        return [Reason("description", (), localized.language)]
    directory = localized.directory
    clause_of = {match.number: match.clause for match in matches}
    refs = localized.refs_by_number(clause_of)
    # A shelf is a poor reason, but better than none.
    refs = [ref for ref in refs if not is_shelf(directory, ref)] or refs[:1]
    clauses = defaultdict(list)
    for ref in without_twins(directory, refs)[:MAX_SUBJECTS]:
        clauses[clause_of[ref.thing.number]].append(ref)
    return [
        Reason(clause, tuple(clauses[clause]), localized.language) for clause in _WORDING if clause in clauses
    ]
