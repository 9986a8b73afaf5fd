"""The base views of the two shapes of catalogue page: one thing, and the index of a kind."""

from collections.abc import Iterable
from typing import Any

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
from graph.text.languages import PORTAL_LANGUAGES
from web import rdf
from web.indexes import index_members, kinds_present, letter_index
from web.pagination import PAGE_SIZE, WORK_ORDERS, Link, Listing, Shelf, make_shelf

# Names take less room than covers.
NAMES_PER_PAGE = 90
_INDEX_ORDERS = {Kind.WORK: WORK_ORDERS, Kind.AUTHOR: ("name", "known")}


def localized_catalogue() -> LocalizedCatalogue:
    """Return the current catalogue in the active language. Call it once, and keep it for the request."""
    return LocalizedCatalogue(catalogue.current(), get_language() or PORTAL_LANGUAGES[0])


class ThingView(View):
    """The page of one thing, in HTML, Turtle or JSON-LD. A wrong or missing slug is redirected.

    A subclass sets `template_name` and implements `get_context`.
    """

    template_name: str
    localized: LocalizedCatalogue

    def get_context(self, entry: Entry) -> dict[str, Any]:
        """Return the template's context, which must have `profile`."""
        raise NotImplementedError

    def shelves(self, listings: Iterable[Listing]) -> list[Shelf]:
        """Return the requested page of each listing that is not empty."""
        return [
            make_shelf(self.request, self.localized, listing) for listing in listings if len(listing.numbers)
        ]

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

        if media_type := rdf.requested_type(request):
            document = rdf.document(localized, entry.iri, media_type)
            response = HttpResponse(document, f"{media_type}; charset=utf-8")
        else:
            paths = {language: localized.url(entry, language) for language in PORTAL_LANGUAGES}
            context = {"localized": localized, "entry": entry, "kind": entry.kind, "translated_paths": paths}
            response = render(request, self.template_name, self.get_context(entry) | context)
        patch_vary_headers(response, ["Accept"])
        return response


class IndexView(View):
    """The list of all things of one kind, a page at a time, which can be narrowed to a first letter."""

    kind = Kind.WORK

    def members(self, localized: LocalizedCatalogue) -> Numbers:
        """Return the things to list, in any order. A subclass can choose others."""
        return index_members(localized, self.kind)

    def get(self, request: HttpRequest) -> HttpResponse:
        localized = localized_catalogue()
        members = self.members(localized)
        letter = request.GET.get("letter", "").upper()
        index = letter_index(localized, members, letter)
        size = PAGE_SIZE if self.kind is Kind.WORK else NAMES_PER_PAGE
        orders = ("name",) if letter else _INDEX_ORDERS.get(self.kind, ("name", "works"))
        letters = [Link(each, f"?{urlencode({'letter': each})}", each == letter) for each in index.letters]
        context = {
            "kind": self.kind,
            "has_facets": self.kind in (Kind.WORK, Kind.AUTHOR),
            "letter": letter,
            "letters": letters if len(members) > size else [],
            "shelf": make_shelf(
                request, localized, Listing(self.kind.plural, index.numbers, orders=orders, size=size)
            ),
            "other_kinds": [
                kind for kind in localized.catalogue.cached(kinds_present) if kind is not self.kind
            ],
        }
        return render(request, "web/index.html", context)


def kind_urls(
    kind: Kind, view: type[ThingView], index: type[IndexView] = IndexView
) -> tuple[list[URLPattern], str]:
    """Return the routes of a kind's index and of its things, for `include`.

    Their namespace is the kind's path, as in `works:index`.
    """
    patterns = [
        path("", index.as_view(kind=kind), name="index"),
        path("<slug:id>/", view.as_view(), name="short"),
        path("<slug:id>/<str:slug>/", view.as_view(), name="detail"),
    ]
    return patterns, kind.path
