"""Plugs the search index into the snapshots."""

from typing import Any

from django.apps import AppConfig

from graph import extensions


class SearchConfig(AppConfig):
    """Registers the search index, whose code is imported only when it is first needed."""

    name = "search"

    def ready(self) -> None:
        extensions.indexes.append(extensions.Index("search", _update_index, _layout))


def _update_index(*arguments: Any) -> None:
    from search import indexer

    indexer.update_index(*arguments)


def _layout() -> object:
    from search import indexer

    return indexer.layout()
