"""Staff notes on things, and the staff chat, whose messages are notes without a thing."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from editor import access
from editor.errors import EditRefused
from editor.forms import rows
from editor.models import MAX_NOTE, Note
from graph import fields
from graph.directory.read import Entry
from graph.models import Resource

PAGE_SIZE = 30


class ListedNote(NamedTuple):
    """A note in a list, with what the viewer may do to it."""

    note: Note
    can_delete: bool


def notes_on(thing: Entry | None) -> QuerySet[Note]:
    """Return the notes on a thing and on what was merged into it, the latest first. None gives the chat."""
    notes = Note.objects.select_related("author").order_by("-pk")
    return notes.filter(thing__in=Resource.objects.of(thing.id)) if thing else notes.filter(thing=None)


def with_permissions(notes: Iterable[Note], viewer: Any) -> list[ListedNote]:
    """Pair each note with whether the viewer may delete it, which only its author may."""
    return [ListedNote(note, can_delete=note.author == viewer) for note in notes]


def write(user: Any, thing: Entry | None, text: str) -> None:
    """Add a note to a thing or, with None, a message to the chat. Raises EditRefused if empty or too long."""
    if not access.may_catalogue(user):
        raise PermissionDenied
    text = rows.normalize_text(text, fields.DESCRIPTION)
    if not 0 < len(text) <= MAX_NOTE:
        raise EditRefused(_("Write something, in at most %(most)s characters.") % {"most": MAX_NOTE}, 422)
    Note.objects.create(thing_id=thing.id if thing else None, author=user, text=text)


def delete_own(user: Any, note_id: str) -> None:
    """Delete the user's note with the posted ID. Someone else's note, or a malformed ID, is ignored."""
    if note_id.isascii() and note_id.isdigit() and len(note_id) < 18:
        Note.objects.filter(author=user, pk=note_id).delete()
