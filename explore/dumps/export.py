"""Writing the catalogue to a file, without the sources that are left out."""

import gzip
import os
import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, BinaryIO, cast

from pyoxigraph import Quad, RdfFormat, serialize

from explore import sources
from graph.catalogue import Catalogue
from graph.errors import BadInput
from graph.opendata import graphs
from graph.stores.base import GraphChange
from graph.vocabulary import COPIED_BLANKS_GRAPH, PREFIXES
from ingest.linking.marc_export import write_marcxml
from ingest.pipeline import RECORDS_GRAPH
from ingest.record_store.database import RECORDS, open_for_writing
from ingest.record_store.records import Records
from ingest.record_store.regroup import regroup
from ingest.statements.matches import GRAPH, stage_matches
from ingest.statements.stage import Staged


@dataclass(frozen=True)
class Export:
    catalogue: Catalogue
    # The names of the sources that no writer may pass on.
    left_out: frozenset[str] = frozenset()

    def quads(self) -> Iterator[Quad]:
        names = graphs.names(self.catalogue)
        kept = [
            g for g in names if g not in sources.SHARED_GRAPHS and sources.source_of(g) not in self.left_out
        ]
        if self.left_out and COPIED_BLANKS_GRAPH in kept:
            kept.remove(COPIED_BLANKS_GRAPH)  # Nothing says which source each of its statements is from.
        for graph in kept if self.left_out else names:
            yield from graphs.quads(self.catalogue, graph)
        held = sources.holdings(self.catalogue)
        if self.left_out and any(each.records for name, each in held.items() if name not in self.left_out):
            yield from self._shared_anew(kept)

    def _shared_anew(self, kept: list[str]) -> Iterator[Quad]:
        """Convert, group and match the open records again, as if the others had never been imported.

        Filtering would not do: a work takes its title from one record and its subjects from another, and a
        heading borrows names from a vocabulary.
        """
        with tempfile.TemporaryDirectory(prefix="tarinasto-export-") as name:
            folder = Path(name)
            works, matches = Staged(RECORDS_GRAPH, folder), Staged(GRAPH, folder)
            shutil.copyfile(self.catalogue.folder / RECORDS.name, folder / RECORDS.name)
            with open_for_writing(folder) as database, graphs.copied(self.catalogue, kept, folder) as store:
                database.executemany("DELETE FROM record WHERE source = ?", [(n,) for n in self.left_out])
                database.execute("DELETE FROM placement")
                records = Records(database, 0)
                records.reconvert()
                conversions = records.conversions
                conversions.settle()
                regroup(database, conversions, works)
                works.add(conversions.lines())
                store.apply([GraphChange(works.graph, (), works.path)])
                stage_matches(store, conversions, conversions.names(), matches)
                store.apply([GraphChange(matches.graph, (), matches.path)])
                for graph in sources.SHARED_GRAPHS:
                    yield from store.quads(graph)


def _write_rdf(syntax: RdfFormat, export: Export, stream: IO[bytes]) -> int:
    count = 0

    def counted() -> Iterator[Quad]:
        nonlocal count
        for count, quad in enumerate(export.quads(), 1):  # noqa: B007
            yield quad

    statements = counted() if syntax.supports_datasets else (quad.triple for quad in counted())
    serialize(statements, stream, syntax, prefixes=PREFIXES)
    return count


def _write_marc(export: Export, stream: IO[bytes]) -> int:
    return write_marcxml(cast(BinaryIO, stream), export.left_out)


# By the file's ending. A writer returns how many statements or records it wrote.
WRITERS: dict[str, Callable[[Export, IO[bytes]], int]] = {
    ".nq": partial(_write_rdf, RdfFormat.N_QUADS),
    ".nt": partial(_write_rdf, RdfFormat.N_TRIPLES),
    ".ttl": partial(_write_rdf, RdfFormat.TURTLE),
    ".trig": partial(_write_rdf, RdfFormat.TRIG),
    ".rdf": partial(_write_rdf, RdfFormat.RDF_XML),
    ".xml": partial(_write_rdf, RdfFormat.RDF_XML),
    ".jsonld": partial(_write_rdf, RdfFormat.JSON_LD),
    ".marcxml": _write_marc,
    ".mrx": _write_marc,
}


def writer_for(path: Path) -> Callable[[Export, IO[bytes]], int]:
    ending = Path(path.name.lower().removesuffix(".gz")).suffix
    if ending not in WRITERS:
        raise BadInput(f"{path.name} must end in one of {', '.join(WRITERS)}, with or without .gz.")
    return WRITERS[ending]


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A stream, gzipped if the name says so, whose content takes the file's place once it is whole."""
    draft = path.with_name(f".tarinasto-{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as stream:
            if path.suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", 4, stream, mtime=0) as packed:
                    yield cast(IO[bytes], packed)
            else:
                yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write(export: Export, path: Path) -> int:
    writer = writer_for(path)
    with replacing(path) as stream:
        return writer(export, stream)
