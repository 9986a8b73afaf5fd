"""Plugs the recommender's index into the snapshots."""

from typing import Any

from django.apps import AppConfig

from graph import extensions


class RecommendationsConfig(AppConfig):
    """The recommendations app, which adds its index to every snapshot."""

    name = "recommendations"

    def ready(self) -> None:
        extensions.indexes.append(
            extensions.Index("recommendations", _update_index, layout=_layout, may_lag=True)
        )
        extensions.derivative_works.append(_derivative_works)
        extensions.similar_works.append(_similar_works)
        extensions.referenced_works.append(_referenced_works)


def _layout() -> str:
    from recommendations.similarity.traits import TRAITS

    return str(TRAITS)


def _derivative_works(catalogue: Any) -> Any:
    from recommendations import findings

    return findings.derivative_works(catalogue)


def _similar_works(*arguments: Any) -> list[int]:
    from recommendations.like_queries import similar_works

    return similar_works(*arguments)


def _referenced_works(catalogue: Any) -> Any:
    from recommendations import findings

    return findings.referenced_works(catalogue)


def _update_index(*arguments: Any) -> None:
    from recommendations import indexes

    indexes.update(*arguments)
