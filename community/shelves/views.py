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
from community.resources import cards_of, thing_or_404
from community.shelves import actions, csv_import, goodreads, suggestions
from community.shelves.csv_export import shelves_csv
from community.shelves.queries import shelf_page
from community.view_helpers import back, form_page, number, paged, signed_in
from graph.kinds import Kind
from web.views import localized_catalogue


class ImportForm(Form):
    file = forms.FileField(
        label=gettext_lazy("Goodreads export (CSV)"),
        help_text=gettext_lazy(
            "In Goodreads, choose My Books, then Import and export. Shelves, ratings and reading dates "
            "are imported; reviews are not. At most 5 MB and 3,000 books."
        ),
    )


@signed_in
def shelves(request: HttpRequest, user: User) -> HttpResponse:
    return render(request, "community/me/shelves.html", shelf_page(request, user, user))


@require_POST
@signed_in
def shelve(request: HttpRequest, user: User, id: str) -> HttpResponse:
    work = thing_or_404(id, Kind.WORK)
    changes: dict[str, Any] = {
        name: request.POST[name] for name in ("shelf", "rating") if name in request.POST
    }
    if "rating" in changes:
        changes["rating"] = (number(changes["rating"]) or 0) if changes["rating"] else None
    if changes:
        actions.shelve(user, work, **changes)
    return redirect(f"{localized_catalogue().ref(work.iri).url}#readers")


@require_POST
@signed_in
def unshelve(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    actions.unshelve(user, get_object_or_404(user.shelvings, pk=pk).pk)
    return back(request, "community:shelves")


@signed_in
def for_you(request: HttpRequest, user: User) -> HttpResponse:
    return render(
        request, "community/me/for_you.html", {"groups": suggestions.for_you(localized_catalogue(), user)}
    )


@signed_in
def export(request: HttpRequest, user: User) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="tarinasto-shelves.csv"'}
    return HttpResponse(shelves_csv(user), "text/csv; charset=utf-8", headers=headers)


@signed_in
def import_file(request: HttpRequest, user: User) -> HttpResponse:
    def take(given: dict[str, Any]) -> HttpResponse:
        sheet = goodreads.read(given["file"].read(goodreads.MAX_BYTES + 1))
        outcome = csv_import.import_rows(user, sheet.rows)
        if sheet.unread_dates:
            messages.info(
                request, _("Reading dates left out as unclear: %(count)d.") % {"count": sheet.unread_dates}
            )
        message = _("Books shelved: %(shelved)d. Left for you to check: %(to_choose)d.") % vars(outcome)
        return back(request, request.path if outcome.to_choose else "community:shelves", message)

    context = paged(
        request, user.import_rows.order_by(Case(When(candidates=[], then=1), default=0), "pk"), 20
    )
    cards = cards_of(localized_catalogue(), (id for row in context["rows"] for id in row.candidates))
    context["rows"] = [(row, [cards[id] for id in row.candidates if id in cards]) for row in context["rows"]]
    return form_page(
        request, ImportForm, take, heading=_("Import"), template="community/me/import.html", **context
    )


@require_POST
@signed_in
def choose(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    row, id = get_object_or_404(user.import_rows, pk=pk), request.POST.get("work")
    csv_import.choose(user, row, thing_or_404(id, Kind.WORK) if id else None)
    return back(request, "community:import", _("Saved.") if id else "")


@require_POST
@signed_in
def skip_all(request: HttpRequest, user: User) -> HttpResponse:
    csv_import.skip_all(user)
    return back(request, "community:shelves")
