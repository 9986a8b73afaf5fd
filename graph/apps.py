"""The Django configuration of the graph app."""

from django.apps import AppConfig


class GraphConfig(AppConfig):
    """The lowest app. It offers the extension points in `graph.extensions`, and fills none itself."""

    name = "graph"
