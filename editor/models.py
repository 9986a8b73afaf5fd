"""The editor's only table in Django's database. Edits themselves are stored by `editor.overrides`."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from graph.models import Resource

MAX_NOTE = 2000


class Note(models.Model):
    """A librarian's message to other cataloguers: a note on a thing or, with no thing, a chat message."""

    thing = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="+")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    text = models.TextField(max_length=MAX_NOTE)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        default_permissions = ()
        permissions = [("catalogue", "Can edit the catalogue")]

    def __str__(self) -> str:
        return self.text[:60]
