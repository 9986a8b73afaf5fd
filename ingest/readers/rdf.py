"""RDF in any syntax, turned into lines of N-Triples with no blank nodes."""

import unicodedata
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice
from urllib.parse import quote

import pyoxigraph
from pyoxigraph import Literal, Quad, RdfFormat, Triple

from graph.errors import BadInput
from graph.rdf.blank_nodes import has_blank, name_blanks
from graph.runtime.batches import batches
from ingest.readers import rdf_guards
from ingest.readers.files import Format, Input, Progress, as_file, open_utf8
from ingest.readers.pictures import BASE, PICTURE_PREDICATES

MAX_LINE_LENGTH = 1_000_000
BATCH = 200
# A triple term, a base direction, and an escaped character.
_UNUSUAL = (")>> .", "--ltr .", "--rtl .", "\\u")

# TriG includes Turtle, and N-Quads includes N-Triples.
_SYNTAXES = {
    Format.RDF_TEXT: (RdfFormat.N_QUADS, RdfFormat.TRIG),
    Format.RDF_XML: (RdfFormat.RDF_XML,),
    Format.JSON_LD: (RdfFormat.JSON_LD,),
}
_GUARDS = {
    Format.RDF_TEXT: rdf_guards.checked_text,
    Format.RDF_XML: rdf_guards.checked_xml,
    Format.JSON_LD: rdf_guards.checked_json,
}


def read_rdf(source: Input, progress: Progress, picture: Callable[[str], str]) -> Iterator[str]:
    """`picture` may rewrite a line that points at an image."""
    blank_lines = []
    for line in chain.from_iterable(map(_lines, _parsed(source, progress))):
        if len(line) > MAX_LINE_LENGTH:
            raise BadInput(
                f"a value of {line[:200].split()[0]} is longer than {MAX_LINE_LENGTH:,} characters"
            )
        if line.split(" ", 2)[1] in PICTURE_PREDICATES:
            line = picture(line)
        if "_:" in line and has_blank(line):
            blank_lines.append(line)
        else:
            yield line
    yield from name_blanks(blank_lines)


def _lines(quads: list[Quad]) -> list[str]:
    # Written all at once, unless one of them is in a named graph or may need tidying.
    with suppress(OSError, ValueError):
        text = (pyoxigraph.serialize(quads, format=RdfFormat.N_TRIPLES) or b"").decode()
        if unicodedata.is_normalized("NFC", text) and not any(mark in text for mark in _UNUSUAL):
            return [f"{line}\n" for line in text.split("\n")[:-1]]
    lines = []
    for quad in quads:
        triple, value = quad.triple, quad.object
        if type(value) is Triple:
            continue  # A statement about a statement has no meaning in the catalogue.
        if type(value) is Literal and (value.direction or not unicodedata.is_normalized("NFC", value.value)):
            triple = Triple(triple.subject, triple.predicate, _tidied(value))
        lines.append(f"{triple} .\n")
    return lines


def _tidied(literal: Literal) -> Literal:
    """With its letters composed, and without a base direction, which `Text` cannot hold."""
    text = unicodedata.normalize("NFC", literal.value)
    if literal.language:
        return Literal(text, language=literal.language)
    return Literal(text, datatype=literal.datatype)


def _parsed(source: Input, progress: Progress) -> Iterator[list[Quad]]:
    format = source.format or Format.RDF_TEXT
    base = BASE + quote(source.file_name, errors="replace")
    errors: list[SyntaxError] = []
    done = 0
    for syntax in _SYNTAXES[format]:
        with open_utf8(source, progress) as stream:
            try:
                quads = pyoxigraph.parse(as_file(_GUARDS[format](stream)), syntax, base_iri=base)
                # A file may begin as N-Triples and go on as Turtle: do not repeat its beginning.
                deque(islice(quads, done), 0)
                for batch in batches(quads, BATCH):
                    done += len(batch)
                    yield batch
            except SyntaxError as error:
                errors.append(error)
            except MemoryError as error:
                raise BadInput(f"it has a value or a line that is too long to read ({error})") from error
            else:
                return
    # The syntax that got furthest is the one that the file was meant to be in.
    furthest = max(reversed(errors), key=lambda error: (error.lineno or 0, error.offset or 0))
    if "LoadDocumentCallback" in furthest.msg:
        raise BadInput(
            "it uses a remote JSON-LD context, which is never fetched. Put the context in the file"
        )
    raise BadInput(f"it is not valid {format}: {furthest.msg[:500]}")
