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
    """Within this, the database reads as it was on entry, and others go on writing."""
    engine: Any = connection
    engine.ensure_connection()
    # The portal's transactions take SQLite's write lock at once. This one must not take it at all.
    mode, engine.transaction_mode = getattr(engine, "transaction_mode", None), "DEFERRED"
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield applied()
    finally:
        engine.transaction_mode = mode


def applied() -> list[Migration]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def unknown(migrations: Iterable[Migration]) -> list[str]:
    """Those that this release lacks."""
    known = MigrationLoader(None).graph.nodes
    return [".".join(each) for each in migrations if each not in known]


def models(migrations: Collection[Migration]) -> dict[str, Model]:
    """By the name of the table."""
    loader = MigrationLoader(None)
    state = loader.graph.make_state([each for each in migrations if each in loader.graph.nodes])
    found = state.apps.get_models(include_auto_created=True)
    return {each._meta.db_table: each for each in found if each._meta.managed and not each._meta.proxy}


def _batch_size(model: Model) -> int:
    has_blobs = any(field.get_internal_type() == "BinaryField" for field in model._meta.local_concrete_fields)
    return 4 if has_blobs else 2000


def _as_text(value: object) -> str:
    """`Field.to_python` reads these back. Django's own encoder would drop microseconds."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def dump(model: Model) -> Iterator[bytes]:
    """The names of the fields, and then the rows."""
    names = [field.attname for field in model._meta.local_concrete_fields]
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    yield f"{encode(names)}\n".encode()
    for row in model._base_manager.order_by().values_list(*names).iterator(_batch_size(model)):
        yield f"{encode(row)}\n".encode()


def parse(model: Model, lines: Iterator[bytes]) -> Iterator[list[Any]]:
    """Raises ValueError or ValidationError if `dump` did not write the lines."""
    fields = model._meta.local_concrete_fields
    names = json.loads(next(lines, b"[]"))
    if sorted(names) != sorted(field.attname for field in fields):
        raise ValueError(f"{model._meta.db_table} has other columns")
    places = [(names.index(field.attname), field.to_python) for field in fields]
    for line in lines:
        row = json.loads(line)
        if len(row) != len(names):
            raise ValueError(f"{model._meta.db_table} has a row of the wrong length")
        yield [None if row[place] is None else convert(row[place]) for place, convert in places]


def drop() -> None:
    """The portal's tables. Any others in the database stay."""
    ours = {*models(applied()), *models(list(MigrationLoader(None).graph.nodes)), "django_migrations"}
    with connection.schema_editor() as editor:
        for table in ours.intersection(connection.introspection.table_names()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def load(migrations: Collection[Migration], rows: dict[Model, Iterator[list[Any]]]) -> None:
    """Into a database that has none of the portal's tables."""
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
    """Plain SQL, since `bulk_create` refuses inherited models and sets automatic dates anew."""
    fields, quote, engine = model._meta.local_concrete_fields, connection.ops.quote_name, cursor.db
    columns, marks = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})"
    prepared = (
        [f.get_db_prep_save(value, engine) for f, value in zip(fields, row, strict=True)] for row in rows
    )
    for batch in batches(prepared, _batch_size(model)):
        cursor.executemany(statement, batch)
