"""RDF in any syntax, turned into lines of N-Triples with no blank nodes."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO
from urllib.parse import quote

import pyoxigraph
from pyoxigraph import RdfFormat

from graph.blanks import has_blank, name_blanks, split_line
from graph.errors import BadInput
from ingest.files import Format, Progress, open_utf8
from ingest.pictures import BASE, PICTURE_PREDICATES

MOST_LINE_LENGTH = 1_000_000
MOST_JSON_DEPTH = 64
MOST_JSON_BYTES = 2**30

# TriG includes Turtle, and N-Quads includes N-Triples.
_SYNTAXES = {
    Format.RDF_TEXT: (RdfFormat.N_QUADS, RdfFormat.TRIG),
    Format.RDF_XML: (RdfFormat.RDF_XML,),
    Format.JSON_LD: (RdfFormat.JSON_LD,),
}
_JSON_TOKEN = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?|[\[\]{}]', re.DOTALL)


def read_rdf(path: Path, format: Format, progress: Progress, picture: Callable[[str], str]) -> Iterator[str]:
    """`picture` may rewrite a line that points at an image."""
    blank_lines = []
    for triple in _triples(path, format, progress):
        line = f"{triple} .\n"
        if len(line) > MOST_LINE_LENGTH:
            raise BadInput(f"a value of {triple.subject} is longer than {MOST_LINE_LENGTH:,} characters")
        subject, predicate, value = split_line(line)
        if not line.isascii() and value.startswith('"'):
            line = f"{subject} {predicate} {unicodedata.normalize('NFC', value)} .\n"
        if predicate in PICTURE_PREDICATES:
            line = picture(line)
        if type(triple.object) is pyoxigraph.Triple:
            continue  # A statement about a statement has no meaning in the catalogue.
        if has_blank(line):
            blank_lines.append(line)
        else:
            yield line
    yield from name_blanks(blank_lines)


def _triples(path: Path, format: Format, progress: Progress) -> Iterator[pyoxigraph.Triple]:
    errors: list[SyntaxError] = []
    done = 0
    for syntax in _SYNTAXES[format]:
        with open_utf8(path, progress) as stream:
            source = _checked_json(stream) if format is Format.JSON_LD else stream
            try:
                quads = pyoxigraph.parse(source, syntax, base_iri=BASE + quote(path.name, errors="replace"))
                # A file may begin as N-Triples and go on as Turtle: do not repeat its beginning.
                for count, quad in enumerate(quads, 1):
                    if count > done:
                        done = count
                        yield quad.triple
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
    raise BadInput(f"it is not valid {format}: {furthest.msg}")


def _checked_json(stream: BinaryIO) -> bytes:
    """The JSON-LD parser recurses, and holds the whole document in any case."""
    content = stream.read(MOST_JSON_BYTES + 1)
    if len(content) > MOST_JSON_BYTES:
        raise BadInput("JSON-LD is read up to 1 GiB. Convert it to N-Triples")
    depth = 0
    for token in _JSON_TOKEN.finditer(content):
        mark = content[token.start()]
        depth += (mark in b"[{") - (mark in b"]}")
        if depth > MOST_JSON_DEPTH:
            raise BadInput(f"its JSON is nested more than {MOST_JSON_DEPTH} deep")
    return content
