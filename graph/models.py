from collections.abc import Iterable

from django.db import connection, models, transaction

from graph.terms import ID_LENGTH


class ResourceQuerySet(models.QuerySet["Resource"]):
    def register(self, rows: Iterable[tuple[str, str, str, str | None]]) -> None:
        """Add or update (ID, IRI, kind, merged into). Rows are never deleted."""
        # Plain SQL, in short transactions: model instances take ten times as long for a national
        # catalogue, and readers must be able to write meanwhile.
        statement = (
            f"INSERT INTO {Resource._meta.db_table} (id, iri, kind, merged_into_id) VALUES (%s, %s, %s, %s) "
            "ON CONFLICT (id) DO UPDATE SET kind = excluded.kind, merged_into_id = excluded.merged_into_id"
        )
        pending = sorted(rows, key=lambda row: (row[3] is not None, row[0]))
        for start in range(0, len(pending), 10_000):
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.executemany(statement, pending[start : start + 10_000])


class Resource(models.Model):
    """Anchors a thing of the catalogue in the database, for its URL and for what people write about it."""

    id = models.CharField(primary_key=True, max_length=ID_LENGTH)
    iri = models.TextField()
    kind = models.CharField(max_length=16)
    merged_into = models.ForeignKey(
        "self", null=True, blank=True, on_delete=models.PROTECT, related_name="merged"
    )

    objects = ResourceQuerySet.as_manager()

    def __str__(self) -> str:
        return self.iri
