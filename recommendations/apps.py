"""Plugs the recommender's index into the snapshots."""

from typing import Any

from django.apps import AppConfig

from graph import extensions


class RecommendationsConfig(AppConfig):
    """The recommendations app, which adds its index to every snapshot."""

    name = "recommendations"

    def ready(self) -> None:
        extensions.indexes.append(extensions.Index("recommendations", _update_index, may_lag=True))


def _update_index(*arguments: Any) -> None:
    from recommendations import indexes

    indexes.update(*arguments)
