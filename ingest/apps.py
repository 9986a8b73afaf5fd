"""Plugs the record store and the proposed links into the lower apps."""

from collections.abc import Callable

from django.apps import AppConfig

from graph import extensions


class IngestConfig(AppConfig):
    name = "ingest"

    def ready(self) -> None:
        from ingest.linking.proposals import LINKS_FILE
        from ingest.record_store import journal
        from ingest.record_store.database import CONVERSIONS, RECORDS

        extensions.databases += [RECORDS, CONVERSIONS, LINKS_FILE]
        extensions.original_folders.append(journal.FOLDER)
        extensions.repairs.append(_repair)


def _repair(say: Callable[[str], object]) -> None:
    from ingest.repair import repair

    repair(say)
