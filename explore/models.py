"""The settings that an operator has given to the catalogue's sources."""

from django.db import models


class Source(models.Model):
    """The title and licence of a source of the catalogue, and whether it may be passed on.

    A source that has no row is open.
    """

    name = models.CharField(primary_key=True, max_length=500)
    title = models.CharField(max_length=200, blank=True)
    # An IRI, or a few words.
    licence = models.CharField(max_length=500, blank=True)
    closed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.title or self.name
