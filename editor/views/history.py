"""The views of recent changes, of one thing's history, and of reverting a change."""

from dataclasses import dataclass, replace

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from editor import access, actions, diffs
from editor.overrides import database
from editor.overrides.history import Action, Change, History
from editor.views.base import for_cataloguers, get_entry_or_404, paginate, render_page, run_and_redirect
from graph.access.localized import LocalizedCatalogue
from graph.models import Resource
from web.views import localized_catalogue

PAGE_SIZE = 20
# A list shows this many lines of a change. The change's own page shows them all.
MAX_LINES = 40


@dataclass(frozen=True)
class ListedChange:
    """A change as `editor/changes.html` shows it, with what the viewer may do to it."""

    change: Change
    subject: diffs.ThingLink
    diff: list[diffs.ThingDiff]
    is_truncated: bool
    can_revert: bool


def _listed_change(
    request: HttpRequest, localized: LocalizedCatalogue, change: Change, max_lines: int | None = None
) -> ListedChange:
    subject = diffs.link_to(localized, change.subject, change.label)
    lines = change.body.lines[:max_lines]
    return ListedChange(
        change,
        subject,
        diffs.build_diff(localized, lines, title=subject.label),
        is_truncated=len(lines) < len(change.body.lines),
        can_revert=not change.reverted_by and access.can_edit(request.user),
    )


@for_cataloguers("GET")
def change_list(request: HttpRequest, id: str = "") -> HttpResponse:
    """List all changes, or those of one thing and what was merged into it. `?by=` picks a librarian."""
    localized = localized_catalogue()
    entry = get_entry_or_404(localized, id) if id else None
    ids = [entry.id, *Resource.objects.of(entry.id).values_list("id", flat=True)] if entry else None
    author = request.GET.get("by", "")
    with database.open_for_reading(localized.catalogue.folder) as edits:
        history = History(edits)
        numbers, context = paginate(request, history.numbers(ids, author), PAGE_SIZE)
        changes = history.load(numbers)
    ref = localized.ref(entry.iri) if entry else None
    context |= {
        "changes": [_listed_change(request, localized, change, MAX_LINES) for change in changes],
        "entry": entry,
        "ref": ref,
    }
    title = _("Change history") + f": {ref.name}" if ref else _("Recent changes")
    return render_page(request, "editor/changes.html", title, context)


def _changes_since_merge(localized: LocalizedCatalogue, history: History, change: Change | None) -> list[int]:
    """Return the numbers of the changes that reverting this one asks about, the latest first."""
    if not change or change.action != Action.MERGE or change.reverted_by:
        return []
    return actions.later_changes(localized, history, change)


@for_cataloguers("GET")
def change_detail(request: HttpRequest, number: int) -> HttpResponse:
    """Show one change with its whole diff. Under a merge are the later changes, and the button to confirm."""
    localized = localized_catalogue()
    with database.open_for_reading(localized.catalogue.folder) as edits:
        history = History(edits)
        change = history.get(number)
        later_numbers = _changes_since_merge(localized, history, change)
        numbers, paging = paginate(request, later_numbers, PAGE_SIZE)
        later = history.load(numbers)
    if not change:
        raise Http404
    listed = _listed_change(request, localized, change)
    context = {
        "changes": [replace(listed, can_revert=False) if later else listed],
        "number": number,
        "later_changes": [_listed_change(request, localized, each, MAX_LINES) for each in later],
        "latest_number": str(max(later_numbers, default="")),
        "pager": paging["pager"],
    }
    return render_page(request, "editor/changes.html", _("Recent changes"), context)


@for_cataloguers("POST", edits=True)
def revert(request: HttpRequest, number: int) -> HttpResponse:
    """Revert a change, or tell the librarian why it cannot be reverted.

    For a merge that later changes follow, `confirmed` must be the number of the latest of them. So nobody
    confirms a change that they have not been shown.
    """
    localized = localized_catalogue()
    with database.open_for_reading(localized.catalogue.folder) as edits:
        history = History(edits)
        later = _changes_since_merge(localized, history, history.get(number))
    confirmed = bool(later) and request.POST.get("confirmed") == str(max(later))
    return run_and_redirect(
        request,
        lambda: actions.revert(request.user, number, confirmed=confirmed),
        _("The change was reverted."),
        reverse("editor:change", args=[number]) if later and not confirmed else "editor:changes",
    )
