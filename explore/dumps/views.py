from contextlib import suppress

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header, http_date
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from explore import rdf, sources
from explore.dumps import citations, downloads, void
from explore.dumps.bibframe import bibframe
from explore.dumps.export import Export
from explore.endpoint.protocol import why_off
from graph import catalogue
from graph.access.localized import slug
from graph.kinds import Kind
from graph.text.values import web_address
from web.views import localized_catalogue
from works.work import load_work

RETRY_SECONDS = 10
# For each way to have a work: its file's ending, and its media type.
WORK_FORMATS = {
    "bibframe": ("ttl", "text/turtle"),
    "bibframe-xml": ("rdf", "application/rdf+xml"),
    "ris": ("ris", "application/x-research-info-systems"),
    "bibtex": ("bib", "application/x-bibtex"),
}


@require_http_methods(["GET", "HEAD", "POST"])
def open_data(request: HttpRequest) -> HttpResponse:
    opened = catalogue.current()
    dump = downloads.ready(opened)
    if request.method == "POST":
        if not dump:
            downloads.start_making()
        return redirect("open-data")
    found = sources.sources(opened)
    context = {
        "dump": dump,
        "files": [(name, downloads.SYNTAXES[name].name, size) for name, size in dump.sizes.items()]
        if dump
        else [],
        "is_being_made": not dump and downloads.is_being_made(),
        "sources": [(each, web_address(each.licence)) for each in found if not each.closed],
        "closed": sum(each.closed for each in found),
        "off": why_off(opened),
    }
    return render(request, "explore/data.html", context)


@require_safe
def download(request: HttpRequest, name: str) -> HttpResponseBase:
    if name not in downloads.SYNTAXES:
        raise Http404
    if dump := downloads.ready(catalogue.current()):
        with suppress(FileNotFoundError):  # A newer one has just taken its place.
            stream = (dump.folder / name).open("rb")
            response = FileResponse(
                stream, as_attachment=True, filename=name, content_type="application/gzip"
            )
            response["ETag"] = f'"{dump.folder.name}"'
            response["Last-Modified"] = http_date(dump.made.timestamp())
            response["Cache-Control"] = "no-cache"
            # Keeps GZipMiddleware from packing it again.
            response["Content-Encoding"] = "identity"
            return response
    downloads.start_making()
    return HttpResponse(
        _("The files are being made. Please try again in a minute.") + "\n",
        "text/plain; charset=utf-8",
        503,
        headers={"Retry-After": str(RETRY_SECONDS), "Cache-Control": "no-store"},
    )


@require_safe
def description(request: HttpRequest) -> HttpResponse:
    opened, whole = catalogue.current(), request.build_absolute_uri
    dump = downloads.ready(opened)
    more = void.of_dump(dump.statements, dump.made) if dump else {}
    more["void:dataDump"] = [whole(reverse("dump", args=[name])) for name in downloads.SYNTAXES]
    more["void:feature"] = [syntax.iri for syntax in downloads.SYNTAXES.values()]
    more["void:sparqlEndpoint"] = [] if why_off(opened) else [whole(reverse("sparql"))]
    document = void.describe(
        Export(opened, sources.closed(opened)), more, whole(reverse("void")) + "#catalogue"
    )
    media_type = request.get_preferred_type(list(rdf.SYNTAXES)) or "text/turtle"
    if "text/html" in request.headers.get("Accept", ""):
        media_type = "text/turtle"
    return HttpResponse(
        document.written(media_type), f"{media_type}; charset=utf-8", headers={"Vary": "Accept"}
    )


@require_safe
def work_as(request: HttpRequest, id: str, format: str) -> HttpResponse:
    localized = localized_catalogue()
    entry = localized.find(id)
    if not entry or entry.kind is not Kind.WORK or format not in WORK_FORMATS:
        raise Http404
    work = load_work(localized, entry)
    ending, media_type = WORK_FORMATS[format]
    url = request.build_absolute_uri(work.profile.ref.url)
    cite = {"ris": citations.ris, "bibtex": citations.bibtex}.get(format)
    response = HttpResponse(
        cite(work, url) if cite else bibframe(work).written(media_type), f"{media_type}; charset=utf-8"
    )
    name = f"{slug(work.profile.ref.label) or entry.id}.{ending}"
    response["Content-Disposition"] = content_disposition_header(bool(cite), name) or ""
    return response
