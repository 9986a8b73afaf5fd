"""Plugs the index of maps and statistics into the snapshots."""

from typing import Any

from django.apps import AppConfig

from graph import extensions


class ExploreConfig(AppConfig):
    """The explore app, which adds its index to every snapshot."""

    name = "explore"

    def ready(self) -> None:
        extensions.indexes.append(extensions.Index("explore", _update_index, _index_layout))


def _index_layout() -> object:
    from explore import index

    return index.layout()


def _update_index(*arguments: Any) -> None:
    from explore import index

    index.update(*arguments)
