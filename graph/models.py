"""The `Resource` model, which lets rows in Django's database refer to things in the catalogue."""

from collections.abc import Iterable

from django.db import connection, models, transaction
from django.db.models import Q

from graph.cluster import models as _cluster_models  # noqa: F401  Django finds an app's models from here.
from graph.rdf.terms import ID_LENGTH
from graph.runtime.batches import batches


class ResourceQuerySet(models.QuerySet["Resource"]):
    """Queries and bulk writes of resources that take merges into account."""

    def of(self, *ids: str) -> "ResourceQuerySet":
        """Select the resources with these IDs, and all that were merged into them.

        What people write stays on the row that it was written on, so a merge can be undone.
        """
        return self.filter(Q(id__in=ids) | Q(merged_into__in=ids))

    def register(self, rows: Iterable[tuple[str, str, str, str | None]]) -> None:
        """Add or update resources from tuples of (ID, IRI, kind, ID merged into). None is ever deleted."""
        # Plain SQL, in short transactions: model instances take ten times as long for a national
        # catalogue, and readers must be able to write meanwhile.
        statement = (
            f"INSERT INTO {Resource._meta.db_table} (id, iri, kind, merged_into_id) VALUES (%s, %s, %s, %s) "
            "ON CONFLICT (id) DO UPDATE SET kind = excluded.kind, merged_into_id = excluded.merged_into_id"
        )
        # Merged rows come last, so that the rows which they refer to exist by then.
        pending = sorted(rows, key=lambda row: (row[3] is not None, row[0]))
        for batch in batches(pending, 10_000):
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.executemany(statement, batch)
        # What was merged into a thing follows it, so that no chain is longer than one step.
        # No join finds them: PostgreSQL has no statistics of the new rows yet, and can take minutes.
        if successors := {id: into for id, _, _, into in pending if into}:
            merge_targets = self.filter(merged_into__isnull=False).values_list("merged_into", flat=True)
            for id in sorted(successors.keys() & merge_targets):
                self.filter(merged_into=id).update(merged_into=successors[id])


class Resource(models.Model):
    """The database row of a thing in the catalogue, which its URL and people's contributions refer to."""

    id = models.CharField(primary_key=True, max_length=ID_LENGTH)
    iri = models.TextField()
    kind = models.CharField(max_length=16)
    merged_into = models.ForeignKey(
        "self", null=True, blank=True, on_delete=models.PROTECT, related_name="merged"
    )
    # What it was called when it was last withdrawn or merged away. It is empty until then.
    last_name = models.TextField(blank=True, db_default="")

    objects = ResourceQuerySet.as_manager()

    def __str__(self) -> str:
        return self.iri
