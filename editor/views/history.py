"""Recent changes, one thing's history, and reverting."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from editor import actions, diffs
from editor.overrides import database as ledgers
from editor.overrides.history import Change, History
from editor.views.base import attempt, found, paged, staff
from graph.access.localized import LocalizedCatalogue
from graph.models import Resource
from web.views import localized_catalogue

PAGE_SIZE = 20
# A list shows this many lines of a change, and the change's own page all.
MAX_LINES = 40


def _shown(
    localized: LocalizedCatalogue, changes: Sequence[Change], most: int | None
) -> list[dict[str, Any]]:
    return [
        {
            "change": change,
            "subject": diffs.named(localized, change.subject, change.label),
            "diff": diffs.diff(localized, change.body.lines[:most]),
            "is_cut": most and len(change.body.lines) > most,
        }
        for change in changes
    ]


@staff("GET")
def changes(request: HttpRequest, id: str = "") -> HttpResponse:
    localized = localized_catalogue()
    entry = found(localized, id) if id else None
    ids = [entry.id, *Resource.objects.of(entry.id).values_list("id", flat=True)] if entry else None
    with ledgers.open_for_reading(localized.catalogue.folder) as ledger:
        history = History(ledger)
        numbers, context = paged(request, history.numbers(ids, request.GET.get("by", "")), PAGE_SIZE)
        context["changes"] = _shown(localized, history.load(numbers), MAX_LINES)
    context |= {"entry": entry, "ref": entry and localized.ref(entry.iri)}
    return render(request, "editor/changes.html", context)


@staff("GET")
def change(request: HttpRequest, number: int) -> HttpResponse:
    localized = localized_catalogue()
    with ledgers.open_for_reading(localized.catalogue.folder) as ledger:
        if not (one := History(ledger).get(number)):
            raise Http404
    return render(
        request, "editor/changes.html", {"changes": _shown(localized, [one], None), "number": number}
    )


@staff("POST", edits=True)
def revert(request: HttpRequest, number: int) -> HttpResponse:
    return attempt(request, lambda: actions.revert(request.user, number), _("The change was reverted."))
