"""Sitemaps and robots.txt. Each sitemap is one page of one kind's things in one language."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from graph import catalogue
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from graph.text.languages import PORTAL_LANGUAGES

SIZE = 2000
_KINDS = {kind.path: kind for kind in Kind}


def _members(directory: Directory, kind: Kind) -> Numbers:
    numbers = directory.all(kind)
    return numbers if kind in (Kind.WORK, Kind.AUTHOR) else numbers[directory.in_use[numbers]]


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    directory = catalogue.current().directory
    paths = [
        reverse("sitemap", args=[language, kind.path, page + 1])
        for kind in Kind
        for page in range(-(-len(_members(directory, kind)) // SIZE))
        for language in PORTAL_LANGUAGES
    ]
    return render(request, "portal/sitemap.xml", {"paths": paths, "is_index": True}, "application/xml")


@require_safe
def section(request: HttpRequest, language: str, kind: str, page: int) -> HttpResponse:
    if language not in PORTAL_LANGUAGES or kind not in _KINDS or page < 1:
        raise Http404
    localized = LocalizedCatalogue(catalogue.current(), language)
    refs = localized.listed(_members(localized.directory, _KINDS[kind])[(page - 1) * SIZE : page * SIZE])
    if not refs:
        raise Http404
    return render(request, "portal/sitemap.xml", {"paths": [ref.url for ref in refs]}, "application/xml")


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    return render(request, "portal/robots.txt", content_type="text/plain")
