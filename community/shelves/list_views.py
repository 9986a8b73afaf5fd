from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from community import visibility
from community.contributions.forms import ListForm
from community.contributions.views import written
from community.models import BookList, User
from community.resources import cards_of, match_work, thing_or_404
from community.shelves import actions
from community.shelves.queries import distinct, with_covers
from community.view_helpers import back, form_page, number, paged, signed_in, viewer_of
from graph.kinds import Kind
from search.searcher import Searcher
from web.cards import cards
from web.views import localized_catalogue


def _page(request: HttpRequest, found: QuerySet[BookList]) -> dict[str, Any]:
    context = paged(request, found.values_list("pk", flat=True), 18)
    return context | {"lists": with_covers(found.filter(pk__in=context["rows"]))}


@require_safe
def lists(request: HttpRequest) -> HttpResponse:
    found = visibility.public(BookList).order_by("-is_featured", "-by_librarian", "-published", "-pk")
    return render(request, "community/lists.html", _page(request, found))


@signed_in
def own_lists(request: HttpRequest, user: User) -> HttpResponse:
    return render(
        request, "community/me/lists.html", _page(request, visibility.own(BookList, user).order_by("-pk"))
    )


@require_safe
def booklist(request: HttpRequest, pk: int) -> HttpResponse:
    viewer, localized = viewer_of(request), localized_catalogue()
    found = get_object_or_404(visibility.readable(BookList, viewer), pk=pk)
    is_own, text = bool(viewer) and found.author == viewer, request.GET.get("add", "")[:200]
    offered = match_work(Searcher(localized), text).candidates if is_own and text else []
    context = {
        "item": found,
        "cards": distinct(cards_of(localized, found.items.values_list("resource", flat=True)).values()),
        "is_own": is_own,
        "text": text,
        "offered": cards(localized, [entry.number for entry in offered]),
    }
    return render(request, "community/list.html", context)


@signed_in
def make_list(request: HttpRequest, user: User) -> HttpResponse:
    work = thing_or_404(request.GET["work"], Kind.WORK) if request.GET.get("work") else None

    def save(given: dict[str, Any]) -> HttpResponse:
        made = actions.make_list(user, given["title"], given["body"], public=given["is_public"])
        if work:
            actions.add_to_list(user, made, work)
        return written(request, made)

    return form_page(request, ListForm, save, heading=_("New list"), button=_("Save"))


@require_POST
@signed_in
def change_items(request: HttpRequest, user: User) -> HttpResponse:
    found = get_object_or_404(visibility.own(BookList, user), pk=number(request.POST.get("list")) or 0)
    if id := request.POST.get("remove"):
        actions.remove_from_list(user, found, thing_or_404(id, Kind.WORK).id)
    elif id := request.POST.get("up"):
        actions.move_up(user, found, thing_or_404(id, Kind.WORK).id)
    else:
        actions.add_to_list(user, found, thing_or_404(request.POST.get("add", ""), Kind.WORK))
    return back(request, found.get_absolute_url(), _("Saved."))


@require_POST
@signed_in
def feature(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    found = get_object_or_404(visibility.public(BookList), pk=pk)
    actions.feature(user, found, bool(request.POST.get("featured")))
    return redirect(found)
