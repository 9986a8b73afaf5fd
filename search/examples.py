"""Examples of searching in one's own words. Only those that find something in the catalogue are offered."""

from itertools import islice

from django.utils.translation import gettext_lazy as _

from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.errors import StoreUnavailable
from graph.kinds import Kind
from search.answer import Answer, Match
from search.searcher import Searcher
from search.selection import Selection

SHOWN = 3

_EXAMPLES = (
    _("a murder on a remote island"),
    _("books about dragons for kids"),
    _("a love story in wartime"),
    _("an old house that hides a family secret"),
    _("an orphan who finds a new home"),
    _("a dangerous voyage at sea"),
)


def examples(localized: LocalizedCatalogue) -> list[Selection]:
    """Return a few searches that have hits, in the reader's language."""
    cache = localized.catalogue.cached(_by_language)
    if localized.language not in cache:
        searches = (Selection(str(text), prefers_books=True) for text in _EXAMPLES)
        try:
            found = (search for search in searches if _has_hits(localized, search))
            cache[localized.language] = list(islice(found, SHOWN))
        except StoreUnavailable:
            return []  # The home page does without a search server.
    return cache[localized.language]


def _has_hits(localized: LocalizedCatalogue, search: Selection) -> bool:
    works = Selection(kind=Kind.WORK.key, prefers_books=True)
    return bool(Answer(Searcher(localized), search, Match.BEST).count(works))


def _by_language(catalogue: Catalogue) -> dict[str, list[Selection]]:
    return {}
