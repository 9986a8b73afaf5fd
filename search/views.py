"""The search page, the gallery of covers, and the suggestions for the search box."""

from dataclasses import replace
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from graph.kinds import Kind
from search import panel, sidebar
from search.answer import Answer, Match
from search.gallery import best_covers
from search.no_results import suggest_searches, suggest_spelling
from search.notices import notices
from search.results import hits, non_books, other_groups, runs
from search.searcher import Searcher
from search.selection import MAX_DEPTH, MAX_SHORT_TEXT, SORTS, Selection
from web.cards import Card, cards
from web.pagination import Link, pager
from web.views import localized_catalogue

PAGE_SIZE = 20
GALLERY_SIZE = 36
SUGGESTIONS = 8


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    """Show one page of results. With no kind or facet chosen, the best of the other kinds come first."""
    searcher = Searcher(localized_catalogue())
    selection = searcher.normalise(replace(Selection.from_query(request.GET), prefers_books=True))
    answer = Answer(searcher, selection, Match.BEST)
    context = _results_context(request, answer, PAGE_SIZE)
    count = context["count"]
    is_overview = not selection.kind and not selection.is_narrowed
    is_top = is_overview and bool(selection.text) and context["page_number"] == 1
    previews = is_top and not (count and answer.asks_for_books)
    groups = other_groups(answer, count if is_overview else None, previews=previews)
    query_alone = Selection(selection.text, as_typed=selection.as_typed)
    headings = {group.key: group.heading for group in groups}
    context |= {
        "answer": answer,
        "groups": groups,
        "material_link": _material_link(answer),
        "results_heading": headings.get(selection.kind or Kind.WORK.key, ""),
        "all_kinds_url": query_alone.url,
        "tabs": [(group, replace(query_alone, kind=group.key).url) for group in groups if group.count],
        "other_views": _other_views(selection) if count and selection.facets else {},
    }
    if not count and not (is_overview and any(group.count for group in groups)):
        context["rescue"] = suggest_searches(answer)
    return render(request, "search/search.html", context)


@require_safe
def covers(request: HttpRequest) -> HttpResponse:
    """Show a gallery of covers, which are searched by what is on them."""
    searcher = Searcher(localized_catalogue())
    selection = searcher.normalise(Selection.from_query(request.GET, covers=True))
    answer = Answer(searcher, selection, Match.ALL)
    context = _results_context(request, answer, GALLERY_SIZE)
    context["covers"] = best_covers(answer, context["hits"])
    if not context["count"]:
        context |= {"rescue": suggest_searches(answer), "spelling": suggest_spelling(answer, 0)}
    return render(request, "search/covers.html", context)


@require_safe
def suggestions(request: HttpRequest) -> HttpResponse:
    """Complete what has been typed, in OpenSearch's format, which the portal's own search box reads too."""
    searcher = Searcher(localized_catalogue())
    text = request.GET.get("q", "")
    # A pasted post is not the start of any name.
    entries = searcher.completions(text, SUGGESTIONS) if len(text) <= MAX_SHORT_TEXT else []
    found = cards(searcher.localized, [entry.number for entry in entries])
    names = [card.ref.name for card in found]
    descriptions = [_authors_or_kind(card) for card in found]
    urls = [request.build_absolute_uri(card.ref.url) for card in found]
    return JsonResponse(
        [text, names, descriptions, urls], safe=False, content_type="application/x-suggestions+json"
    )


@require_safe
def opensearch(request: HttpRequest) -> HttpResponse:
    """Serve the description with which a browser can add the portal to its search engines."""
    return render(request, "search/opensearch.xml", content_type="application/opensearchdescription+xml")


def facet_panel_context(request: HttpRequest, answer: Answer, count: int) -> dict[str, Any]:
    """Return the context of search/_facets.html and search/_choices.html, for `count` results."""
    selection, expanded = answer.selection, request.GET.get("more", "")
    groups = panel.groups(answer, expanded=expanded) if count else []
    without_years = replace(selection, year_from=None, year_to=None)
    return {
        "selection": selection,
        "searched": selection.text,
        "count": count,
        "facets": sidebar.sections(groups, selection, expanded),
        "choices": [
            (choice, panel.choice_name(answer.localized, choice), selection.without(choice).url)
            for choice in selection.choices
        ],
        "has_years": selection != without_years,
        "without_years": without_years,
        "notices": notices(answer),
    }


def _results_context(request: HttpRequest, answer: Answer, size: int) -> dict[str, Any]:
    """Run the search, and return the context that the search page and the gallery share."""
    selection = answer.selection
    number = _page_number(request, last=MAX_DEPTH // size)
    one_kind = replace(selection, kind=selection.kind or Kind.WORK.key)
    found = answer.page(one_kind, slice((number - 1) * size, number * size))
    paginator = Paginator(range(min(found.count, MAX_DEPTH)), size)
    if number > paginator.num_pages:
        number = paginator.num_pages
        found = answer.page(one_kind, slice((number - 1) * size, number * size))
    page_hits = hits(answer, found.steps)
    return facet_panel_context(request, answer, found.count) | {
        "page_number": number,
        "hits": page_hits,
        "runs": runs(answer, found, page_hits),
        "pager": pager(paginator.page(number), selection.parameters),
        "orders": [
            Link(label, replace(selection, sort=key).url, key == selection.sort)
            for key, label in SORTS.items()
        ],
    }


def _page_number(request: HttpRequest, last: int) -> int:
    """Return the requested page, brought between 1 and `last`. Nonsense gives the first page."""
    text = request.GET.get("page", "")
    if not (text.isascii() and text.isdecimal() and len(text) < 9):
        return 1
    return min(max(int(text), 1), last)


def _material_link(answer: Answer) -> Link | None:
    """Link to the films and other non-books that the search would have found, if there are any."""
    only_those, count = non_books(answer)
    label = _("Films and other material")
    return Link(f"{label} ({count})", only_those.url) if count else None


def _other_views(selection: Selection) -> dict[str, Link]:
    """Link to the same results on a map and, unless they are authors, as statistics, by section."""
    query = selection.url if selection.parameters else ""
    if selection.kind == Kind.AUTHOR.key:
        return {"maps": Link(_("On a map"), reverse("map", args=["born"]) + query)}
    return {
        "maps": Link(_("On a map"), reverse("map") + query),
        "statistics": Link(_("Statistics"), reverse("statistics") + query),
    }


def _authors_or_kind(card: Card) -> str:
    return ", ".join(ref.name for ref in card.shown_authors) or str(card.ref.thing.kind.label)
