"""The views of recent changes, of one thing's history, and of reverting a change."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from editor import access, actions, diffs
from editor.overrides import database
from editor.overrides.history import Change, History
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


@for_cataloguers("GET")
def change_detail(request: HttpRequest, number: int) -> HttpResponse:
    """Show one change with its whole diff."""
    localized = localized_catalogue()
    with database.open_for_reading(localized.catalogue.folder) as edits:
        change = History(edits).get(number)
    if not change:
        raise Http404
    context = {"changes": [_listed_change(request, localized, change)], "number": number}
    return render_page(request, "editor/changes.html", _("Recent changes"), context)


@for_cataloguers("POST", edits=True)
def revert(request: HttpRequest, number: int) -> HttpResponse:
    """Revert a change, or tell the librarian why it cannot be reverted."""
    return run_and_redirect(
        request, lambda: actions.revert(request.user, number), _("The change was reverted.")
    )
