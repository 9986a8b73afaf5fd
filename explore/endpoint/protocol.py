"""The endpoint at /sparql, which implements the query operation of the SPARQL 1.1 Protocol."""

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
# Each media type, with the other names that `format` and Accept may call it by. The first is the default.
TABLE_FORMATS = {
    JSON: ("json", "application/json"),
    XML: ("xml", "application/xml", "text/xml"),
    "text/csv": ("csv",),
    "text/tab-separated-values": ("tsv",),
}
GRAPH_FORMATS = {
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


def disabled_reason(current: catalogue.Catalogue) -> str:
    """Return a sentence that says why the endpoint is off, or "" if it is on."""
    if not settings.QUERY_SLOTS:
        return _("The SPARQL endpoint is switched off.")
    if outside_store():
        return _("The SPARQL endpoint is off, because the catalogue is kept in an outside triple store.")
    if sources.closed(current):
        return _("The SPARQL endpoint is off, because some of the catalogue may not be passed on.")
    return ""


def authorize_query(request: HttpRequest) -> catalogue.Catalogue:
    """Return the catalogue to query. Raise `Refused` if the endpoint is off or the client is throttled."""
    current = catalogue.current()
    if reason := disabled_reason(current):
        raise Refused(403, reason)
    if not ClientThrottle().allow_request(cast(Any, request), cast(Any, None)):
        raise Refused(429, _("Too many queries are running. Please try again in a moment."))
    return current


@csrf_exempt
def sparql(request: HttpRequest) -> HttpResponse:
    """Answer a read-only query from any origin. A GET with no query gets the service description."""
    if "Accept-Language" not in request.headers:
        translation.activate("en")
    try:
        response = HttpResponse(status=204) if request.method == "OPTIONS" else _answer(request)
    except Refused as error:
        response = _error_response(error.status, str(error))
    except StoreError:
        response = _error_response(503, _("The catalogue is taking a break"))
    for name, value in _HEADERS.items():
        response[name] = value
    return response


def _error_response(status: int, message: str) -> HttpResponse:
    response = HttpResponse(f"{message}\n", "text/plain; charset=utf-8", status)
    if status in (429, 503):
        response["Retry-After"] = "5"
    return response


def _answer(request: HttpRequest) -> HttpResponse:
    parameters = _read_parameters(request)
    if "update" in parameters:
        raise Refused(403, _("This endpoint is read-only: updates are refused."))
    current = authorize_query(request)
    if "query" not in parameters and request.method != "POST":
        media_type = _negotiate(request, parameters, GRAPH_FORMATS)
        return HttpResponse(
            _service_description(request).serialize(media_type), f"{media_type}; charset=utf-8"
        )
    if len(parameters.getlist("query")) != 1:
        raise Refused(400, _("Give exactly one query."))
    query = parameters.getlist("query")[0]
    is_table = queries.inspect(query).form in ("SELECT", "ASK")
    media_type = _negotiate(request, parameters, TABLE_FORMATS if is_table else GRAPH_FORMATS)
    results = queries.run(
        current,
        query,
        media_type,
        default_graphs=list(filter(None, parameters.getlist("default-graph-uri"))),
        named_graphs=list(filter(None, parameters.getlist("named-graph-uri"))),
    )
    response = HttpResponse(_with_truncation_notice(results, media_type), f"{media_type}; charset=utf-8")
    if results.cut:
        # This header is Virtuoso's, which some clients already look for.
        response["X-SPARQL-MaxRows"] = results.rows
        response["X-SPARQL-Truncated"] = results.cut
    return response


def _read_parameters(request: HttpRequest) -> QueryDict:
    """Return the parameters of the address, together with those in the body of a POST."""
    if request.method not in METHODS.split(", "):
        raise Refused(405, _("Send a query by GET or POST."))
    parameters = request.GET.copy()
    if request.method != "POST":
        return parameters
    body = request.read(MAX_BODY_BYTES + 1)
    if len(body) > MAX_BODY_BYTES:
        raise Refused(
            413, _("A query can have at most %(most)s characters.") % {"most": queries.MAX_CHARACTERS}
        )
    try:
        match request.content_type:
            case "application/sparql-query":
                parameters.appendlist("query", body.decode("utf-8-sig"))
            case "application/sparql-update":
                parameters["update"] = ""
            case "application/x-www-form-urlencoded":
                parameters.update(QueryDict(body.decode(), encoding="utf-8"))
            case _other:
                raise Refused(415, _("POST a query as a form, or as application/sparql-query."))
    except (UnicodeDecodeError, SuspiciousOperation):
        raise Refused(400, _("The request must be UTF-8, with few fields.")) from None
    return parameters


def _negotiate(request: HttpRequest, parameters: QueryDict, offered: dict[str, tuple[str, ...]]) -> str:
    """Return the offered media type that `format` asks for, or else the one that Accept prefers."""
    names = {name: media_type for media_type, others in offered.items() for name in (media_type, *others)}
    # SPARQLWrapper sends several values of `format`, and not all of them apply.
    wanted = parameters.getlist("format")
    for accepted in sorted(request.accepted_types, key=lambda each: (-each.quality, each.sub_type == "*")):
        if accepted.sub_type == "html":
            # A browser also asks for XML, but its user is better served by the default.
            wanted.append(next(iter(offered)))
        elif accepted.sub_type == "*":
            wanted += [each for each in offered if accepted.main_type in ("*", each.partition("/")[0])]
        else:
            wanted.append(f"{accepted.main_type}/{accepted.sub_type}")
    if not request.headers.get("Accept", "").strip():
        wanted += offered
    for name in wanted:
        if name in names:
            return names[name]
    raise Refused(406, _("This query can be answered in: %(types)s") % {"types": ", ".join(offered)})


def _with_truncation_notice(results: Results, media_type: str) -> bytes:
    """Say in the body too that it was cut, where the syntax has room for that."""
    notice = f"Truncated after {results.rows} results, at the limit on {results.cut}."
    if results.cut and media_type == JSON:
        return results.body.rstrip()[:-1] + b',"truncated":true}'
    if results.cut and media_type.endswith("xml"):
        return results.body + f"\n<!-- {notice} -->\n".encode()
    if results.cut and media_type in ("text/turtle", "application/n-triples"):
        return results.body + f"# {notice}\n".encode()
    return results.body


def _service_description(request: HttpRequest) -> rdf.Document:
    document, address = rdf.Document(), request.build_absolute_uri(reverse("sparql"))
    dataset = request.build_absolute_uri(reverse("void")) + "#catalogue"
    tables = [syntax.iri for each in TABLE_FORMATS if (syntax := QueryResultsFormat.from_media_type(each))]
    default_graph = document.add(None, "sd:Graph", {})
    default_dataset = document.add(dataset, "sd:Dataset", {"sd:defaultGraph": [default_graph]})
    document.add(
        address + "#service",
        "sd:Service",
        {
            "sd:endpoint": [address],
            "sd:supportedLanguage": [rdf.term("sd:SPARQL11Query")],
            "sd:resultFormat": [*tables, *(syntax.iri for syntax in rdf.SYNTAXES.values())],
            "sd:feature": [rdf.term("sd:UnionDefaultGraph")],
            "sd:defaultDataset": [default_dataset],
        },
    )
    return document
