"""/sparql: the query operation of the SPARQL 1.1 Protocol."""

from typing import Any, cast

from django.conf import settings
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse, QueryDict
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from pyoxigraph import QueryResultsFormat

from explore import rdf, sources
from graph import catalogue
from graph.errors import StoreError
from graph.opendata import queries
from graph.opendata.queries import Refused, Results
from graph.stores.outside import outside_store
from web.api.throttling import ClientThrottle

JSON, XML = "application/sparql-results+json", "application/sparql-results+xml"
# Each media type by the names that `format` and Accept may give it. The first is the default.
TABLES = {
    JSON: ("json", "application/json"),
    XML: ("xml", "application/xml", "text/xml"),
    "text/csv": ("csv",),
    "text/tab-separated-values": ("tsv",),
}
GRAPHS = {
    "text/turtle": ("turtle", "ttl", "n3", "application/x-turtle", "application/turtle", "text/n3"),
    "application/rdf+xml": ("xml", "rdf", "rdf+xml", "application/xml"),
    "application/n-triples": ("nt", "text/plain"),
    "application/ld+json": ("json-ld", "jsonld", "json", "application/json"),
}
METHODS = "GET, HEAD, POST, OPTIONS"
# Percent-encoding makes up to twelve bytes of a character.
MAX_BODY_BYTES = 12 * queries.MAX_CHARACTERS
_HEADERS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Methods": METHODS,
    "Access-Control-Allow-Headers": "Accept, Content-Type",
    "Access-Control-Expose-Headers": "Retry-After, X-SPARQL-MaxRows, X-SPARQL-Truncated",
    "Allow": METHODS,
    "Vary": "Accept",
}


def why_off(opened: catalogue.Catalogue) -> str:
    """Empty if the endpoint is on."""
    if not settings.QUERY_SLOTS:
        return _("The SPARQL endpoint is switched off.")
    if outside_store():
        return _("The SPARQL endpoint is off, because the catalogue is kept in an outside triple store.")
    if sources.closed(opened):
        return _("The SPARQL endpoint is off, because some of the catalogue may not be passed on.")
    return ""


def admit(request: HttpRequest) -> catalogue.Catalogue:
    """The catalogue to query, if this client may query it now."""
    opened = catalogue.current()
    if reason := why_off(opened):
        raise Refused(403, reason)
    if not ClientThrottle().allow_request(cast(Any, request), cast(Any, None)):
        raise Refused(429, _("Too many queries are running. Please try again in a moment."))
    return opened


@csrf_exempt
def sparql(request: HttpRequest) -> HttpResponse:
    if "Accept-Language" not in request.headers:
        translation.activate("en")
    try:
        response = HttpResponse(status=204) if request.method == "OPTIONS" else _answer(request)
    except (Refused, StoreError) as error:
        status = error.status if isinstance(error, Refused) else 503
        message = str(error) if isinstance(error, Refused) else _("The catalogue is taking a break")
        response = HttpResponse(f"{message}\n", "text/plain; charset=utf-8", status)
        if status in (429, 503):
            response["Retry-After"] = "5"
    for name, value in _HEADERS.items():
        response[name] = value
    return response


def _answer(request: HttpRequest) -> HttpResponse:
    given = _parameters(request)
    if "update" in given:
        raise Refused(403, _("This endpoint is read-only: updates are refused."))
    opened = admit(request)
    if "query" not in given and request.method != "POST":
        media_type = _negotiated(request, given, GRAPHS)
        return HttpResponse(_service(request).written(media_type), f"{media_type}; charset=utf-8")
    if len(given.getlist("query")) != 1:
        raise Refused(400, _("Give exactly one query."))
    query = given.getlist("query")[0]
    is_table = queries.inspect(query).form in ("SELECT", "ASK")
    media_type = _negotiated(request, given, TABLES if is_table else GRAPHS)
    results = queries.run(
        opened,
        query,
        media_type,
        default_graphs=list(filter(None, given.getlist("default-graph-uri"))),
        named_graphs=list(filter(None, given.getlist("named-graph-uri"))),
    )
    response = HttpResponse(_with_notice(results, media_type), f"{media_type}; charset=utf-8")
    if results.cut:
        # The first is Virtuoso's, which some clients already look for.
        response["X-SPARQL-MaxRows"], response["X-SPARQL-Truncated"] = results.rows, results.cut
    return response


def _parameters(request: HttpRequest) -> QueryDict:
    if request.method not in METHODS.split(", "):
        raise Refused(405, _("Send a query by GET or POST."))
    given = request.GET.copy()
    if request.method != "POST":
        return given
    body = request.read(MAX_BODY_BYTES + 1)
    if len(body) > MAX_BODY_BYTES:
        raise Refused(
            413, _("A query can have at most %(most)s characters.") % {"most": queries.MAX_CHARACTERS}
        )
    try:
        match request.content_type:
            case "application/sparql-query":
                given.appendlist("query", body.decode("utf-8-sig"))
            case "application/sparql-update":
                given["update"] = ""
            case "application/x-www-form-urlencoded":
                given.update(QueryDict(body.decode(), encoding="utf-8"))
            case _other:
                raise Refused(415, _("POST a query as a form, or as application/sparql-query."))
    except (UnicodeDecodeError, SuspiciousOperation):
        raise Refused(400, _("The request must be UTF-8, with few fields.")) from None
    return given


def _negotiated(request: HttpRequest, given: QueryDict, offered: dict[str, tuple[str, ...]]) -> str:
    names = {name: media_type for media_type, others in offered.items() for name in (media_type, *others)}
    # SPARQLWrapper sends several values of `format`, and not all of them apply.
    wanted = given.getlist("format")
    for accepted in sorted(request.accepted_types, key=lambda each: (-each.quality, each.sub_type == "*")):
        if accepted.sub_type == "html":
            wanted.append(next(iter(offered)))  # A browser's liking for XML is not its user's.
        elif accepted.sub_type == "*":
            wanted += [each for each in offered if accepted.main_type in ("*", each.partition("/")[0])]
        else:
            wanted.append(f"{accepted.main_type}/{accepted.sub_type}")
    if not request.headers.get("Accept", "").strip():
        wanted += offered
    if found := next(filter(None, map(names.get, wanted)), None):
        return found
    raise Refused(406, _("This query can be answered in: %(types)s") % {"types": ", ".join(offered)})


def _with_notice(results: Results, media_type: str) -> bytes:
    """Say in the body too that it was cut, where the syntax has room for that."""
    notice = f"Truncated after {results.rows} results, at the limit on {results.cut}."
    if results.cut and media_type == JSON:
        return results.body.rstrip()[:-1] + b',"truncated":true}'
    if results.cut and media_type.endswith("xml"):
        return results.body + f"\n<!-- {notice} -->\n".encode()
    if results.cut and media_type in ("text/turtle", "application/n-triples"):
        return results.body + f"# {notice}\n".encode()
    return results.body


def _service(request: HttpRequest) -> rdf.Document:
    document, address = rdf.Document(), request.build_absolute_uri(reverse("sparql"))
    dataset = request.build_absolute_uri(reverse("void")) + "#catalogue"
    tables = [syntax.iri for each in TABLES if (syntax := QueryResultsFormat.from_media_type(each))]
    document.add(
        address + "#service",
        "sd:Service",
        {
            "sd:endpoint": [address],
            "sd:supportedLanguage": [rdf.term("sd:SPARQL11Query")],
            "sd:resultFormat": [*tables, *(syntax.iri for syntax in rdf.SYNTAXES.values())],
            "sd:feature": [rdf.term("sd:UnionDefaultGraph")],
            "sd:defaultDataset": [
                document.add(dataset, "sd:Dataset", {"sd:defaultGraph": [document.add(None, "sd:Graph", {})]})
            ],
        },
    )
    return document
