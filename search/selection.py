"""What a reader has asked for. All of it lives in the URL."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from graph.kinds import Kind
from search import facets
from search.facets import Facet

MAX_CHOICES = 30
# How deep a reader can page. An engine must sort all that comes before a page.
MAX_DEPTH = 10_000

SORTS = {
    "relevance": _("Best match"),
    "newest": _("Newest first"),
    "oldest": _("Oldest first"),
    "title": _("A–Ö"),
}
_SORT_ALIASES = {"year": "oldest", "-year": "newest", "name": "title"}

# The groups that results are shown in. Each kind can also be asked for by its own key.
TOPICS = "topic"
GROUPS = {kind.key: (kind,) for kind in (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)}
GROUPS[TOPICS] = tuple(kind for kind in Kind if kind.key not in GROUPS)  # type: ignore[assignment]
KINDS: dict[str, tuple[Kind, ...]] = {**{kind.key: (kind,) for kind in Kind}, **GROUPS}


class Choice(NamedTuple):
    facet: Facet
    value: str
    excluded: bool = False


@dataclass(frozen=True)
class Selection:
    text: str = ""
    # A key of KINDS, or empty for all.
    kind: str = ""
    choices: tuple[Choice, ...] = ()
    year_from: int | None = None
    year_to: int | None = None
    sort: str = "relevance"
    # Only works with a cover, and only by what it shows.
    covers: bool = False

    @classmethod
    def from_query(cls, given: QueryDict, *, covers: bool = False) -> "Selection":
        """What makes no sense is passed over: no address of the search page is an error."""
        kind = given.get("kind", "")
        kind = Kind.WORK.key if covers else kind if kind in KINDS else ""
        sort = _SORT_ALIASES.get(given.get("sort", ""), given.get("sort", ""))
        years = _year(given.get("year_from", "")), _year(given.get("year_to", ""))
        plain = cls(
            given.get("q", "").strip(), kind, (), *years, sort if sort in SORTS else "relevance", covers
        )
        choices = (
            Choice(facet, value.removeprefix("-"), value.startswith("-"))
            for facet in (*plain.facets, *[facets.HAS] * bool(plain.facets))
            for value in given.getlist(facet.name)
            if re.fullmatch(r"-?[a-z0-9][a-z0-9-]{0,19}", value) and facet is not facets.DECADE
        )
        return replace(plain, choices=tuple(dict.fromkeys(choices))[:MAX_CHOICES])

    @property
    def facets(self) -> tuple[Facet, ...]:
        if self.covers:
            return facets.OF_COVERS
        return {"": facets.OF_WORKS, "work": facets.OF_WORKS, "author": facets.OF_AUTHORS}.get(self.kind, ())

    @property
    def is_narrowed(self) -> bool:
        return bool(self.choices) or self.year_from is not None or self.year_to is not None

    @property
    def parameters(self) -> list[tuple[str, str]]:
        pairs = [("q", self.text), ("kind", "" if self.covers else self.kind)]
        pairs += [(choice.facet.name, "-" * choice.excluded + choice.value) for choice in self.choices]
        years = (("year_from", self.year_from), ("year_to", self.year_to))
        pairs += [(name, str(year)) for name, year in years if year is not None]
        pairs += [("sort", "" if self.sort == "relevance" else self.sort)]
        return [(name, value) for name, value in pairs if value]

    @property
    def url(self) -> str:
        return "?" + urlencode(self.parameters)

    def widened(self) -> "Selection":
        return replace(self, choices=(), year_from=None, year_to=None)

    def without(self, choice: Choice) -> "Selection":
        return replace(self, choices=tuple(each for each in self.choices if each != choice))


def _year(text: str) -> int | None:
    return int(text) if re.fullmatch(r"-?[0-9]{1,4}", text.strip()) else None
