from django.db import models


class Source(models.Model):
    """What an operator has said about a source of the catalogue. One without a row is open."""

    name = models.CharField(primary_key=True, max_length=500)
    title = models.CharField(max_length=200, blank=True)
    # An IRI, or a few words.
    licence = models.CharField(max_length=500, blank=True)
    closed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.title or self.name
