"""Read RDF in any syntax as lines of N-Triples, with IRIs in place of blank nodes."""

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
from ingest.readers.base import RdfReader
from ingest.readers.files import Input, Progress, open_utf8
from ingest.readers.pictures import BASE, PICTURE_PREDICATES
from ingest.readers.streams import as_file

MAX_LINE_LENGTH = 1_000_000
BATCH_SIZE = 200
# How N-Triples shows a triple term, a base direction, and an escaped character.
_NEEDS_TIDYING = (")>> .", "--ltr .", "--rtl .", "\\u")


def read_rdf(source: Input, progress: Progress, rewrite_picture: Callable[[str], str]) -> Iterator[str]:
    """Yield the statements of an RDF file as lines of N-Triples, or raise BadInput.

    Each line that points at an image goes through `rewrite_picture`.
    """
    with_blank_nodes = []
    for line in chain.from_iterable(map(_to_lines, _parse_in_batches(source, progress))):
        if len(line) > MAX_LINE_LENGTH:
            raise BadInput(
                f"a value of {line[:200].split()[0]} is longer than {MAX_LINE_LENGTH:,} characters"
            )
        if line.split(" ", 2)[1] in PICTURE_PREDICATES:
            line = rewrite_picture(line)
        if "_:" in line and has_blank(line):
            with_blank_nodes.append(line)
        else:
            yield line
    yield from name_blanks(with_blank_nodes)


def _to_lines(quads: list[Quad]) -> list[str]:
    # For speed they are serialised all at once, unless one is in a named graph or may need tidying.
    with suppress(OSError, ValueError):
        text = (pyoxigraph.serialize(quads, format=RdfFormat.N_TRIPLES) or b"").decode()
        if unicodedata.is_normalized("NFC", text) and not any(mark in text for mark in _NEEDS_TIDYING):
            return [f"{line}\n" for line in text.split("\n")[:-1]]
    lines = []
    for quad in quads:
        triple, value = quad.triple, quad.object
        if type(value) is Triple:
            continue  # A statement about a statement has no meaning in the catalogue.
        if type(value) is Literal and (value.direction or not unicodedata.is_normalized("NFC", value.value)):
            triple = Triple(triple.subject, triple.predicate, _normalised(value))
        lines.append(f"{triple} .\n")
    return lines


def _normalised(literal: Literal) -> Literal:
    """Return the literal with its letters composed, and without a base direction, which `Text` lacks."""
    text = unicodedata.normalize("NFC", literal.value)
    if literal.language:
        return Literal(text, language=literal.language)
    return Literal(text, datatype=literal.datatype)


def _parse_in_batches(source: Input, progress: Progress) -> Iterator[list[Quad]]:
    if source.format is None or not isinstance(reader := source.format.reader, RdfReader):
        raise ValueError(f"{source.name} holds no RDF")
    base = BASE + quote(source.file_name, errors="replace")
    errors: list[SyntaxError] = []
    yielded = 0
    for syntax in reader.syntaxes:
        with open_utf8(source, progress) as stream:
            try:
                quads = pyoxigraph.parse(as_file(reader.guard(stream)), syntax, base_iri=base)
                # A file may begin as N-Triples and go on as Turtle: do not repeat its beginning.
                deque(islice(quads, yielded), maxlen=0)
                for batch in batches(quads, BATCH_SIZE):
                    yielded += len(batch)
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
    raise BadInput(f"it is not valid {source.format}: {furthest.msg[:500]}")
