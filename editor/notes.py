"""Notes on things, and the chat."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from editor import access
from editor.errors import NotDone
from editor.forms import rows
from editor.models import MAX_NOTE, Note
from graph import fields
from graph.directory.read import Entry
from graph.models import Resource


def notes_on(thing: Entry | None) -> QuerySet[Note]:
    """The latest first, with those on what was merged into the thing."""
    notes = Note.objects.select_related("author").order_by("-pk")
    return notes.filter(thing__in=Resource.objects.of(thing.id)) if thing else notes.filter(thing=None)


def write(user: Any, thing: Entry | None, text: str) -> None:
    if not access.may_catalogue(user):
        raise PermissionDenied
    text = rows.tidy(text, fields.DESCRIPTION)
    if not 0 < len(text) <= MAX_NOTE:
        raise NotDone(_("Write something, in at most %(most)s characters.") % {"most": MAX_NOTE}, 422)
    Note.objects.create(thing_id=thing.id if thing else None, author=user, text=text)


def delete_own(user: Any, number: str) -> None:
    if number.isascii() and number.isdigit() and len(number) < 18:
        Note.objects.filter(author=user, pk=number).delete()
