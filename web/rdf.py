"""A thing's description as RDF, for clients that ask its URL for Turtle or JSON-LD."""

from django.http import HttpRequest
from pyoxigraph import NamedNode, RdfFormat, Triple, serialize

from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.access.localized import LocalizedCatalogue
from graph.rdf.terms import Statement, to_node

FORMATS = {"text/turtle": RdfFormat.TURTLE, "application/ld+json": RdfFormat.JSON_LD}
# The values of the `format` parameter.
SHORT_NAMES = {"ttl": "text/turtle", "jsonld": "application/ld+json"}
# How many steps of helper nodes a document follows, counting the thing itself.
DEPTH = 3


def requested_type(request: HttpRequest) -> str | None:
    """Return the RDF media type that the client prefers to HTML, if there is one."""
    if media_type := SHORT_NAMES.get(request.GET.get("format", "")):
        return media_type
    # Not `get_preferred_type`, which refuses a type that comes with a charset or a profile.
    for accepted in sorted(request.accepted_types, key=lambda each: (-each.quality, each.sub_type == "*")):
        name = f"{accepted.main_type}/{accepted.sub_type}"
        if name in FORMATS:
            return name
        if name in ("text/html", "text/*", "*/*"):
            break
    return None


def document(localized: LocalizedCatalogue, iri: str, media_type: str) -> bytes:
    """Serialise a thing, its editions and other helper nodes, and the names of what they link to."""
    graph = localized.graph
    statements: set[Statement] = set()
    seen = {iri}
    nodes = {iri}
    mentioned: set[str] = set()
    for _ in range(DEPTH):
        graph.describe(nodes)
        found = {statement for node in nodes for statement in graph.statements(node)}
        statements |= found
        linked = {value for _, term, value in found if isinstance(value, str) and term != v.TYPE} - seen
        seen |= linked
        # What has a page of its own is only named here.
        nodes = linked - localized.directory.by_iris(linked).keys()
        mentioned |= linked
    graph.load(mentioned, LABELS)
    statements |= {
        (node, term, label) for node in mentioned for term in LABELS for label in graph.texts(node, term)
    }
    if not graph.values(iri, *LABELS):
        # Years, languages and undescribed things have a page, so their document names them too.
        statements.add((iri, v.LABEL, localized.ref(iri).text))
    statements.discard((iri, v.IDENTICAL, iri))
    statements |= {(iri, v.IDENTICAL, alias) for alias in graph.aliases.others.get(iri, ())}
    ordered = sorted(statements, key=lambda each: (each[0] != iri, each[0], each[1], repr(each[2])))
    triples = [Triple(NamedNode(s), NamedNode(p), to_node(o)) for s, p, o in ordered]
    return serialize(triples, format=FORMATS[media_type], prefixes=v.PREFIXES) or b""
