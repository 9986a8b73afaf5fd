"""Plugs the search index into the snapshots."""

from collections.abc import Callable
from typing import Any

from django.apps import AppConfig

from graph import extensions


class SearchConfig(AppConfig):
    """Registers the search index, whose code is imported only when it is first needed."""

    name = "search"

    def ready(self) -> None:
        extensions.indexes.append(extensions.Index("search", _update_index, _layout))
        extensions.after_reindex.append(_finish_encoding)


def _update_index(*arguments: Any) -> None:
    from search import indexer

    indexer.update_index(*arguments)


def _layout() -> object:
    from search import indexer

    return indexer.layout()


def _finish_encoding(say: Callable[[str], object]) -> None:
    from search.meaning import encoding

    encoding.finish(say)
