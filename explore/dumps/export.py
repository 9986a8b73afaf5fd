"""Writes the catalogue to a file, without the sources that are left out."""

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
from graph.vocabulary import COPIED_BLANKS_GRAPH, MATCHES_GRAPH, PREFIXES, RECORDS_GRAPH, REGISTER_GRAPH
from ingest.curated.joins import Joins
from ingest.curated.staging import stage_works
from ingest.linking.marc_export import write_marcxml
from ingest.record_store.database import RECORDS, open_for_writing
from ingest.record_store.records import Records
from ingest.register.pointers import Pointers
from ingest.register.statements import stage_pointers
from ingest.statements.matches import match_names, stage_matches
from ingest.statements.stage import Staged


@dataclass(frozen=True)
class Export:
    """The part of a catalogue that is to be written out: all but the sources in `left_out`."""

    catalogue: Catalogue
    # The names of the sources that no writer may pass on.
    left_out: frozenset[str] = frozenset()

    def quads(self) -> Iterator[Quad]:
        """Yield the statements to export, each with its named graph."""
        names = graphs.names(self.catalogue)
        if not self.left_out:
            for graph in names:
                yield from graphs.quads(self.catalogue, graph)
            return
        open_graphs = [graph for graph in names if self._is_open(graph)]
        for graph in open_graphs:
            yield from graphs.quads(self.catalogue, graph)
        holdings = sources.holdings(self.catalogue)
        if any(holding.records for name, holding in holdings.items() if name not in self.left_out):
            yield from self._rebuild_shared_graphs(open_graphs)

    def _is_open(self, graph: str) -> bool:
        # These mix sources, and nothing says which source each of their statements is from.
        if graph in sources.SHARED_GRAPHS or graph == COPIED_BLANKS_GRAPH:
            return False
        return sources.source_of(graph) not in self.left_out

    def _rebuild_shared_graphs(self, open_graphs: list[str]) -> Iterator[Quad]:
        """Convert, group and match the open records again, as if the others had never been imported.

        Filtering would not do: a work takes its title from one record and its subjects from another, and a
        heading borrows names from a vocabulary.
        """
        with tempfile.TemporaryDirectory(prefix="tarinasto-export-") as name:
            folder = Path(name)
            works, matches, register = (
                Staged(graph, folder) for graph in (RECORDS_GRAPH, MATCHES_GRAPH, REGISTER_GRAPH)
            )
            shutil.copyfile(self.catalogue.folder / RECORDS.name, folder / RECORDS.name)
            with (
                open_for_writing(folder) as database,
                graphs.copied(self.catalogue, open_graphs, folder) as store,
            ):
                database.executemany("DELETE FROM record WHERE source = ?", [(n,) for n in self.left_out])
                database.execute("DELETE FROM placement")
                records = Records(database, 0)
                records.reconvert()
                conversions = records.conversions
                conversions.settle()
                pointers = Pointers(database)
                # As an undo does, this takes back every join that does not follow from what is left.
                for table in ("joined_work", "joined_name"):
                    database.execute(f"UPDATE {table} SET import = 0")
                joins = Joins(database, store, conversions, pointers, undone=0)
                joins.refresh(())
                stage_works(database, conversions, pointers, joins, works, is_import=False)
                matched = match_names(conversions, conversions.names(), (), joins.names)
                works.add(joins.names.behind(conversions.lines()))
                store.apply([GraphChange(works.graph, (), works.path)])
                stage_matches(store, conversions, matched.lines, matches)
                stage_pointers(store, database, pointers, register)
                store.apply([GraphChange(each.graph, (), each.path) for each in (matches, register)])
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


# The key is the file's ending. A writer returns how many statements or records it wrote.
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
    """Return the writer that the file's ending calls for. Raise `BadInput` if there is none."""
    ending = Path(path.name.lower().removesuffix(".gz")).suffix
    if ending not in WRITERS:
        raise BadInput(f"{path.name} must end in one of {', '.join(WRITERS)}, with or without .gz.")
    return WRITERS[ending]


@contextmanager
def atomic_output(path: Path) -> Iterator[IO[bytes]]:
    """Open a stream whose content replaces the file only once it has all been written.

    It is gzipped if the file's name ends in .gz.
    """
    partial_file = path.with_name(f".tarinasto-{secrets.token_hex(6)}.part")
    try:
        with partial_file.open("xb") as stream:
            if path.suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", 4, stream, mtime=0) as packed:
                    yield cast(IO[bytes], packed)
            else:
                yield stream
            stream.flush()
            os.fsync(stream.fileno())
        partial_file.replace(path)
    finally:
        partial_file.unlink(missing_ok=True)


def write(export: Export, path: Path) -> int:
    """Write the export to a file, and return the number of statements or records in it."""
    writer = writer_for(path)
    with atomic_output(path) as stream:
        return writer(export, stream)
