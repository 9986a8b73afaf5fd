"""The "Books like these" page, and the page of a work's whole literary context."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from graph.access.localized import LocalizedCatalogue
from graph.kinds import Kind
from recommendations.literary_context import load_context
from recommendations.preferences import MAX_WORKS, Preferences, subject_controls, suggest
from search.searcher import Searcher
from search.selection import Selection
from web.cards import Card, cards
from web.views import localized_catalogue

SHOWN_MATCHES = 6
CONTEXT_LENGTH = 50


@require_safe
def like_these(request: HttpRequest) -> HttpResponse:
    """Suggest books like those that the reader has chosen. `add` searches for another one to choose."""
    localized = localized_catalogue()
    preferences = Preferences.from_query(request.GET, localized)
    search_text = request.GET.get("add", "").strip()
    chosen = cards(localized, [work.number for work in preferences.works])
    matches = _search_works(localized, search_text, preferences) if search_text else []
    context = {
        "preferences": preferences,
        "chosen": [(card, preferences.without(card.ref.thing).url) for card in chosen],
        "can_add_work": len(preferences.works) < MAX_WORKS,
        "search_text": search_text,
        "matches": [(card, preferences.with_work(card.ref.thing).url) for card in matches],
        "subjects": subject_controls(localized, preferences),
        "similar": suggest(localized, preferences),
    }
    return render(request, "recommendations/like_these.html", context)


def _search_works(localized: LocalizedCatalogue, text: str, preferences: Preferences) -> list[Card]:
    """Return the first hits for the text, except those that are chosen already."""
    hits = Searcher(localized).find(Selection(text, Kind.WORK.key), slice(0, SHOWN_MATCHES)).entries
    return cards(localized, [work.number for work in hits if work not in preferences.works])


@require_safe
def literary_context(request: HttpRequest, id: str) -> HttpResponse:
    """Show the lists of a work's literary context, of which the work's own page shows only the start."""
    localized = localized_catalogue()
    work = localized.find(id)
    if not work or work.kind is not Kind.WORK:
        raise Http404
    context = load_context(localized, work, CONTEXT_LENGTH)
    (card,) = cards(localized, [work.number])
    return render(
        request,
        "recommendations/context.html",
        {"card": card, "work": work, "sections": context.sections(), "timeline": context.timeline(card)},
    )
