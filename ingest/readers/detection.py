"""Tell the format of a file from its content, by the tests in the table of formats."""

import re
from zipfile import ZipFile

from ingest.readers.base import NoCatalogue, UnknownFormat
from ingest.readers.files import Input, open_bytes
from ingest.readers.foreign_formats import refuse_foreign_json, refuse_foreign_xml
from ingest.readers.formats import Family, Format
from ingest.readers.streams import as_file
from ingest.readers.unicode import ascii_compatible

HEAD_BYTES = 2**20

# Bare tags look like IRIs, as in <urn:a> <urn:b> "c". XML goes on to an attribute or an end tag.
_XML = re.compile(rb"""(?:<[\w.:-]+>[^<>"']*+)*+<(?:[?!]|/[\w.:-]+>|[\w.:-]+(?:\s|/>))""")
_PICTURE = "it is a picture or a PDF document"
# The signatures of files that cannot be imported, and what to tell the user about each.
_UNSUPPORTED = {
    rb"\xd0\xcf\x11\xe0": "it is an old or password-protected Office file. Save it as xlsx or CSV",
    rb"(?s).{257}ustar[ \0]|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "it is not zip or gzip. Unpack it",
    rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a": _PICTURE,
}
# One of these members marks a zip archive as an OpenDocument or Office file.
_DOCUMENT_MEMBERS = frozenset({"mimetype", "[Content_Types].xml"})


def detect(source: Input, named_by_user: bool) -> Format:
    """Return the format of a file that is not a zip archive, or raise UnknownFormat.

    A file that the user named gets the benefit of the doubt, so that a parser can say what is wrong with it.
    """
    with open_bytes(source) as stream:
        head = as_file(ascii_compatible(stream)).read(HEAD_BYTES)
    for signature, cause in _UNSUPPORTED.items():
        if re.match(signature, head):
            raise NoCatalogue(cause) if cause == _PICTURE else UnknownFormat(cause)
    head = head.lstrip()
    if not head:
        raise UnknownFormat("it is empty")
    if _XML.match(head):
        refuse_foreign_xml(head)
        return _detect_xml(head)
    refuse_foreign_json(head)
    for format in Format:
        if format.recogniser.content and format.recogniser.content(head):
            return format
    if named_by_user or _has_known_extension(source):
        for format in Format:
            if format.recogniser.guess and format.recogniser.guess(head):
                return format
    *others, last = (family.description for family in Family)
    raise UnknownFormat(f"its format is unknown: it is not {', '.join(others)}, or {last}")


def detect_archive(archive: ZipFile) -> Format | None:
    """Return the format of a zip archive that is one document, or None if it is a collection of files.

    Raises UnknownFormat for a document that cannot be imported.
    """
    for format in Format:
        if format.recogniser.archive and format.recogniser.archive(archive):
            return format
    if _DOCUMENT_MEMBERS.intersection(archive.namelist()):
        raise UnknownFormat("it is a document. If it is a spreadsheet, save it as xlsx or CSV")
    return None


def _detect_xml(head: bytes) -> Format:
    for format in Format:
        if format.recogniser.xml and format.recogniser.xml(head):
            return format
    xml_families = {format.family for format in Format if format.recogniser.xml}
    expected = " nor ".join(family.contents for family in Family if family in xml_families)
    raise UnknownFormat(f"it is XML, but holds neither {expected}")


def _has_known_extension(source: Input) -> bool:
    name = source.file_name.lower()
    return any(name.endswith(format.recogniser.extensions) for format in Format)
