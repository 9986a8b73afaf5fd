"""The editor's home page, and the views of its work queues and of the decisions made in them."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from editor import actions, form_specs
from editor.queues import comparison, duplicates, thin, unverified, withdrawn
from editor.views.base import for_cataloguers, paginate, render_page, run_and_redirect
from graph import fields
from graph.kinds import Kind
from web.cards import cards
from web.pagination import Link
from web.views import localized_catalogue

UNVERIFIED_PAGE_SIZE = 30
DUPLICATES_PAGE_SIZE = 10
THIN_PAGE_SIZE = 10


def _kind_tabs(request: HttpRequest, kinds: list[Kind]) -> tuple[Kind, list[Link]]:
    """Return the kind that `?kind=` selects, by default the first, and a tab for each kind."""
    selected = next((kind for kind in kinds if kind.key == request.GET.get("kind")), kinds[0])
    return selected, [Link(kind.plural, f"?kind={kind.key}", kind is selected) for kind in kinds]


@for_cataloguers("GET")
def home(request: HttpRequest) -> HttpResponse:
    """Show a button for each type of thing that can be created, and how many withdrawn things wait."""
    waiting = withdrawn.waiting(localized_catalogue().catalogue)
    context = {"specs": form_specs.CREATABLE, "withdrawn_count": len(waiting)}
    return render_page(request, "editor/home.html", _("Cataloguing"), context)


@for_cataloguers("GET")
def unverified_things(request: HttpRequest) -> HttpResponse:
    """List the imported things of one kind that no librarian has checked, the newest first."""
    localized = localized_catalogue()
    kind, tabs = _kind_tabs(request, [Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES])
    waiting = localized.directory.only(localized.catalogue.cached(unverified.find_things), kind)
    newest_first = localized.directory.by_year(waiting, localized.language, newest_first=True)
    numbers, context = paginate(request, newest_first, UNVERIFIED_PAGE_SIZE)
    context |= {"cards": cards(localized, numbers), "tabs": tabs}
    return render_page(request, "editor/unverified.html", _("Unchecked imports"), context)


@for_cataloguers("POST", edits=True)
def verify(request: HttpRequest) -> HttpResponse:
    """Mark the ticked things as checked."""
    ids = request.POST.getlist("id")
    return run_and_redirect(
        request, lambda: actions.verify(request.user, ids), _("Saved."), "editor:unverified"
    )


@for_cataloguers("GET")
def likely_duplicates(request: HttpRequest) -> HttpResponse:
    """Show the pairs of works, or of people, that may be the same, side by side."""
    localized = localized_catalogue()
    kind, tabs = _kind_tabs(request, [Kind.WORK, Kind.AUTHOR])
    find_pairs = duplicates.find_works if kind is Kind.WORK else duplicates.find_people
    pairs, context = paginate(request, localized.catalogue.cached(find_pairs), DUPLICATES_PAGE_SIZE)
    context["pairs"] = [comparison.compare(localized, pair.one, pair.other, pair.reason) for pair in pairs]
    context["tabs"] = tabs
    return render_page(request, "editor/duplicates.html", _("Likely duplicates"), context)


@for_cataloguers("GET")
def thin_works(request: HttpRequest) -> HttpResponse:
    """List the works that have few subjects, each with suggested ones."""
    localized = localized_catalogue()
    numbers, context = paginate(request, localized.catalogue.cached(thin.find_works), THIN_PAGE_SIZE)
    context["works"] = [
        (card, thin.suggest_subjects(localized, card.ref.thing.number)) for card in cards(localized, numbers)
    ]
    context["enough"] = thin.ENOUGH_SUBJECTS
    return render_page(request, "editor/thin.html", _("Thinly described"), context)


@for_cataloguers("POST", edits=True)
def add_subjects(request: HttpRequest, id: str) -> HttpResponse:
    """Add the ticked subjects to a work. Each checkbox is named after the field that its subject goes in."""
    subjects = [
        (field, subject_id) for field in fields.SUBJECTS for subject_id in request.POST.getlist(field.name)
    ]
    return run_and_redirect(
        request, lambda: actions.add_subjects(request.user, id, subjects), _("Saved."), "editor:thin"
    )
