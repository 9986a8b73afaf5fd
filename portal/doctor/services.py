"""Checks of the database, and of the servers that the portal depends on."""

import smtplib
from pathlib import Path

from django.conf import settings
from django.core import checks
from django.core.cache import caches
from django.core.cache.backends.db import DatabaseCache
from django.core.cache.backends.redis import RedisCache
from django.core.mail import get_connection
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from haystack import connections
from haystack.query import SearchQuerySet

from community.accounts.roles import has_librarian
from graph.errors import StoreError
from graph.stores.outside import outside_store
from portal.backups import tables
from portal.doctor.findings import Finding, fault, note, ok
from search.backends.base import EmbeddedBackend
from search.errors import translating_server_errors

_RESTORE = "Bring back a backup with: tarinasto restore --replace FILE"


def database() -> Finding:
    """Check that the database can be reached, is intact, and has exactly this release's migrations."""
    is_file = connection.vendor == "sqlite"
    name = connection.settings_dict["NAME"]
    if is_file and not Path(name).exists():  # Connecting would create it.
        return fault(f"{name} is missing. For a new portal, run: tarinasto migrate. {_RESTORE}")
    try:
        if is_file:
            with connection.cursor() as cursor:
                (verdict,) = cursor.execute("PRAGMA quick_check(1)").fetchone()
            if verdict != "ok":
                return fault(f"{name} is damaged: {verdict}. {_RESTORE}")
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        if is_file and type(error) is DatabaseError:
            return fault(f"{name} is damaged: {error}. {_RESTORE}")
        advice = "Check its permissions and the free space." if is_file else "Start it, or mend DATABASE_URL."
        return fault(f"It cannot be reached: {error}. {advice}")
    if newer := tables.unknown(tables.applied()):
        return fault(f"It is from a newer release ({newer[0]}). Upgrade Tarinasto.")
    if plan := executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return fault(f"It lacks {len(plan)} migrations. Run: tarinasto migrate")
    return ok(f"{connection.display_name}, migrated" + (" and intact" if is_file else ""))


def _lacks_database() -> bool:
    return connection.connection is None or not tables.applied()


def cache() -> Finding | None:
    """Check that the shared cache answers."""
    shared = caches["default"]
    if isinstance(shared, DatabaseCache) and _lacks_database():
        return None
    try:
        if isinstance(shared, RedisCache):
            RedisCache.has_key(shared, "doctor")  # Our own method would hide a failure.
        else:
            shared.has_key("doctor")
    except Exception as error:  # Each backend's client has errors of its own.
        advice = (
            "Run: tarinasto createcachetable" if isinstance(shared, DatabaseCache) else "Start its server."
        )
        return fault(f"It cannot be reached: {error}. {advice}")
    return ok("it answers")


def librarian() -> Finding | None:
    """Check that at least one account is a librarian's."""
    if _lacks_database():
        return None
    if has_librarian():
        return ok("there is one")
    return note("There is none. Run: tarinasto librarian NAME --email ADDRESS")


def triple_store() -> Finding | None:
    """Check that the outside triple store answers, if one is set."""
    if not (outside := outside_store()):
        return None
    try:
        outside.ping()
    except StoreError as error:
        return fault(f"{str(error).rstrip('.')}. Start it, or mend TARINASTO_SPARQL_URL.")
    return ok("it answers" if outside.is_writable else "it answers, and is used read-only")


def search_server() -> Finding | None:
    """Check that the outside search server answers and has documents, if one is set."""
    if issubclass(connections["default"].backend, EmbeddedBackend):
        return None
    try:
        with translating_server_errors():
            count = SearchQuerySet().count()
    except StoreError as error:
        return fault(f"{error} Start it, or mend TARINASTO_SEARCH.")
    return ok(f"{count:,} documents") if count else fault("Its index is empty. Run: tarinasto reindex")


def mail() -> Finding:
    """Check that the mail server accepts a connection."""
    if not settings.SENDS_MAIL:
        return note("None is sent, so readers cannot reset passwords. Set TARINASTO_MAIL_URL.")
    try:
        with get_connection():
            return ok(f"{settings.EMAIL_HOST} answers")
    except (OSError, smtplib.SMTPException) as error:
        return fault(f"{settings.EMAIL_HOST} cannot be used: {error}. Start it, or mend TARINASTO_MAIL_URL.")


def deployment() -> Finding:
    """Run Django's system checks, and its deployment checks too if the portal is public."""
    is_public = bool(settings.PUBLIC_URL)
    problems = [
        message.id or message.msg
        for message in checks.run_checks(include_deployment_checks=is_public)
        if message.is_serious(checks.WARNING) and not message.is_silenced()
    ]
    if problems:
        command = "tarinasto check --deploy" if is_public else "tarinasto check"
        return fault(f"{', '.join(problems)}. For the details, run: {command}")
    if is_public:
        return ok("Django's checks for a public site pass")
    return note("The portal is set up for private use. On a public server, set TARINASTO_PUBLIC_URL.")
