"""Examples of searching in one's own words. Only those that find something in the catalogue are offered."""

from itertools import islice

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.errors import StoreUnavailable
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.text.languages import PORTAL_LANGUAGES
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


def examples(localized: LocalizedCatalogue) -> list[Text]:
    """Return a few queries that find books: in the reader's language, if the catalogue answers in that."""
    found: list[Text] = []
    for language in dict.fromkeys((localized.language, *PORTAL_LANGUAGES)):
        try:
            found = max(found, _examples_in(localized.catalogue, language), key=len)
        except StoreUnavailable:
            break  # The home page does without a search server.
        if len(found) == SHOWN:
            break
    return found


def _examples_in(catalogue: Catalogue, language: str) -> list[Text]:
    cache = catalogue.cached(_by_language)
    if language not in cache:
        searcher = Searcher(LocalizedCatalogue(catalogue, language))
        with translation.override(language):
            searches = (Selection(str(text), Kind.WORK.key, prefers_books=True) for text in _EXAMPLES)
            found = (each for each in searches if Answer(searcher, each, Match.BEST).count(each))
            cache[language] = [Text(each.text, language) for each in islice(found, SHOWN)]
    return cache[language]


def _by_language(catalogue: Catalogue) -> dict[str, list[Text]]:
    return {}
