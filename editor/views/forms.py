"""The views of the cataloguing form, which `editor.forms` explains.

Every button posts the whole form back, so it needs no script and loses no typing.
"""

from dataclasses import asdict

from django.contrib import messages
from django.core.signing import BadSignature
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from editor import autocomplete, diffs, form_specs
from editor.errors import EditRefused
from editor.forms import buttons, meanwhile, rows, shapes, submit
from editor.forms.layout import Layout, NodeView
from editor.forms.sheet import Sheet, clean_search_text
from editor.views.base import for_cataloguers, get_entry_or_404, is_from_script, render_page, render_refusal
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.errors import StoreError
from graph.rdf.terms import digest
from web.views import localized_catalogue

# The ID of the element above the form that holds errors, conflicts and questions.
_MESSAGES_ID = "trouble"


@for_cataloguers("GET", "POST", edits=True)
def create(request: HttpRequest, sort: str) -> HttpResponse:
    """Show or handle the form for a new thing. A new work starts with one blank edition."""
    spec = form_specs.BY_KEY.get(sort)
    if spec is None or spec not in form_specs.CREATABLE:
        raise Http404
    if request.method == "POST":
        return _handle_post(request)
    localized = localized_catalogue()
    sheet = Sheet()
    sheet.create_node(spec)
    if spec is form_specs.WORK:
        buttons.run_command(localized, sheet, f"add 0 {fields.WORK_EDITIONS.name}")
    return _render_form(request, localized, sheet)


@for_cataloguers("GET", "POST", edits=True)
def edit(request: HttpRequest, id: str) -> HttpResponse:
    """Show or handle the form for a thing that is in the catalogue."""
    if request.method == "POST":
        return _handle_post(request)
    localized = localized_catalogue()
    entry = get_entry_or_404(localized, id)
    sheet = Sheet()
    sheet.open_node(localized, entry.iri, form_specs.of_kind(entry.kind))
    return _render_form(request, localized, sheet)


def _handle_post(request: HttpRequest) -> HttpResponse:
    try:
        sheet = Sheet.load(request.POST.get("sheet", ""))
    except BadSignature:
        return render_refusal(request, _("The form was damaged on its way. Open it again."), 400)
    sheet.apply_posted(request.POST.dict())

    command = request.POST.get("do", "")
    outcome = None
    focus = ""
    error_message = ""
    status = 200
    try:
        buttons.attach_uploads(sheet, request.FILES)
        meanwhile.follow_merges(sheet, localized_catalogue().directory.aliases)
        if command == "save":
            outcome = _save(request, sheet)
            if outcome.is_saved or outcome.is_unchanged:
                return _redirect_after_save(request, sheet, outcome)
            status = _status_of_unsaved(outcome)
        else:
            focus = buttons.run_command(localized_catalogue(), sheet, command)
    except EditRefused as error:
        error_message = str(error)
        status = error.status

    try:
        return _render_form(request, localized_catalogue(), sheet, outcome, focus, error_message, status)
    except StoreError:
        # The form cannot be shown without the store, but it can be sent again.
        posted = [(name, value) for name, value in request.POST.items() if name != "csrfmiddlewaretoken"]
        context = {"page_title": _("The catalogue is taking a break"), "posted": posted}
        return render(request, "editor/resend.html", context, status=503)


def _save(request: HttpRequest, sheet: Sheet) -> submit.Outcome:
    return submit.save(
        request.user,
        sheet,
        comment=rows.normalize_text(request.POST.get("comment", ""), fields.NAME),
        consent=request.POST.get("consent", ""),
        verify="verify" in request.POST,
    )


def _status_of_unsaved(outcome: submit.Outcome) -> int:
    if outcome.conflicts:
        return 409
    # A rename is a question to the librarian, and not an error.
    return 200 if outcome.renames else 422


def _redirect_after_save(request: HttpRequest, sheet: Sheet, outcome: submit.Outcome) -> HttpResponse:
    localized = localized_catalogue()
    entry = localized.find(digest(sheet.root.iri))
    if outcome.is_unchanged:
        messages.info(request, _("Nothing was changed."))
    elif entry:
        messages.success(request, _("Saved."))
    else:
        messages.success(request, _("Saved. It gets a page once something links to it."))
    url = localized.ref(entry.iri).url if entry else reverse("editor:changes")
    # A script's fetch would follow a redirect itself, and use up the message.
    return JsonResponse({"next": url}) if is_from_script(request) else redirect(url)


def _page_title(root: NodeView) -> str:
    if root.is_new:
        return pgettext("thing", "New") + f": {root.spec.label}"
    return _("Edit") + f": {root.label}"


def _render_form(
    request: HttpRequest,
    localized: LocalizedCatalogue,
    sheet: Sheet,
    outcome: submit.Outcome | None = None,
    focus: str = "",
    error_message: str = "",
    status: int = 200,
) -> HttpResponse:
    outcome = outcome or submit.Outcome()
    layout = Layout(localized, sheet, focus)
    if error_message or outcome.conflicts or outcome.renames or (layout.errors and not focus):
        focus = _MESSAGES_ID
    entry = localized.directory.by_iri(sheet.root.iri)
    ref = localized.ref(entry.iri) if entry else None
    localized.graph.load([sheet.root.iri], (v.UNVERIFIED,))
    context = {
        "layout": layout,
        "signed_sheet": sheet.dump(),
        "entry": entry,
        "ref": ref,
        "cancel_url": ref.url if ref else reverse("editor:home"),
        "is_unverified": bool(localized.graph.values(sheet.root.iri, v.UNVERIFIED)),
        "outcome": outcome,
        "conflicts": [
            {"latest": conflict.latest, "diff": diffs.build_diff(localized, conflict.lines)}
            for conflict in outcome.conflicts
        ],
        "error_message": error_message,
        "focus": focus,
    }
    return render_page(request, "editor/form.html", _page_title(layout.root), context, status)


@for_cataloguers("GET")
def suggestions(request: HttpRequest, sort: str, field: str) -> HttpResponse:
    """Return, as JSON, the suggestions for the text `q` in a field's search box."""
    spec = form_specs.BY_KEY.get(sort)
    searched_field = spec.field(field) if spec else None
    if not spec or not searched_field:
        raise Http404
    text = clean_search_text(request.GET.get("q", ""))
    return JsonResponse(asdict(autocomplete.suggest(localized_catalogue(), spec, searched_field, text)))


@for_cataloguers("GET")
def shapes_file(request: HttpRequest) -> HttpResponse:
    """Return the SHACL shapes that saves are validated against, as Turtle."""
    return HttpResponse(shapes.as_turtle(), "text/turtle; charset=utf-8")
