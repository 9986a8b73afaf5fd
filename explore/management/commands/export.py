"""`tarinasto export` writes the catalogue to an RDF or MARCXML file."""

from argparse import ArgumentParser
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from explore import sources
from explore.dumps import void
from explore.dumps.export import WRITERS, Export, atomic_output, write, writer_for
from graph import catalogue
from graph.management.base import QuickCommand
from graph.runtime.database import migrate


class Command(QuickCommand):
    """Exports the catalogue in the syntax that the file's ending names, and describes it in VoID if asked."""

    help = "Write the catalogue to a file, without its closed sources."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help=f"ends in {', '.join(WRITERS)}, and then perhaps .gz")
        parser.add_argument(
            "--without", action="append", default=[], metavar="SOURCE", help="leave this source out too"
        )
        parser.add_argument("--with-closed", action="store_true", help="keep the closed sources in")
        parser.add_argument("--void", type=Path, metavar="FILE", help="also describe it in VoID, as Turtle")

    def handle(self, *arguments: Any, **options: Any) -> None:
        path: Path = options["file"]
        writer_for(path)  # Refuses an unknown ending before any work is done.
        migrate()
        current = catalogue.current()
        sources.require_known(current, options["without"])
        closed = frozenset() if options["with_closed"] else sources.closed(current)
        export = Export(current, closed.union(options["without"]))
        try:
            count = write(export, path)
            self.stdout.write(f"Wrote {count:,} statements or records to {path}.")
            if options["void"]:
                path = options["void"]
                description = void.describe(export, void.dump_properties(count, datetime.now(UTC)))
                with atomic_output(path) as stream:
                    stream.write(description.serialize())
        except OSError as error:
            raise CommandError(f"{path} cannot be written: {error.strerror or error}.") from error
        if export.left_out:
            self.stdout.write(f"Left out: {', '.join(sorted(export.left_out))}.")
