"""`tarinasto sources` lists the catalogue's sources, and changes their settings."""

from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError

from explore import sources
from explore.models import Source
from graph import catalogue
from graph.management.base import QuickCommand
from graph.runtime.database import migrate
from graph.snapshots import folders

_SETTABLE = ("title", "licence", "closed")


class Command(QuickCommand):
    """Saves any changes to the source that is named, and then prints a line for each source."""

    help = "List the catalogue's sources, or set the title and licence of one and whether it is closed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", nargs="?")
        parser.add_argument("--title")
        parser.add_argument("--licence", "--license", help="its URL, or a few words")
        state = parser.add_mutually_exclusive_group()
        state.add_argument("--closed", action="store_const", const=True, help="it may not be passed on")
        state.add_argument("--open", action="store_const", const=False, dest="closed")
        parser.add_argument("--new", action="store_true", help="it has not been imported yet")

    def handle(self, *arguments: Any, **options: Any) -> None:
        migrate()
        changes = {name: options[name] for name in _SETTABLE if options[name] is not None}
        if options["name"]:
            self.change(options["name"], changes, is_new=options["new"])
        elif changes:
            raise CommandError("Name the source to change.")
        holdings = sources.holdings(catalogue.current()) if folders.current_folder() else {}
        saved = Source.objects.in_bulk()
        for name in sorted({*holdings, *saved}):
            source = saved.get(name) or Source(name=name)
            holding = holdings.get(name, sources.Holding())
            size = f"{holding.records:,} records, {len(holding.graphs):,} graphs"
            state = "closed" if source.closed else "open"
            self.stdout.write("\t".join([name, state, size, source.licence or "no licence", source.title]))
        if any(saved[name].closed for name in saved.keys() & holdings):
            self.stdout.write("The SPARQL endpoint is off while a source is closed.")

    def change(self, name: str, changes: dict[str, Any], *, is_new: bool) -> None:
        """Validate and save a source's settings. Unless `is_new`, it must be a source that is known."""
        source = Source.objects.filter(name=name).first()
        if not (source or is_new):
            sources.require_known(catalogue.current(), [name])
        source = source or Source(name=name)
        for field, value in changes.items():
            setattr(source, field, value)
        try:
            source.full_clean()
        except ValidationError as error:
            field, messages = next(iter(error.message_dict.items()))
            raise CommandError(f"The {field} cannot be used: {messages[0]}") from error
        source.save()
