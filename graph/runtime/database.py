"""Migrating Django's database safely when several commands or nodes start at once."""

from contextlib import nullcontext

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from graph import cluster
from graph.cluster import locks
from graph.cluster.models import SharedKey
from graph.runtime.datafolder import locked, raise_version, write_atomically


def migrate() -> None:
    """Bring the database up to date. Commands that start together take turns, on other machines too."""
    is_shared = connection.vendor == "postgresql"
    with (
        locked(settings.DATA_DIR / "migrate.lock"),
        locks.held(locks.Lock.MIGRATE) if is_shared else nullcontext(),
    ):
        raise_version(settings.DATA_DIR)
        call_command("migrate", interactive=False, verbosity=0)
        if cluster.enabled():
            _use_shared_secret_key()


def _use_shared_secret_key() -> None:
    """Use the first node's secret key, so that a login or a half-filled form is valid on every node."""
    shared, _ = SharedKey.objects.get_or_create(pk=1, defaults={"key": settings.SECRET_KEY})
    if shared.key != settings.SECRET_KEY:
        write_atomically(settings.DATA_DIR / "secret-key", shared.key + "\n")
        settings.SECRET_KEY = shared.key
