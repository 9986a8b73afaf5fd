"""Makes Haystack's `rebuild_index` command run `reindex`."""

from typing import Any

from django.core.management import call_command
from haystack.management.commands import rebuild_index


class Command(rebuild_index.Command):  # type: ignore[misc]
    help = "The same as reindex. Haystack's own command would leave the index empty."

    def handle(self, **options: Any) -> None:
        call_command("reindex", stdout=self.stdout, stderr=self.stderr)
