"""Examples of searching in one's own words. Only those that find something in the catalogue are offered."""

from itertools import islice

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.errors import StoreUnavailable
from graph.kinds import Kind
from graph.rdf.terms import Text
from search import indexed_fields
from search.answer import Answer, Match
from search.searcher import Searcher
from search.selection import Selection

SHOWN = 3
# A word shows that the catalogue knows its language if it is this long, and this many things have it.
MIN_LETTERS = 4
MIN_WORKS = 2

_EXAMPLES = (
    _("a murder on a remote island"),
    _("books about dragons for kids"),
    _("a love story in wartime"),
    _("an old house that hides a family secret"),
    _("an orphan who finds a new home"),
    _("a dangerous voyage at sea"),
)


def examples(localized: LocalizedCatalogue) -> list[Text]:
    """Return a few queries that find books: in the reader's language, or else in English."""
    found: list[Text] = []
    for language in dict.fromkeys((localized.language, "en")):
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
            found = (each for each in searches if _is_answered(Answer(searcher, each, Match.BEST)))
            cache[language] = [Text(each.text, language) for each in islice(found, SHOWN)]
    return cache[language]


def _is_answered(answer: Answer) -> bool:
    """Return whether a query finds books, and the catalogue has at least half of its words as subjects.

    In a catalogue of another language, a few words are always found by chance.
    """
    searcher = answer.searcher
    terms = [term for term in answer.understanding.query.required if len(term.text) >= MIN_LETTERS]
    subjects = (searcher.ranker.matching(term, {indexed_fields.DIRECT: 1.0}) for term in terms)
    known = sum(searcher.count(expression) >= MIN_WORKS for expression in subjects)
    return 2 * known >= len(terms) and bool(answer.count(answer.selection))


def _by_language(catalogue: Catalogue) -> dict[str, list[Text]]:
    return {}
