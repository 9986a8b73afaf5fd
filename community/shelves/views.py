"""The pages of a reader's own shelves, with their import, export and suggestions."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Case, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from community.contributions.forms import Form
from community.models import User
from community.resources import cards_by_id, entry_or_404
from community.shelves import actions, csv_import, goodreads, suggestions
from community.shelves.csv_export import shelves_csv
from community.shelves.queries import shelf_page
from community.view_helpers import form_page, paginate, parse_number, redirect_back, sign_in_required
from graph.kinds import Kind
from web.views import localized_catalogue


class ImportForm(Form):
    """A form that uploads a Goodreads export."""

    file = forms.FileField(
        label=gettext_lazy("Goodreads export (CSV)"),
        help_text=gettext_lazy(
            "In Goodreads, choose My Books, then Import and export. Shelves, ratings and reading dates "
            "are imported; reviews are not. At most 5 MB and 3,000 books."
        ),
    )


@sign_in_required
def shelves(request: HttpRequest, user: User) -> HttpResponse:
    """Show the user's shelves, which are the front page of “My pages”."""
    return render(request, "community/me/shelves.html", shelf_page(request, user, user))


@require_POST
@sign_in_required
def shelve(request: HttpRequest, user: User, id: str) -> HttpResponse:
    """Set the user's shelf or rating for a work, and return to the work's page."""
    work = entry_or_404(id, Kind.WORK)
    changes: dict[str, Any] = {
        name: request.POST[name] for name in ("shelf", "rating") if name in request.POST
    }
    if "rating" in changes:
        # An empty value removes the rating. What is not a number becomes 0, which the action refuses.
        changes["rating"] = (parse_number(changes["rating"]) or 0) if changes["rating"] else None
    if changes:
        actions.shelve(user, work, **changes)
    # The shelves' buttons are at the top of the page, and the stars further down.
    anchor = "#readers" if "rating" in changes else ""
    return redirect(localized_catalogue().ref(work.iri).url + anchor)


@require_POST
@sign_in_required
def unshelve(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Remove a book from the user's shelves, even one that has left the catalogue."""
    actions.unshelve(user, get_object_or_404(user.shelvings, pk=pk).pk)
    return redirect_back(request, "community:shelves")


@sign_in_required
def for_you(request: HttpRequest, user: User) -> HttpResponse:
    """Show works that are like those that the user has liked."""
    groups = suggestions.for_you(localized_catalogue(), user)
    return render(request, "community/me/for_you.html", {"groups": groups})


@sign_in_required
def export(request: HttpRequest, user: User) -> HttpResponse:
    """Send the user's shelves as a CSV file."""
    headers = {"Content-Disposition": 'attachment; filename="tarinasto-shelves.csv"'}
    return HttpResponse(shelves_csv(user), "text/csv; charset=utf-8", headers=headers)


@sign_in_required
def import_file(request: HttpRequest, user: User) -> HttpResponse:
    """Import an uploaded Goodreads export, and list the rows that wait for the user to choose their book."""

    def save(data: dict[str, Any]) -> HttpResponse:
        parsed = goodreads.read(data["file"].read(goodreads.MAX_BYTES + 1))
        result = csv_import.import_rows(user, parsed.rows)
        if parsed.unclear_dates:
            messages.info(
                request, _("Reading dates left out as unclear: %(count)d.") % {"count": parsed.unclear_dates}
            )
        message = _("Books shelved: %(shelved)d. Left for you to check: %(to_choose)d.") % vars(result)
        return redirect_back(request, request.path if result.to_choose else "community:shelves", message)

    unmatched_last = Case(When(candidates=[], then=1), default=0)
    context = paginate(request, user.import_rows.order_by(unmatched_last, "pk"), 20)
    cards = cards_by_id(localized_catalogue(), (id for row in context["rows"] for id in row.candidates))
    context["rows"] = [(row, [cards[id] for id in row.candidates if id in cards]) for row in context["rows"]]
    return form_page(
        request, ImportForm, save, heading=_("Import"), template="community/me/import.html", **context
    )


@require_POST
@sign_in_required
def choose(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Shelve a waiting row of an import as the posted work, or skip it if none is posted."""
    row = get_object_or_404(user.import_rows, pk=pk)
    id = request.POST.get("work")
    csv_import.choose(user, row, entry_or_404(id, Kind.WORK) if id else None)
    return redirect_back(request, "community:import", _("Saved.") if id else "")


@require_POST
@sign_in_required
def skip_all(request: HttpRequest, user: User) -> HttpResponse:
    """Skip all the waiting rows of the user's imports, and return to the shelves."""
    csv_import.skip_all(user)
    return redirect_back(request, "community:shelves")
