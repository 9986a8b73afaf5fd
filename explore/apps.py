"""Plugs the index of maps and statistics into the snapshots."""

from typing import Any

from django.apps import AppConfig

from explore.gazetteer.sites import data_digest
from graph import extensions


class ExploreConfig(AppConfig):
    """The explore app, which adds its index to every snapshot."""

    name = "explore"

    def ready(self) -> None:
        extensions.indexes.append(extensions.Index("explore", _update_index, data_digest))


def _update_index(*arguments: Any) -> None:
    from explore import index

    index.update(*arguments)
