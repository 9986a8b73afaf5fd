"""Django's database as lines of JSON, so that a backup from one engine goes into another.

Models come from the migrations that the data has had, not from this release's classes. So a backup can be
taken before an upgrade's migrations, and restored after them.
"""

import base64
import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from graph.runtime.batches import batches

Migration = tuple[str, str]
Model = Any


@contextmanager
def frozen() -> Iterator[list[Migration]]:
    """Make the database read as it was on entry while others go on writing, and yield its migrations."""
    engine: Any = connection
    engine.ensure_connection()
    # The portal's transactions take SQLite's write lock at once. This one must not take it at all.
    mode = getattr(engine, "transaction_mode", None)
    engine.transaction_mode = "DEFERRED"
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield applied()
    finally:
        engine.transaction_mode = mode


def applied() -> list[Migration]:
    """Return the migrations that the database has had, as (app, name)."""
    return sorted(MigrationRecorder(connection).applied_migrations())


def unknown(migrations: Iterable[Migration]) -> list[str]:
    """Return the names of those migrations that this release lacks, and so come from a newer one."""
    known = MigrationLoader(None).graph.nodes
    return [".".join(each) for each in migrations if each not in known]


def models(migrations: Collection[Migration]) -> dict[str, Model]:
    """Return the models as they were after these migrations, by the names of their tables."""
    loader = MigrationLoader(None)
    state = loader.graph.make_state([each for each in migrations if each in loader.graph.nodes])
    found = state.apps.get_models(include_auto_created=True)
    return {each._meta.db_table: each for each in found if each._meta.managed and not each._meta.proxy}


def _batch_size(model: Model) -> int:
    has_blobs = any(field.get_internal_type() == "BinaryField" for field in model._meta.local_concrete_fields)
    return 4 if has_blobs else 2000


def _as_text(value: object) -> str:
    """Encode a value that JSON lacks, for `Field.to_python`. Django's own encoder would drop microseconds."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def dump(model: Model) -> Iterator[bytes]:
    """Yield a table as lines of JSON: first the names of the fields, and then the rows."""
    names = [field.attname for field in model._meta.local_concrete_fields]
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    yield f"{encode(names)}\n".encode()
    for row in model._base_manager.order_by().values_list(*names).iterator(_batch_size(model)):
        yield f"{encode(row)}\n".encode()


def parse(model: Model, lines: Iterator[bytes]) -> Iterator[list[Any]]:
    """Yield the rows in the lines that `dump` wrote. Any other lines raise ValueError or ValidationError."""
    fields = model._meta.local_concrete_fields
    names = json.loads(next(lines, b"[]"))
    if sorted(names) != sorted(field.attname for field in fields):
        raise ValueError(f"{model._meta.db_table} has other columns")
    columns = [(names.index(field.attname), field.to_python) for field in fields]
    for line in lines:
        row = json.loads(line)
        if len(row) != len(names):
            raise ValueError(f"{model._meta.db_table} has a row of the wrong length")
        yield [None if row[position] is None else convert(row[position]) for position, convert in columns]


def drop() -> None:
    """Drop the portal's tables. Any others in the database stay."""
    ours = {*models(applied()), *models(list(MigrationLoader(None).graph.nodes)), "django_migrations"}
    with connection.schema_editor() as editor:
        for table in ours.intersection(connection.introspection.table_names()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def load(migrations: Collection[Migration], rows: dict[Model, Iterator[list[Any]]]) -> None:
    """Create the tables that these migrations make, and fill them.

    The database must have none of them yet.
    """
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    order = dict.fromkeys(step for each in migrations for step in graph.forwards_plan(each))
    executor.migrate(list(migrations), plan=[(graph.nodes[step], False) for step in order])
    with transaction.atomic(), connection.cursor() as cursor:
        # Migrations put in rows of their own.
        for statement in connection.ops.sql_flush(no_style(), [model._meta.db_table for model in rows]):
            cursor.execute(statement)
        for model, values in rows.items():
            _insert(cursor, model, values)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(rows)):
            cursor.execute(statement)


def _insert(cursor: Any, model: Model, rows: Iterator[list[Any]]) -> None:
    """Insert rows in plain SQL, since `bulk_create` refuses inherited models and resets automatic dates."""
    fields = model._meta.local_concrete_fields
    quote = connection.ops.quote_name
    engine = cursor.db
    columns = ", ".join(quote(field.column) for field in fields)
    placeholders = ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({placeholders})"
    prepared = (
        [field.get_db_prep_save(value, engine) for field, value in zip(fields, row, strict=True)]
        for row in rows
    )
    for batch in batches(prepared, _batch_size(model)):
        cursor.executemany(statement, batch)
