"""What a reader has asked a search for. All of it is in the URL."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.http import QueryDict
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from graph.kinds import Kind
from search import facets, traits
from search.facets import Facet
from search.language.query import MAX_LENGTH

MAX_CHOICES = 30
# A facet's value in a URL. A leading minus excludes it.
CHOICE_PATTERN = r"-?[a-z0-9][a-z0-9-]{0,19}"
# How deep a reader can page. An engine must sort all that comes before a page.
MAX_DEPTH = 10_000
MAX_SHORT_TEXT = 120
# The value of the parameter `spelling` that turns corrections off.
AS_TYPED = "typed"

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
    """One value of a facet that the hits must have, or must not have if it is excluded."""

    facet: Facet
    value: str
    excluded: bool = False


# The choice that finds films, games and other works that are not books.
NON_BOOKS = Choice(facets.HAS, traits.NON_BOOK)


@dataclass(frozen=True)
class Selection:
    """A search as the reader gave it: the words, the kind, the filters and the order."""

    text: str = ""
    # A key of KINDS, or empty for all.
    kind: str = ""
    choices: tuple[Choice, ...] = ()
    year_from: int | None = None
    year_to: int | None = None
    sort: str = "relevance"
    # Whether it is for the gallery, which finds only works with a cover, and only by what that shows.
    covers: bool = False
    # Whether films, games and other non-books are left out unless they are chosen. It is not in the URL.
    prefers_books: bool = False
    # Whether the reader has turned down the corrections of spelling.
    as_typed: bool = False
    # Whether the text was over the limit, and has lost its end. It is not in the URL.
    is_cut: bool = field(default=False, compare=False)

    @classmethod
    def from_query(cls, query: QueryDict, *, covers: bool = False) -> "Selection":
        """Read a selection from a URL's query. Invalid parameters are ignored, so that none is an error."""
        kind = Kind.WORK.key if covers else query.get("kind", "")
        sort = query.get("sort", "")
        sort = _SORT_ALIASES.get(sort, sort)
        # A browser sends each line break of a text area as two characters.
        text = query.get("q", "").replace("\r\n", "\n").strip()
        selection = cls(
            text=text[:MAX_LENGTH].rstrip(),
            kind=kind if kind in KINDS else "",
            year_from=_year(query.get("year_from", "")),
            year_to=_year(query.get("year_to", "")),
            sort=sort if sort in SORTS else "relevance",
            covers=covers,
            as_typed=query.get("spelling") == AS_TYPED,
            is_cut=len(text) > MAX_LENGTH,
        )
        allowed = (*selection.facets, facets.HAS) if selection.facets else ()
        choices = (
            Choice(facet, value.removeprefix("-"), excluded=value.startswith("-"))
            for facet in allowed
            for value in query.getlist(facet.name)
            # A decade narrows the range of years instead.
            if re.fullmatch(CHOICE_PATTERN, value) and facet is not facets.DECADE
        )
        selection = replace(selection, choices=tuple(dict.fromkeys(choices))[:MAX_CHOICES])
        decade = _year(query.get(facets.DECADE.name, ""))
        return selection if decade is None else selection.within_years(decade, min(decade + 9, 9999))

    @property
    def facets(self) -> tuple[Facet, ...]:
        """The facets that are offered for this kind of search."""
        if self.covers:
            return facets.OF_COVERS
        return {"": facets.OF_WORKS, "work": facets.OF_WORKS, "author": facets.OF_AUTHORS}.get(self.kind, ())

    @property
    def is_narrowed(self) -> bool:
        """Whether a facet or a range of years filters the hits."""
        return bool(self.choices) or self.year_from is not None or self.year_to is not None

    @property
    def has_long_text(self) -> bool:
        """Whether the text is too long for a heading, for a box of one line, and to repeat in every link."""
        return len(self.text) > MAX_SHORT_TEXT

    @property
    def finds_works(self) -> bool:
        """Whether works are among the kinds that are searched for."""
        return self.kind in ("", Kind.WORK.key)

    @property
    def hides_non_books(self) -> bool:
        """Whether films, games and other non-books are left out of the hits."""
        return self.prefers_books and NON_BOOKS not in self.choices

    @property
    def parameters(self) -> list[tuple[str, str]]:
        """The query parameters that give this selection, without those that have their default."""
        pairs = [("q", self.text), ("kind", "" if self.covers else self.kind)]
        pairs += [("spelling", AS_TYPED if self.as_typed else "")]
        for facet, value, excluded in self.choices:
            pairs.append((facet.name, f"-{value}" if excluded else value))
        years = (("year_from", self.year_from), ("year_to", self.year_to))
        pairs += [(name, str(year)) for name, year in years if year is not None]
        pairs += [("sort", "" if self.sort == "relevance" else self.sort)]
        return [(name, value) for name, value in pairs if value]

    @property
    def url(self) -> str:
        """The relative URL of this selection, which is only a query string."""
        return "?" + urlencode(self.parameters)

    def widened(self) -> "Selection":
        """Return the selection without its facet choices and its range of years."""
        return replace(self, choices=(), year_from=None, year_to=None)

    def within_years(self, first: int, last: int) -> "Selection":
        """Return the selection with its years narrowed to the part that lies in a range."""
        return replace(
            self,
            year_from=first if self.year_from is None else max(first, self.year_from),
            year_to=last if self.year_to is None else min(last, self.year_to),
        )

    def without(self, choice: Choice) -> "Selection":
        """Return the selection without one of its choices."""
        return replace(self, choices=tuple(each for each in self.choices if each != choice))


def _year(text: str) -> int | None:
    return int(text) if re.fullmatch(r"-?[0-9]{1,4}", text.strip()) else None
