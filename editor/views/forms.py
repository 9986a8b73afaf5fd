"""The form. Every button posts all of it back, so it needs no script and loses no typing."""

from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.core.signing import BadSignature
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from editor import autocomplete, diffs, form_specs
from editor.errors import NotDone
from editor.forms import buttons, rows, shapes, submit
from editor.forms.layout import Layout
from editor.forms.sheet import MAX_TYPED, Sheet
from editor.views.base import found, refusal, staff
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.errors import StoreError
from graph.rdf.terms import digest
from web.views import localized_catalogue


@staff("GET", "POST", edits=True)
def create(request: HttpRequest, sort: str) -> HttpResponse:
    if form_specs.BY_KEY.get(sort) not in form_specs.CREATABLE:
        raise Http404
    if request.method == "POST":
        return _posted(request)
    sheet, localized = Sheet(), localized_catalogue()
    if sheet.make(form_specs.BY_KEY[sort]).sort is form_specs.WORK:
        buttons.obey(localized, sheet, f"add 0 {fields.WORK_EDITIONS.name}")
    return _page(request, localized, sheet)


@staff("GET", "POST", edits=True)
def edit(request: HttpRequest, id: str) -> HttpResponse:
    if request.method == "POST":
        return _posted(request)
    sheet, localized = Sheet(), localized_catalogue()
    entry = found(localized, id)
    sheet.open(localized, entry.iri, form_specs.of_kind(entry.kind))
    return _page(request, localized, sheet)


def _posted(request: HttpRequest) -> HttpResponse:
    posted = request.POST
    try:
        sheet = Sheet.load(posted.get("sheet", ""))
    except BadSignature:
        return refusal(request, _("The form was damaged on its way. Open it again."), 400)
    sheet.take(posted.dict())
    outcome, focus, problem, status = submit.Outcome(), "", "", 200
    try:
        buttons.take_uploads(sheet, request.FILES)
        if posted.get("do") == "save":
            outcome = submit.save(
                request.user,
                sheet,
                comment=rows.tidy(posted.get("comment", ""), fields.NAME),
                consent=posted.get("consent", ""),
                verify="verify" in posted,
            )
            if outcome.is_saved or outcome.is_unchanged:
                return _leave(request, sheet, outcome)
            status = 409 if outcome.conflicts else 200 if outcome.renames else 422
        else:
            focus = buttons.obey(localized_catalogue(), sheet, posted.get("do", ""))
    except NotDone as error:
        problem, status = str(error), error.status
    try:
        return _page(request, localized_catalogue(), sheet, outcome, focus, problem, status)
    except StoreError:
        # The form cannot be drawn without the store, but it can be sent again.
        sent = [(name, value) for name, value in posted.items() if name != "csrfmiddlewaretoken"]
        return render(request, "editor/resend.html", {"sent": sent}, status=503)


def _leave(request: HttpRequest, sheet: Sheet, outcome: submit.Outcome) -> HttpResponse:
    localized = localized_catalogue()
    entry = localized.find(digest(sheet.root.iri))
    if outcome.is_unchanged:
        messages.info(request, _("Nothing was changed."))
    else:
        messages.success(
            request, _("Saved.") if entry else _("Saved. It gets a page once something links to it.")
        )
    address = localized.ref(entry.iri).url if entry else reverse("editor:changes")
    # A script would follow a redirect itself, and use up the message.
    return JsonResponse({"next": address}) if "X-Editor" in request.headers else redirect(address)


def _page(
    request: HttpRequest,
    localized: LocalizedCatalogue,
    sheet: Sheet,
    outcome: submit.Outcome | None = None,
    focus: str = "",
    problem: str = "",
    status: int = 200,
) -> HttpResponse:
    outcome = outcome or submit.Outcome()
    layout = Layout(localized, sheet, focus)
    entry = localized.directory.by_iri(sheet.root.iri)
    localized.graph.load([sheet.root.iri], (v.UNVERIFIED,))
    conflicts = [(each.latest, diffs.diff(localized, each.lines)) for each in outcome.conflicts]
    context: dict[str, Any] = {
        "layout": layout,
        "sheet": sheet.dump(),
        "entry": entry,
        "ref": entry and localized.ref(entry.iri),
        "is_unverified": bool(localized.graph.values(sheet.root.iri, v.UNVERIFIED)),
        "outcome": outcome,
        "conflicts": conflicts,
        "problem": problem,
        "focus": "trouble"
        if problem or conflicts or outcome.renames or (layout.faults and not focus)
        else focus,
    }
    return render(request, "editor/form.html", context, status=status)


@staff("GET")
def suggestions(request: HttpRequest, sort: str, field: str) -> HttpResponse:
    known = form_specs.BY_KEY.get(sort)
    if not (known and (of := known.field(field))):
        raise Http404
    text = rows.tidy(request.GET.get("q", ""), fields.NAME)[:MAX_TYPED]
    return JsonResponse(asdict(autocomplete.suggest(localized_catalogue(), known, of, text)))


@staff("GET")
def shapes_file(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shapes.as_turtle(), "text/turtle; charset=utf-8")
