"""Reads MARCXML as a stream of records."""

from collections.abc import Iterator
from typing import BinaryIO
from unicodedata import normalize
from xml.parsers import expat

from pymarc import Field, Indicators, Leader, Record, Subfield

from graph.errors import BadInput
from ingest.decoding import decode

# Characters of XML in one record, or between two. Union catalogues reach some hundred thousand.
MAX_RECORD_SIZE = 5_000_000
MAX_DEPTH = 40

_BOOK_LEADER = "00000nam a2200000uu 4500"
_PARTS = frozenset({"leader", "controlfield", "datafield"})
_MAY_BE_EMPTY = frozenset({"collection", "OAI-PMH", "searchRetrieveResponse"})
_PAYLOADS = frozenset({"metadata", "recordData"})


def read_marcxml(stream: BinaryIO) -> Iterator[Record]:
    """Every MARC record in the document, wherever it is nested. Raises BadInput with the line."""
    reader = _Reader()
    for text in decode(stream):
        yield from reader.feed(text)
    yield from reader.feed("", final=True)
    if not reader.seen_record and reader.expects_record:
        raise BadInput("line 1: the file is XML, but holds no MARC records")


class _Reader:
    """Namespaces are left unresolved: exports use the right one, a wrong one, or none."""

    def __init__(self) -> None:
        self.seen_record = False
        self.expects_record = False
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._begun = False
        self._skipped_lines = 0
        self._size = 0
        self._path: list[str] = []
        self._text: list[str] = []
        self._parser.CharacterDataHandler = self._text.append
        self._label = ""
        self._record: Record | None = None
        self._field: Field | None = None
        self._ready: list[Record] = []

    def feed(self, text: str, *, final: bool = False) -> list[Record]:
        if not self._begun:
            content = text.lstrip("\ufeff \t\r\n")
            self._skipped_lines += text.count("\n", 0, len(text) - len(content))
            text, self._begun = content, bool(content)
        if final and not self._begun:
            raise self._refusal("the file is empty")
        # Counted before parsing, so that one endless comment or attribute is caught too.
        self._size += len(text)
        if self._size > MAX_RECORD_SIZE:
            raise self._refusal(f"a record, or the gap before one, is over {MAX_RECORD_SIZE:,} characters")
        try:
            self._parser.Parse(text.encode(errors="surrogatepass"), final)
        except expat.ExpatError as error:
            cut_short = final and self._path
            cause = f"the file ends inside <{self._path[-1]}>" if cut_short else expat.ErrorString(error.code)
            raise self._refusal(f"malformed XML: {cause}") from error
        ready, self._ready = self._ready, []
        return ready

    def _refusal(self, cause: str) -> BadInput:
        return BadInput(f"line {self._parser.CurrentLineNumber + self._skipped_lines}: {cause}")

    def _doctype(self, name: str, system_id: str | None, public_id: str | None, has_subset: bool) -> None:
        if system_id or public_id or has_subset:
            raise self._refusal("a DTD can declare entities and is not read; remove the DOCTYPE")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        path = self._path
        parent = path[-1] if path else ""
        if len(path) >= MAX_DEPTH:
            raise self._refusal(f"elements are nested more than {MAX_DEPTH} deep")
        path.append(name)
        # Markup such as <i> inside a value must not cost the text before it.
        if parent != "subfield":
            self._text.clear()
        if name == "subfield":
            self._label = attributes.get("code", "").strip()
        elif name in _PARTS and parent == "record":
            self._start_part(name, attributes)
        elif name == "record" and self._record is None:
            self._size = 0
        elif name in _PAYLOADS or not (parent or name in _MAY_BE_EMPTY):
            self.expects_record = True

    def _start_part(self, name: str, attributes: dict[str, str]) -> None:
        # Envelopes have <record> elements too. Only its children show that one is MARC.
        if self._record is None:
            self._record = Record()
            self._record.leader = Leader(_BOOK_LEADER)
        tag = attributes.get("tag", "").strip()
        self._field = None
        if name != "leader" and tag.isascii() and 0 < len(tag) <= 3:
            first, second = attributes.get("ind1") or " ", attributes.get("ind2") or " "
            self._field = Field(tag, Indicators(first[0], second[0]), data="")
            self._record.fields.append(self._field)

    def _end(self, _name: str) -> None:
        name = self._path.pop()
        field, record = self._field, self._record
        if record is None:
            return
        if name == "subfield":
            if field is not None and not field.control_field:
                field.subfields.append(Subfield(self._label, normalize("NFC", "".join(self._text))))
        elif name == "controlfield":
            if field is not None and field.control_field:
                field.data = normalize("NFC", "".join(self._text))
        elif name == "leader":
            record.leader = _leader("".join(self._text))
        elif name == "record":
            self._ready.append(record)
            self._record = self._field = None
            self._size = 0
            self.seen_record = True


def _leader(text: str) -> Leader:
    # Spaces are significant, unless an editor has put the leader on a line of its own.
    if "\n" in text:
        text = text.strip()
    return Leader(text[:24] + _BOOK_LEADER[len(text) :])
