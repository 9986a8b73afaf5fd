"""The types that the readers share with the table of formats."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO
from zipfile import ZipFile

from pyoxigraph import RdfFormat

from graph.errors import BadInput
from ingest.readers.events import Event


class UnknownFormat(BadInput):
    """A file is in none of the formats that can be imported.

    This stops the import if the user named the file. In a folder or an archive, the file is passed over.
    """


class NoCatalogue(UnknownFormat):
    """A file is of a kind that never holds records, so none are lost by passing it over."""


@dataclass(frozen=True)
class ReadOptions:
    """The user's choices that affect how records are read."""

    # Take also the records that a reader would leave out, such as Project Gutenberg's non-fiction.
    everything: bool = False


# Takes the unpacked content of a file, and yields one event for each record in it.
RecordReader = Callable[[BinaryIO, ReadOptions], Iterator[Event]]


@dataclass(frozen=True)
class RdfReader:
    """The settings with which `rdf.read_rdf` parses one RDF format."""

    # Tried in this order, until one of them parses the whole file.
    syntaxes: tuple[RdfFormat, ...]
    # Passes the bytes on to the parser, and raises BadInput for those that would crash or mislead it.
    guard: Callable[[BinaryIO], Iterator[bytes]]


# Takes the head of a file: its first megabyte, unpacked and without leading white space.
HeadTest = Callable[[bytes], bool]


@dataclass(frozen=True)
class Recogniser:
    """The tests by which a format is recognised. A format gives only those that apply to it."""

    # For a file that begins as XML.
    xml: HeadTest | None = None
    # For a zip archive that is one document, and not a collection of files to import.
    archive: Callable[[ZipFile], bool] | None = None
    # For any other file.
    content: HeadTest | None = None
    # A looser test, for a file that no `content` test accepts, so that a parser can say what is wrong
    # with it. It is tried only if the user named the file, or if it has the extension of some format.
    guess: HeadTest | None = None
    extensions: tuple[str, ...] = ()
