"""What the nodes share through the database. On one machine these tables stay empty."""

from django.db import models


class Change(models.Model):
    """One published change of the catalogue."""

    number = models.BigIntegerField(primary_key=True)
    # Random, so that a node notices when the database has been replaced by another or an older one.
    token = models.CharField(max_length=16)
    # The IRIs whose statements changed. Null if everything must be read again.
    subjects = models.JSONField(null=True)
    # How many statements the store had afterwards.
    size = models.BigIntegerField()
    # Whether the slow indexes may be put off.
    hurry = models.BooleanField()

    def __str__(self) -> str:
        return str(self.number)


class Intent(models.Model):
    """A note of what a writer is about to do to the store, which is deleted when the change is published."""

    kind = models.CharField(max_length=16)
    text = models.TextField()

    def __str__(self) -> str:
        return self.kind


class KeptFile(models.Model):
    """A file of the latest snapshot that cannot be derived from the store."""

    path = models.TextField(primary_key=True)
    digest = models.CharField(max_length=32)
    # The digests of its blocks, in order.
    layout = models.JSONField()

    def __str__(self) -> str:
        return self.path


class Block(models.Model):
    """A compressed piece of a `KeptFile`."""

    file = models.ForeignKey(KeptFile, on_delete=models.CASCADE, related_name="blocks", db_index=False)
    digest = models.CharField(max_length=32)
    deflated = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["file", "digest"], name="one_block_of_a_kind")]

    def __str__(self) -> str:
        return self.digest


class Picture(models.Model):
    """A file of the media folder."""

    name = models.TextField(unique=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class SharedKey(models.Model):
    """The first node's secret key. There is one row."""

    key = models.TextField()

    def __str__(self) -> str:
        return "the secret key"
