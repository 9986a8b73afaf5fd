"""Several portals, each with a data folder of its own, on one PostgreSQL and one outside store."""

from django.conf import settings
from django.db import connection


def enabled() -> bool:
    return bool(settings.SPARQL_URL) and connection.vendor == "postgresql"
