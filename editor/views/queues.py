"""The queues, and the decisions made in them."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from editor import actions, form_specs
from editor.queues import comparison, duplicates, thin, unverified
from editor.views.base import attempt, paged, staff
from graph import fields
from graph.kinds import Kind
from web.cards import cards
from web.pagination import Link
from web.views import localized_catalogue


def _kind(request: HttpRequest, kinds: list[Kind]) -> tuple[Kind, list[Link]]:
    chosen = next((kind for kind in kinds if kind.key == request.GET.get("kind")), kinds[0])
    return chosen, [Link(kind.plural, f"?kind={kind.key}", kind is chosen) for kind in kinds]


@staff("GET")
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "editor/home.html", {"sorts": form_specs.CREATABLE})


@staff("GET")
def unverified_things(request: HttpRequest) -> HttpResponse:
    localized = localized_catalogue()
    directory = localized.directory
    kind, tabs = _kind(request, [Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES])
    waiting = directory.only(localized.catalogue.keep(unverified.things), kind)
    numbers, context = paged(request, directory.by_year(waiting, localized.language, newest_first=True), 30)
    return render(
        request, "editor/unverified.html", context | {"cards": cards(localized, numbers), "tabs": tabs}
    )


@staff("POST", edits=True)
def verify(request: HttpRequest) -> HttpResponse:
    ids = request.POST.getlist("id")
    return attempt(request, lambda: actions.verify(request.user, ids), _("Saved."), "editor:unverified")


@staff("GET")
def likely_duplicates(request: HttpRequest) -> HttpResponse:
    localized = localized_catalogue()
    kind, tabs = _kind(request, [Kind.WORK, Kind.AUTHOR])
    finder = duplicates.works if kind is Kind.WORK else duplicates.people
    pairs, context = paged(request, localized.catalogue.keep(finder), 10)
    context |= {"pairs": [comparison.compare(localized, *pair) for pair in pairs], "tabs": tabs}
    return render(request, "editor/duplicates.html", context)


@staff("GET")
def thin_works(request: HttpRequest) -> HttpResponse:
    localized = localized_catalogue()
    numbers, context = paged(request, localized.catalogue.keep(thin.works), 10)
    context["works"] = [
        (card, thin.keywords(localized, card.ref.thing.number)) for card in cards(localized, numbers)
    ]
    return render(request, "editor/thin.html", context | {"enough": thin.ENOUGH_SUBJECTS})


@staff("POST", edits=True)
def add_subjects(request: HttpRequest, id: str) -> HttpResponse:
    chosen = [(field, subject) for field in fields.SUBJECTS for subject in request.POST.getlist(field.name)]
    return attempt(
        request, lambda: actions.add_subjects(request.user, id, chosen), _("Saved."), "editor:thin"
    )
