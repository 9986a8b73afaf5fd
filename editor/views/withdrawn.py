"""The views of the queue of withdrawn things, and of the decisions made in it."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from editor import successions
from editor.forms.sheet import clean_search_text
from editor.queues import withdrawn
from editor.views.base import for_cataloguers, paginate, render_page, run_and_redirect
from graph.access.localized import LocalizedCatalogue
from web.views import localized_catalogue
from web.withdrawn import Withdrawn

PAGE_SIZE = 10
MAX_LIKELY_SUCCESSORS = 3
MAX_FOUND_SUCCESSORS = 10
MAX_LINKED_CHANGES = 5


@dataclass(frozen=True)
class ListedCase:
    """A case as `editor/withdrawn.html` shows it."""

    thing: Withdrawn
    case: withdrawn.Case
    latest_changes: list[int]
    search_text: str
    successors: list[withdrawn.Successor]


def _listed_case(localized: LocalizedCatalogue, case: withdrawn.Case, typed: str) -> ListedCase:
    thing = withdrawn.with_name(localized.catalogue, case.thing)
    text = clean_search_text(typed or thing.label)
    limit = MAX_FOUND_SUCCESSORS if typed else MAX_LIKELY_SUCCESSORS
    latest_changes = sorted({*case.changes, *case.covers.values()})[-MAX_LINKED_CHANGES:]
    successors = withdrawn.find_successors(localized, thing.kind, text, limit)
    return ListedCase(thing, case, latest_changes, text, successors)


@for_cataloguers("GET")
def withdrawn_things(request: HttpRequest) -> HttpResponse:
    """List the withdrawn things that carry people's work. `?only=` picks one, and `?q=` searches for it."""
    localized = localized_catalogue()
    queue = withdrawn.waiting(localized.catalogue)
    if chosen := [case for case in queue if case.thing.id == request.GET.get("only")]:
        context = {"cases": [_listed_case(localized, chosen[0], request.GET.get("q", ""))], "is_search": True}
    else:
        cases, context = paginate(request, queue, PAGE_SIZE)
        context["cases"] = [_listed_case(localized, case, "") for case in cases]
    return render_page(request, "editor/withdrawn.html", _("Withdrawn"), context)


@for_cataloguers("POST", edits=True)
def move(request: HttpRequest, id: str) -> HttpResponse:
    """Move all that is on a withdrawn thing to the posted successor."""
    return run_and_redirect(
        request,
        lambda: successions.move_to_successor(request.user, id, request.POST.get("successor", "")),
        _("Moved. You can revert this in the recent changes."),
        "editor:withdrawn",
    )


@for_cataloguers("POST", edits=True)
def leave(request: HttpRequest, id: str) -> HttpResponse:
    """Take a withdrawn thing out of the queue, and move nothing."""
    return run_and_redirect(
        request,
        lambda: successions.leave(request.user, id),
        _("Left as it is. Everything comes back if its record does."),
        "editor:withdrawn",
    )
