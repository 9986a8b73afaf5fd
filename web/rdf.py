"""A thing's description as RDF, for clients that ask its URL for Turtle or JSON-LD."""

from pyoxigraph import NamedNode, RdfFormat, Triple, serialize

from graph import vocabulary as v
from graph.reader import LABELS
from graph.reading import Reading
from graph.terms import Statement, to_node

FORMATS = {"text/turtle": RdfFormat.TURTLE, "application/ld+json": RdfFormat.JSON_LD}
ENDINGS = {"ttl": "text/turtle", "jsonld": "application/ld+json"}
DEPTH = 3


def document(reading: Reading, iri: str, media_type: str) -> bytes:
    """The thing, its editions and other helper nodes, and the names of what they link to."""
    graph = reading.graph
    statements: set[Statement] = set()
    seen, nodes, named = {iri}, {iri}, set[str]()
    for _ in range(DEPTH):
        graph.describe(nodes)
        found = {statement for node in nodes for statement in graph.statements(node)}
        statements |= found
        linked = {o for _, p, o in found if isinstance(o, str) and p != v.TYPE} - seen
        seen |= linked
        nodes = linked - reading.directory.by_iris(linked).keys()
        named |= linked
    graph.load(named, LABELS)
    statements |= {
        (node, term, label) for node in named for term in LABELS for label in graph.texts(node, term)
    }
    statements.discard((iri, v.IDENTICAL, iri))
    statements |= {(iri, v.IDENTICAL, alias) for alias in graph.aliases.others.get(iri, ())}
    ordered = sorted(statements, key=lambda each: (each[0] != iri, each[0], each[1], repr(each[2])))
    triples = [Triple(NamedNode(s), NamedNode(p), to_node(o)) for s, p, o in ordered]
    return serialize(triples, format=FORMATS[media_type], prefixes=v.PREFIXES) or b""
