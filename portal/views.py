"""The views of the site as a whole: home, about, the IRI resolver, the health check and the sitemaps."""

from django.contrib.sitemaps import views as sitemap_views
from django.core.exceptions import BadRequest
from django.db import DatabaseError, connection
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.cache import patch_vary_headers
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from graph import catalogue, fields
from graph.access.localized import LocalizedCatalogue
from graph.errors import TarinastoError
from graph.rdf.terms import digest, is_iri
from graph.runtime import disk
from graph.snapshots import auto_repair
from ingest.record_store.database import RECORDS
from ingest.register.members import Members
from portal import sitemaps
from portal.home import load_home
from web.errors import gone
from web.views import localized_catalogue
from web.withdrawn import find_withdrawn


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """Show the home page, with the day's choice of works."""
    schema = {"@context": "https://schema.org", "@type": "WebSite", "name": "Tarinasto"}
    context = {"home": load_home(localized_catalogue(), timezone.localdate()), "schema": schema}
    return render(request, "portal/home.html", context)


@require_safe
def about(request: HttpRequest) -> HttpResponse:
    """Show the page that explains the portal."""
    return render(request, "portal/about.html")


@require_safe
def resolve(request: HttpRequest) -> HttpResponse:
    """Redirect from `?iri=` to the thing's page. An edition, which has none, leads to its work.

    A withdrawn thing answers 410.
    """
    iri = request.GET.get("iri", "").strip()
    if not iri:
        raise BadRequest("No IRI was given.")
    localized = localized_catalogue()
    id = digest(iri)
    if not localized.find(id) and is_iri(iri):
        id = digest(_work_of_edition(localized, iri) or iri)
    if entry := localized.find(id):
        response: HttpResponse = HttpResponseRedirect(localized.ref(entry.iri).url)
    elif thing := find_withdrawn(localized, id):
        response = gone(request, thing)
    else:
        raise Http404
    patch_vary_headers(response, ["Accept-Language"])
    return response


def _work_of_edition(localized: LocalizedCatalogue, iri: str) -> str | None:
    """Return the IRI of the work that has an edition or, if its record has been withdrawn, that had it."""
    edition = localized.directory.aliases.resolve(iri)
    works = localized.graph.referrers([edition], fields.EDITIONS).get(edition, set())
    if living := localized.directory.by_iris(works):
        return next(iter(living))
    with RECORDS.read(localized.catalogue.folder) as records:
        member = Members(records).by_id([edition]).get(edition)
    return member.work if member else None


@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    """Answer 200 if the store and the database work, and otherwise 503. Damage also starts a repair."""
    try:
        catalogue.current().ping()
        connection.ensure_connection()
    except Exception as error:
        if auto_repair.may_be_caused_by_damage(error):
            auto_repair.start_repair()
        elif disk.is_full(error):
            disk.release_reserve()
        elif not isinstance(error, TarinastoError | DatabaseError):
            raise
        return JsonResponse({"status": "unavailable"}, status=503)
    return JsonResponse({"status": "ok"})


@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    """Serve robots.txt, which keeps crawlers off the endless pages and names the sitemap index."""
    return render(request, "portal/robots.txt", content_type="text/plain")


@require_safe
def sitemap_index(request: HttpRequest) -> HttpResponse:
    """List the address of every sitemap."""
    return sitemap_views.index(request, sitemaps.sections(catalogue.current()), sitemap_url_name="sitemap")


@require_safe
def sitemap(request: HttpRequest, section: str) -> HttpResponse:
    """Serve one sitemap, which `section` names in the form "fi/works/1"."""
    sections = sitemaps.sections(catalogue.current())
    return sitemap_views.sitemap(request, sections, section, template_name="portal/sitemap.xml")
