"""The two shapes of catalogue page: one thing, and the index of a kind."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.http import Http404, HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.shortcuts import render
from django.urls import URLPattern, path
from django.utils.cache import patch_vary_headers
from django.utils.http import urlencode
from django.utils.translation import get_language
from django.views import View

from graph import catalogue
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from graph.text.labels import ALPHABET
from graph.text.languages import PORTAL_LANGUAGES
from web import rdf
from web.pagination import Link, Listing, Shelf, chosen_order, ordered, shelve


def localized_catalogue() -> LocalizedCatalogue:
    return LocalizedCatalogue(catalogue.current(), get_language() or PORTAL_LANGUAGES[0])


class ThingView(View):
    """Finds the thing, corrects the URL, and answers in HTML, Turtle or JSON-LD."""

    template_name: str
    localized: LocalizedCatalogue

    def page(self, entry: Entry) -> dict[str, Any]:
        """The template's context. It must have `profile`."""
        raise NotImplementedError

    def shelves(self, listings: Sequence[Listing]) -> list[Shelf]:
        return [shelve(self.request, self.localized, listing) for listing in listings if len(listing.numbers)]

    def get(self, request: HttpRequest, id: str, slug: str = "") -> HttpResponse:
        self.localized = localized = localized_catalogue()
        entry = localized.find(id)
        if not entry:
            raise Http404
        localized.graph.describe([entry.iri])
        url = localized.ref(entry.iri).url
        if request.path != url:
            query = request.GET.urlencode()
            response: HttpResponse = HttpResponsePermanentRedirect(f"{url}?{query}" if query else url)
            # A title can be corrected and changed back, which must not leave browsers in a loop.
            response["Cache-Control"] = "no-cache"
            return response

        if wanted := rdf.wanted_type(request):
            response = HttpResponse(rdf.document(localized, entry.iri, wanted), f"{wanted}; charset=utf-8")
        else:
            paths = {language: localized.url(entry, language) for language in PORTAL_LANGUAGES}
            context = {"localized": localized, "entry": entry, "kind": entry.kind, "translated_paths": paths}
            response = render(request, self.template_name, self.page(entry) | context)
        patch_vary_headers(response, ["Accept"])
        return response


class IndexView(View):
    kind = Kind.WORK

    def members(self, localized: LocalizedCatalogue) -> Numbers:
        """What is worth listing: a vocabulary's unused concepts have pages, but would drown the index."""
        directory = localized.directory
        numbers = directory.all(self.kind)
        if self.kind is Kind.WORK:
            return numbers
        return numbers.compress(directory.in_use[numbers] & (directory.stands_for[numbers] == numbers))

    def get(self, request: HttpRequest) -> HttpResponse:
        localized = localized_catalogue()
        numbers = self.members(localized)
        initials = localized.directory.things[f"initial_{localized.language}"][numbers]
        present = {ALPHABET.get(chr(code), "#"): code for code in np.flatnonzero(np.bincount(initials))}
        letter = request.GET.get("letter", "").upper()
        if letter:
            numbers = numbers[initials == present.get(letter, -1)]
        is_works = self.kind is Kind.WORK
        order = chosen_order(request, "name") if is_works else ""
        numbers = ordered(localized, numbers, order or "name")
        listing = Listing(self.kind.plural, numbers, order=order, size=36 if is_works else 90)
        letters = [Link(each, f"?{urlencode({'letter': each})}", each == letter) for each in present]
        context = {
            "kind": self.kind,
            "letter": letter,
            "letters": letters if len(initials) > listing.size else [],
            "shelf": shelve(request, localized, listing),
            "kinds": [(kind, f"{kind.path}:index") for kind in localized.catalogue.keep(kinds_present)],
        }
        return render(request, "web/index.html", context)


def kinds_present(opened: catalogue.Catalogue) -> list[Kind]:
    order = [Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES, Kind.CONCEPT, Kind.PLACE, *Kind]
    return [kind for kind in dict.fromkeys(order) if len(opened.directory.all(kind))]


def kind_urls(
    kind: Kind, view: type[ThingView], index: type[IndexView] = IndexView
) -> tuple[list[URLPattern], str]:
    """For `include`, in a namespace named after the kind's path."""
    return [
        path("", index.as_view(kind=kind), name="index"),
        path("<slug:id>/", view.as_view(), name="short"),
        path("<slug:id>/<str:slug>/", view.as_view(), name="detail"),
    ], kind.path
