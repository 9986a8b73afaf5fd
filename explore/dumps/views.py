"""The open data page, the dumps and their description, and single works as files."""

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
from explore.endpoint.protocol import disabled_reason
from graph import catalogue
from graph.access.localized import slug
from graph.kinds import Kind
from graph.text.values import web_address
from web.views import localized_catalogue
from works.work import load_work

RETRY_SECONDS = 10
# The file ending and the media type of each format that a work is offered in.
WORK_FORMATS = {
    "bibframe": ("ttl", "text/turtle"),
    "bibframe-xml": ("rdf", "application/rdf+xml"),
    "ris": ("ris", "application/x-research-info-systems"),
    "bibtex": ("bib", "application/x-bibtex"),
}


@require_http_methods(["GET", "HEAD", "POST"])
def open_data(request: HttpRequest) -> HttpResponse:
    """Show the downloads and the sources' licences. A POST asks for the files to be made."""
    current = catalogue.current()
    dump = downloads.current_dump(current)
    if request.method == "POST":
        if not dump:
            downloads.start_making()
        return redirect("open-data")
    all_sources = sources.sources(current)
    sizes = dump.sizes if dump else {}
    context = {
        "dump": dump,
        "files": [(name, downloads.SYNTAXES[name].name, size) for name, size in sizes.items()],
        "is_being_made": not dump and downloads.is_being_made(),
        "sources": [(source, web_address(source.licence)) for source in all_sources if not source.closed],
        "closed_count": sum(source.closed for source in all_sources),
        "endpoint_disabled_reason": disabled_reason(current),
    }
    return render(request, "explore/data.html", context)


@require_safe
def download(request: HttpRequest, name: str) -> HttpResponseBase:
    """Send a dump file. If there is none yet, start making it and answer 503 with Retry-After."""
    if name not in downloads.SYNTAXES:
        raise Http404
    if dump := downloads.current_dump(catalogue.current()):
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
def void_description(request: HttpRequest) -> HttpResponse:
    """Describe the catalogue in VoID, in the syntax that Accept asks for. A browser gets Turtle."""
    current = catalogue.current()
    absolute = request.build_absolute_uri
    dump = downloads.current_dump(current)
    extra = void.dump_properties(dump.statements, dump.made) if dump else {}
    extra["void:dataDump"] = [absolute(reverse("dump", args=[name])) for name in downloads.SYNTAXES]
    extra["void:feature"] = [syntax.iri for syntax in downloads.SYNTAXES.values()]
    extra["void:sparqlEndpoint"] = [] if disabled_reason(current) else [absolute(reverse("sparql"))]
    document = void.describe(
        Export(current, sources.closed(current)), extra, absolute(reverse("void")) + "#catalogue"
    )
    media_type = request.get_preferred_type(list(rdf.SYNTAXES)) or "text/turtle"
    if "text/html" in request.headers.get("Accept", ""):
        media_type = "text/turtle"
    return HttpResponse(
        document.serialize(media_type), f"{media_type}; charset=utf-8", headers={"Vary": "Accept"}
    )


@require_safe
def export_work(request: HttpRequest, id: str, format: str) -> HttpResponse:
    """Send one work in one of `WORK_FORMATS`. RIS and BibTeX are sent as attachments."""
    localized = localized_catalogue()
    entry = localized.find(id)
    if not entry or entry.kind is not Kind.WORK or format not in WORK_FORMATS:
        raise Http404
    work = load_work(localized, entry)
    ending, media_type = WORK_FORMATS[format]
    url = request.build_absolute_uri(work.profile.ref.url)
    cite = {"ris": citations.ris, "bibtex": citations.bibtex}.get(format)
    response = HttpResponse(
        cite(work, url) if cite else bibframe(work).serialize(media_type), f"{media_type}; charset=utf-8"
    )
    name = f"{slug(work.profile.ref.label) or entry.id}.{ending}"
    response["Content-Disposition"] = content_disposition_header(bool(cite), name) or ""
    return response
