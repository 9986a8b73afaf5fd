"""Running several portals, called nodes, on one PostgreSQL and one outside store.

Each node has a data folder of its own, and keeps it in step with the others through the database.
"""

from django.db import connection

from graph.stores.outside import outside_store


def enabled() -> bool:
    """Tell whether this portal is a node, which it is when it has both an outside store and PostgreSQL."""
    return outside_store() is not None and connection.vendor == "postgresql"
