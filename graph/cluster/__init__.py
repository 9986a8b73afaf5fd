"""Several portals, each with a data folder of its own, on one PostgreSQL and one outside store."""

from django.db import connection

from graph.stores.outside import outside_store


def enabled() -> bool:
    return outside_store() is not None and connection.vendor == "postgresql"
