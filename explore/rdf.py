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
    """The IRI of a prefixed name such as "void:Dataset"."""
    prefix, _, local = name.partition(":")
    return PREFIXES[prefix] + local


class Document:
    def __init__(self) -> None:
        self._triples: dict[Triple, None] = {}
        self._blanks = 0

    def add(self, iri: str | None, kind: str, values: Mapping[str, Iterable[Value]]) -> Node:
        """Describe a thing, which is a blank node if it has no IRI."""
        self._blanks += 1
        subject = NamedNode(iri) if iri else BlankNode(f"n{self._blanks}")
        for name, found in {"rdf:type": [term(kind)], **values}.items():
            for value in found:
                if isinstance(value, int):
                    value = Literal(value)
                node = value if isinstance(value, NamedNode | BlankNode | Literal) else to_node(value)
                self._triples[Triple(subject, NamedNode(term(name)), node)] = None
        return subject

    def written(self, media_type: str = "text/turtle") -> bytes:
        return serialize(self._triples, format=SYNTAXES[media_type], prefixes=PREFIXES) or b""
