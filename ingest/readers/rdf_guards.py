"""Checks that Oxigraph's parsers lack. They overflow the stack on deep input, and accept cut XML."""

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
    """Only triple terms make the parser recurse. Their number bounds their depth, with no need to parse."""
    count, tail = 0, b""
    while chunk := stream.read(_CHUNK):
        count += (tail + chunk).count(b"<<(")
        if count > MAX_TRIPLE_TERMS:
            raise BadInput(f"it has over {MAX_TRIPLE_TERMS:,} triple terms, <<( )>>. Export it as RDF 1.1")
        tail = chunk[-2:]
        yield chunk


def checked_xml(stream: BinaryIO) -> Iterator[bytes]:
    parser = expat.ParserCreate("utf-8")
    path: list[str] = []

    def start(name: str, attributes: object) -> None:
        path.append(name)
        if len(path) > MAX_DEPTH:
            raise BadInput(f"line {parser.CurrentLineNumber}: elements are nested more than {MAX_DEPTH} deep")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: path.pop()
    # XML reads every kind of line ending as a line feed.
    with io.TextIOWrapper(stream, "utf-8", newline=None) as text:
        while True:
            chunk = text.read(_CHUNK).encode()
            try:
                parser.Parse(chunk, not chunk)
            except expat.ExpatError as error:
                cut_short = path and not chunk
                cause = f"the file ends inside <{path[-1]}>" if cut_short else expat.ErrorString(error.code)
                raise BadInput(f"line {error.lineno}: malformed XML: {cause}") from error
            if not chunk:
                return
            yield chunk


def checked_json(stream: BinaryIO) -> Iterator[bytes]:
    """Read whole, as the JSON-LD parser holds the whole document in any case."""
    content = stream.read(MAX_JSON_BYTES + 1)
    if len(content) > MAX_JSON_BYTES:
        raise BadInput("JSON-LD is read up to 1 GiB. Convert it to N-Triples")
    depth = 0
    for token in _JSON_TOKEN.finditer(content):
        mark = content[token.start()]
        depth += (mark in b"[{") - (mark in b"]}")
        if depth > MAX_DEPTH:
            raise BadInput(f"its JSON is nested more than {MAX_DEPTH} deep")
    try:
        json.loads(content, object_pairs_hook=_check_terms, parse_int=float)
    except ValueError as error:
        raise BadInput(f"it is not valid JSON: {error}") from error
    yield content


def _check_terms(pairs: list[tuple[str, Any]]) -> tuple[str, ...]:
    """Refuse a context whose terms are defined by each other in a long chain.

    An object is reduced to the names that it would depend on as a term's definition.
    """
    if len(pairs) > MAX_TERM_CHAIN:
        needs: dict[str, set[str]] = {}
        for term, value in pairs:
            names = (term, *value) if isinstance(value, tuple) else (term, str(value))
            needs[term] = {*names, *(name.partition(":")[0] for name in names)} - {term}
        for _ in range(MAX_TERM_CHAIN):
            needs = {term: names for term, names in needs.items() if any(name in needs for name in names)}
        if needs:
            raise BadInput(f"its context defines terms by each other more than {MAX_TERM_CHAIN} deep")
    return tuple(value for key, value in pairs if key.startswith("@") and isinstance(value, str))
