from collections.abc import Iterable

from django.db import connection, models, transaction
from django.db.models import Q

from graph.cluster import models as _of_nodes  # noqa: F401  Django finds an app's models from here.
from graph.rdf.terms import ID_LENGTH
from graph.runtime.batches import batches


class ResourceQuerySet(models.QuerySet["Resource"]):
    def of(self, *ids: str) -> "ResourceQuerySet":
        """The rows of some things and of all that was merged into them.

        What people write stays on the row that it was written on, so a merge can be undone.
        """
        return self.filter(Q(id__in=ids) | Q(merged_into__in=ids))

    def register(self, rows: Iterable[tuple[str, str, str, str | None]]) -> None:
        """Add or update (ID, IRI, kind, merged into). Rows are never deleted."""
        # Plain SQL, in short transactions: model instances take ten times as long for a national
        # catalogue, and readers must be able to write meanwhile.
        statement = (
            f"INSERT INTO {Resource._meta.db_table} (id, iri, kind, merged_into_id) VALUES (%s, %s, %s, %s) "
            "ON CONFLICT (id) DO UPDATE SET kind = excluded.kind, merged_into_id = excluded.merged_into_id"
        )
        pending = sorted(rows, key=lambda row: (row[3] is not None, row[0]))
        for batch in batches(pending, 10_000):
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.executemany(statement, batch)
        # What was merged into a thing follows it, so that no chain is longer than one step.
        # No join finds them: PostgreSQL has no statistics of the new rows yet, and can take minutes.
        if heirs := {id: into for id, _, _, into in pending if into}:
            followed = self.filter(merged_into__isnull=False).values_list("merged_into", flat=True)
            for id in sorted(heirs.keys() & followed):
                self.filter(merged_into=id).update(merged_into=heirs[id])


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
