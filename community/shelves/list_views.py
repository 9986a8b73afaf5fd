"""The pages of book lists."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from community import visibility
from community.contributions.forms import ListForm
from community.contributions.views import redirect_to_saved
from community.models import BookList, User
from community.permissions import can_feature
from community.resources import cards_by_id, entry_or_404, match_work
from community.shelves import actions
from community.shelves.queries import distinct_works, with_covers
from community.view_helpers import (
    form_page,
    paginate,
    parse_number,
    redirect_back,
    sign_in_required,
    viewer_of,
)
from graph.kinds import Kind
from search.searcher import Searcher
from web.cards import cards
from web.views import localized_catalogue
from web.withdrawn import find_withdrawn, withdrawn_by_id


def _page_of_lists(request: HttpRequest, booklists: QuerySet[BookList]) -> dict[str, Any]:
    context = paginate(request, booklists.values_list("pk", flat=True), 18)
    return context | {"lists": with_covers(booklists.filter(pk__in=context["rows"]))}


@require_safe
def lists(request: HttpRequest) -> HttpResponse:
    """List the public book lists: the featured ones first, then librarians', then readers'."""
    booklists = visibility.public(BookList).order_by("-is_featured", "-by_librarian", "-published", "-pk")
    return render(request, "community/lists.html", _page_of_lists(request, booklists))


@sign_in_required
def own_lists(request: HttpRequest, user: User) -> HttpResponse:
    """List the user's own book lists, also the private ones."""
    booklists = visibility.own(BookList, user).order_by("-pk")
    return render(request, "community/me/lists.html", _page_of_lists(request, booklists))


@require_safe
def list_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a book list. Its owner also gets the works that match `?add=`, to add to it."""
    viewer = viewer_of(request)
    localized = localized_catalogue()
    booklist = get_object_or_404(visibility.readable(BookList, viewer), pk=pk)
    is_own = bool(viewer) and booklist.author == viewer
    text = request.GET.get("add", "")[:200]
    work_ids = booklist.items.values_list("resource", flat=True)
    matches = match_work(Searcher(localized), text).candidates if is_own and text else []
    context = {
        "item": booklist,
        "cards": distinct_works(cards_by_id(localized, work_ids).values()),
        "withdrawn": list(dict.fromkeys(withdrawn_by_id(localized, work_ids).values())),
        "can_arrange": is_own,
        "can_feature": can_feature(viewer, booklist),
        "text": text,
        "matches": cards(localized, [entry.number for entry in matches]),
    }
    return render(request, "community/list.html", context)


@sign_in_required
def make_list(request: HttpRequest, user: User) -> HttpResponse:
    """Show the form for a new list, and save it with the work that `?work=` names, if any."""
    work = entry_or_404(request.GET["work"], Kind.WORK) if request.GET.get("work") else None

    def save(data: dict[str, Any]) -> HttpResponse:
        booklist = actions.make_list(user, data["title"], data["body"], public=data["is_public"])
        if work:
            actions.add_to_list(user, booklist, work)
        return redirect_to_saved(request, booklist)

    return form_page(request, ListForm, save, heading=_("New list"), button=_("Save"))


@require_POST
@sign_in_required
def change_items(request: HttpRequest, user: User) -> HttpResponse:
    """Remove, move up or add a work on one of the user's lists, according to the pressed button."""
    booklist = get_object_or_404(
        visibility.own(BookList, user), pk=parse_number(request.POST.get("list")) or 0
    )
    if id := request.POST.get("remove"):
        work = find_withdrawn(localized_catalogue(), id) or entry_or_404(id, Kind.WORK)
        actions.remove_from_list(user, booklist, work.id)
    elif id := request.POST.get("up"):
        actions.move_up(user, booklist, entry_or_404(id, Kind.WORK).id)
    else:
        actions.add_to_list(user, booklist, entry_or_404(request.POST.get("add", ""), Kind.WORK))
    return redirect_back(request, booklist.get_absolute_url(), _("Saved."))


@require_POST
@sign_in_required
def feature(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Put a librarian's public list on the home page, or take it off."""
    booklist = get_object_or_404(visibility.public(BookList), pk=pk)
    actions.feature(user, booklist, bool(request.POST.get("featured")))
    return redirect(booklist)
