"""Find the files to import, and read them as MARC records or as RDF statements.

`inputs` walks a path and tells the format of each file. `read_records` reads every format but RDF, which
`rdf.read_rdf` reads. The formats are listed in `formats.py`.
"""

from collections.abc import Iterator

from ingest.readers.base import RdfReader, ReadOptions
from ingest.readers.events import Deleted, Event, LeftOut, Read, Skipped
from ingest.readers.file_walker import inputs
from ingest.readers.files import Input, Progress, open_bytes
from ingest.readers.formats import Format

__all__ = ["Deleted", "Event", "Format", "Input", "LeftOut", "Read", "Skipped", "inputs", "read_records"]


def read_records(
    source: Input, progress: Progress = lambda position: None, everything: bool = False
) -> Iterator[Event]:
    """Yield one event for each record of a file.

    A bad record is yielded as `Skipped`. BadInput is raised only for a fault of the whole file.
    """
    if source.format is None or isinstance(source.format.reader, RdfReader):
        raise ValueError(f"{source.name} holds no records")
    with open_bytes(source, progress) as stream:
        yield from source.format.reader(stream, ReadOptions(everything))
