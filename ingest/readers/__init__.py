"""Finds the files to import, and reads every format but RDF as MARC records."""

from collections.abc import Iterator
from pathlib import Path

from ingest.files import Format, Input, Progress, detect, open_bytes
from ingest.marc.xml import read_marcxml
from ingest.readers.events import Deleted, Event, LeftOut, Read, Skipped

__all__ = ["Deleted", "Event", "Format", "Input", "LeftOut", "Read", "Skipped", "inputs", "read_records"]


def inputs(path: Path) -> Iterator[Input]:
    format = detect(path)
    yield Input(str(path), path.stat().st_size, lambda: path.open("rb"), path.parent, format)


def read_records(source: Input, progress: Progress, everything: bool = False) -> Iterator[Event]:
    with open_bytes(Path(source.name), progress) as stream:
        for position, record in enumerate(read_marcxml(stream), 1):
            yield Read(position, record)
