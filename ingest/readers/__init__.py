"""Finds the files to import, and reads every format but RDF as MARC records."""

from collections.abc import Iterator

from ingest.readers import aleph, gutenberg, iso2709, marcedit, marcjson, marcxml, spreadsheet, tables
from ingest.readers.events import Deleted, Event, LeftOut, Read, Skipped
from ingest.readers.file_walker import inputs
from ingest.readers.files import Format, Input, Progress, open_bytes
from ingest.readers.unicode import ascii_compatible

__all__ = ["Deleted", "Event", "Format", "Input", "LeftOut", "Read", "Skipped", "inputs", "read_records"]

_MARC_READERS = {
    Format.ISO_2709: iso2709.read,
    Format.MARCXML: marcxml.read,
    Format.MARC_JSON: marcjson.read,
    Format.ALEPH: aleph.read,
    Format.MARCEDIT: marcedit.read,
}


def read_records(
    source: Input, progress: Progress = lambda position: None, everything: bool = False
) -> Iterator[Event]:
    """One event for each record. BadInput is raised only for a fault of the whole file."""
    with open_bytes(source, progress) as stream:
        chunks = ascii_compatible(stream)
        if source.format is Format.XLSX:
            yield from spreadsheet.read(tables.workbook_rows(stream, spreadsheet.columns))
        elif source.format is Format.CSV:
            yield from spreadsheet.read(tables.csv_rows(chunks, spreadsheet.columns))
        elif source.format is Format.GUTENBERG:
            yield from gutenberg.read(tables.csv_rows(chunks, gutenberg.columns), everything)
        elif source.format in _MARC_READERS:
            yield from _MARC_READERS[source.format](chunks)
        else:
            raise ValueError(f"{source.name} holds no records")
