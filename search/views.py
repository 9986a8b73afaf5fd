from dataclasses import replace
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from graph.kinds import Kind
from search import panel
from search.gallery import best_covers
from search.language.query import MAX_WORDS, parse
from search.no_results import rescue, second_guess
from search.results import hits, other_groups
from search.searcher import Searcher
from search.selection import MAX_DEPTH, SORTS, Selection
from web.cards import cards
from web.pagination import Link, pager
from web.views import localized_catalogue

PAGE_SIZE = 20
GALLERY_SIZE = 36
SUGGESTIONS = 8


def narrowing(request: HttpRequest, searcher: Searcher, selection: Selection, count: int) -> dict[str, Any]:
    """What search/base.html needs for the facet panel and the choices that have been made."""
    expanded = request.GET.get("more", "")
    return {
        "selection": selection,
        "searched": selection.text,
        "count": count,
        "facets": panel.groups(searcher, selection, expanded=expanded) if count else [],
        "expanded": expanded,
        "choices": [
            (each, panel.choice_name(searcher.localized, each), selection.without(each).url)
            for each in selection.choices
        ],
        "without_years": replace(selection, year_from=None, year_to=None),
        "cut_at": MAX_WORDS if parse(selection.text).cut else None,
    }


def _page(request: HttpRequest, searcher: Searcher, selection: Selection, size: int) -> dict[str, Any]:
    """What the search page and the gallery share."""
    asked = request.GET.get("page", "")
    number = (
        min(max(int(asked), 1), MAX_DEPTH // size)
        if asked.isascii() and asked.isdecimal() and len(asked) < 9
        else 1
    )
    listed = replace(selection, kind=selection.kind or Kind.WORK.key)
    found = searcher.find(listed, slice((number - 1) * size, number * size))
    paginator = Paginator(range(min(found.count, MAX_DEPTH)), size)
    if number > paginator.num_pages:
        number = paginator.num_pages
        found = searcher.find(listed, slice((number - 1) * size, number * size))
    return narrowing(request, searcher, selection, found.count) | {
        "number": number,
        "hits": hits(searcher, selection, found.entries),
        "pager": pager(paginator.page(number), selection.parameters),
        "orders": [
            Link(label, replace(selection, sort=key).url, key == selection.sort)
            for key, label in SORTS.items()
        ],
    }


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    searcher = Searcher(localized_catalogue())
    selection = searcher.normalise(Selection.from_query(request.GET))
    context = _page(request, searcher, selection, PAGE_SIZE)
    is_overview = not selection.kind and not selection.is_narrowed
    previews = is_overview and bool(selection.text) and context["number"] == 1
    groups = other_groups(searcher, selection, context["count"] if is_overview else None, previews=previews)
    total = sum(group.count for group in groups)
    context |= {
        "localized": searcher.localized,
        "groups": groups,
        "tabs": [(group, Selection(selection.text, group.key).url) for group in groups if group.count],
        "everything": Selection(selection.text).url,
    }
    if context["count"] or (is_overview and total):
        context["spelling"] = second_guess(searcher, selection).spelling
    else:
        context["rescue"] = rescue(searcher, selection)
    return render(request, "search/search.html", context)


@require_safe
def covers(request: HttpRequest) -> HttpResponse:
    searcher = Searcher(localized_catalogue())
    selection = searcher.normalise(Selection.from_query(request.GET, covers=True))
    context = _page(request, searcher, selection, GALLERY_SIZE)
    context["covers"] = best_covers(searcher, selection, [(hit.card, hit.reasons) for hit in context["hits"]])
    if not context["count"]:
        context["rescue"] = rescue(searcher, selection)
    return render(request, "search/covers.html", context)


@require_safe
def suggestions(request: HttpRequest) -> HttpResponse:
    """In OpenSearch's format, which the portal's own search box reads too."""
    searcher, text = Searcher(localized_catalogue()), request.GET.get("q", "")
    found = cards(searcher.localized, [entry.number for entry in searcher.completions(text, SUGGESTIONS)])
    return JsonResponse(
        [
            text,
            [card.ref.name for card in found],
            [", ".join(ref.name for ref in card.authors[:2]) or card.ref.thing.kind.label for card in found],
            [request.build_absolute_uri(card.ref.url) for card in found],
        ],
        safe=False,
        content_type="application/x-suggestions+json",
    )


@require_safe
def opensearch(request: HttpRequest) -> HttpResponse:
    return render(request, "search/opensearch.xml", content_type="application/opensearchdescription+xml")
