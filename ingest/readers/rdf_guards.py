"""Checks that Oxigraph's parsers lack: they overflow the stack on deep input, and accept XML that is cut.

Each guard yields the bytes of a stream for the parser, and raises BadInput before any that are unsafe.
"""

import io
import json
import re
from collections.abc import Iterator
from typing import Any, BinaryIO
from xml.parsers import expat

from graph.errors import BadInput

MAX_DEPTH = 64
MAX_JSON_BYTES = 2**30
MAX_TERM_CHAIN = 32
MAX_TRIPLE_TERMS = 1000

_CHUNK = 2**16
_JSON_TOKEN = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?|[\[\]{}]', re.DOTALL)


def checked_text(stream: BinaryIO) -> Iterator[bytes]:
    """Guard Turtle and its relatives against deep nesting.

    Only triple terms make the parser recurse. Their number bounds their depth, with no need to parse.
    """
    count, tail = 0, b""
    while chunk := stream.read(_CHUNK):
        count += (tail + chunk).count(b"<<(")
        if count > MAX_TRIPLE_TERMS:
            raise BadInput(f"it has over {MAX_TRIPLE_TERMS:,} triple terms, <<( )>>. Export it as RDF 1.1")
        tail = chunk[-2:]
        yield chunk


def checked_xml(stream: BinaryIO) -> Iterator[bytes]:
    """Guard RDF/XML against deep nesting and malformed XML, and normalise its line endings."""
    parser = expat.ParserCreate("utf-8")
    open_elements: list[str] = []

    def start(name: str, attributes: object) -> None:
        open_elements.append(name)
        if len(open_elements) > MAX_DEPTH:
            raise BadInput(f"line {parser.CurrentLineNumber}: elements are nested more than {MAX_DEPTH} deep")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: open_elements.pop()
    # XML reads every kind of line ending as a line feed.
    with io.TextIOWrapper(stream, "utf-8", newline=None) as text:
        while True:
            chunk = text.read(_CHUNK).encode()
            try:
                parser.Parse(chunk, not chunk)
            except expat.ExpatError as error:
                cut_short = open_elements and not chunk
                cause = (
                    f"the file ends inside <{open_elements[-1]}>"
                    if cut_short
                    else expat.ErrorString(error.code)
                )
                raise BadInput(f"line {error.lineno}: malformed XML: {cause}") from error
            if not chunk:
                return
            yield chunk


def checked_json(stream: BinaryIO) -> Iterator[bytes]:
    """Guard JSON-LD against deep nesting and long chains of term definitions.

    The file is read whole, as the JSON-LD parser holds the whole document in any case.
    """
    content = stream.read(MAX_JSON_BYTES + 1)
    if len(content) > MAX_JSON_BYTES:
        raise BadInput("JSON-LD is read up to 1 GiB. Convert it to N-Triples")
    depth = 0
    for token in _JSON_TOKEN.finditer(content):
        mark = content[token.start()]
        if mark in b"[{":
            depth += 1
        elif mark in b"]}":
            depth -= 1
        if depth > MAX_DEPTH:
            raise BadInput(f"its JSON is nested more than {MAX_DEPTH} deep")
    try:
        json.loads(content, object_pairs_hook=_check_terms, parse_int=float)
    except ValueError as error:
        raise BadInput(f"it is not valid JSON: {error}") from error
    yield content


def _check_terms(pairs: list[tuple[str, Any]]) -> tuple[str, ...]:
    """Refuse a JSON object that, as a context, defines its terms by each other in a long chain.

    The JSON parser calls this for each object, innermost first, and keeps the result in its place. The result
    is the names that the object would depend on as the definition of a term.
    """
    if len(pairs) > MAX_TERM_CHAIN:
        dependencies: dict[str, set[str]] = {}
        for term, value in pairs:
            names = (term, *value) if isinstance(value, tuple) else (term, str(value))
            dependencies[term] = {*names, *(name.partition(":")[0] for name in names)} - {term}
        # Each round drops the terms that depend on no remaining term.
        for _ in range(MAX_TERM_CHAIN):
            dependencies = {
                term: names
                for term, names in dependencies.items()
                if any(name in dependencies for name in names)
            }
        if dependencies:
            raise BadInput(f"its context defines terms by each other more than {MAX_TERM_CHAIN} deep")
    return tuple(value for key, value in pairs if key.startswith("@") and isinstance(value, str))
