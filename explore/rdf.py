"""Small RDF documents that describe the catalogue, its endpoint, or one work."""

from collections.abc import Iterable, Mapping

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize

from graph import vocabulary as v
from graph.rdf.terms import Term, to_node

PREFIXES = {
    "rdf": v.RDF,
    "rdfs": v.RDFS,
    "xsd": v.XSD,
    "dct": "http://purl.org/dc/terms/",
    "void": "http://rdfs.org/ns/void#",
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "bf": "http://id.loc.gov/ontologies/bibframe/",
}
SYNTAXES = {
    "text/turtle": RdfFormat.TURTLE,
    "application/rdf+xml": RdfFormat.RDF_XML,
    "application/n-triples": RdfFormat.N_TRIPLES,
    "application/ld+json": RdfFormat.JSON_LD,
}

Node = NamedNode | BlankNode
Value = Term | int | Node | Literal


def term(name: str) -> str:
    """Return the IRI of a prefixed name such as "void:Dataset"."""
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local


class Document:
    """A set of triples that is built one resource at a time, and then serialized."""

    def __init__(self) -> None:
        # A dict serves as a set that keeps its order.
        self._triples: dict[Triple, None] = {}
        self._node_count = 0

    def add(self, iri: str | None, class_name: str, values: Mapping[str, Iterable[Value]]) -> Node:
        """Describe a resource and return its node, which is a blank node if it has no IRI.

        The class and the keys of `values` are prefixed names. A plain string among the values is an IRI.
        """
        self._node_count += 1
        subject = NamedNode(iri) if iri else BlankNode(f"n{self._node_count}")
        for name, objects in {"rdf:type": [term(class_name)], **values}.items():
            for value in objects:
                if isinstance(value, int):
                    value = Literal(value)
                node = value if isinstance(value, NamedNode | BlankNode | Literal) else to_node(value)
                self._triples[Triple(subject, NamedNode(term(name)), node)] = None
        return subject

    def serialize(self, media_type: str = "text/turtle") -> bytes:
        """Return the document in the syntax of one of the media types in `SYNTAXES`."""
        return serialize(self._triples, format=SYNTAXES[media_type], prefixes=PREFIXES) or b""
