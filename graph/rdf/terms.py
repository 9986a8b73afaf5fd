"""RDF terms as plain Python values: an IRI is a `str`, a literal is a `Text`."""

import hashlib
import sys
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import pyoxigraph

from graph.vocabulary import XSD


class Text(NamedTuple):
    """An RDF literal. `language` is empty when it has no tag."""

    text: str
    language: str = ""
    datatype: str = ""

    def __str__(self) -> str:
        return self.text


Term = str | Text
Statement = tuple[str, str, Term]

ID_LENGTH = 12
XSD_STRING = XSD + "string"
# base64.b32encode would take most of the time of making an ID.
_BASE_32_PAIRS = ["".join(pair) for pair in product("abcdefghijklmnopqrstuvwxyz234567", repeat=2)]


def digest(value: str) -> str:
    """Return the ID of an IRI, or of any other text: the first 60 bits of its SHA-256, in base 32.

    That is short, and still safe from clashes among millions of things.
    """
    bits = int.from_bytes(hashlib.sha256(value.encode()).digest()[:8])
    # Each ten bits make two characters.
    return "".join([_BASE_32_PAIRS[bits >> shift & 1023] for shift in (54, 44, 34, 24, 14, 4)])


def is_iri(value: str) -> bool:
    """Tell whether a string is a well-formed absolute IRI."""
    try:
        pyoxigraph.NamedNode(value)
    except ValueError:
        return False
    return True


def to_node(term: Term) -> pyoxigraph.NamedNode | pyoxigraph.Literal:
    """Convert a term to pyoxigraph's type. A malformed IRI or language tag raises ValueError."""
    if isinstance(term, str):
        return pyoxigraph.NamedNode(term)
    if term.language:
        return pyoxigraph.Literal(term.text, language=term.language)
    if term.datatype:
        return pyoxigraph.Literal(term.text, datatype=pyoxigraph.NamedNode(term.datatype))
    return pyoxigraph.Literal(term.text)


def serialise(term: Term) -> str:
    """Write a term in the syntax that N-Triples and SPARQL share."""
    return str(to_node(term))


def to_line(statement: Statement) -> str:
    """Write a statement as one line of N-Triples."""
    subject, predicate, value = statement
    return f"{serialise(subject)} <{predicate}> {serialise(value)} .\n"


def as_stored(value: str) -> Term:
    """Parse a serialised term into the form that Oxigraph would return: 007 is 7, and 52.690 is 52.69."""
    if value[0] == "<":
        return value[1:-1]
    text, _, ending = value[1:].rpartition('"')
    if "\\" not in text and ending[:1] != "^":
        return Text(text, sys.intern(ending[1:]))
    return _normalised(value)


@lru_cache(maxsize=20_000)
def _normalised(value: str) -> Term:
    """Normalise a typed or escaped literal by passing it through an empty store."""
    scratch = pyoxigraph.Store()
    scratch.load(f"<a:> <a:> {value} .", pyoxigraph.RdfFormat.N_TRIPLES)
    return from_node(next(iter(scratch)).object)


def from_node(node: object) -> Term:
    """Convert a pyoxigraph node to a term. A blank node becomes "_:label"."""
    if isinstance(node, pyoxigraph.Literal):
        if language := node.language:
            return Text(node.value, language)
        datatype = node.datatype.value
        return Text(node.value, "", "" if datatype == XSD_STRING else datatype)
    return node.value if isinstance(node, pyoxigraph.NamedNode) else str(node)
