"""The editor's part of other apps' pages."""

from typing import Any

from django import template
from django.urls import reverse

from editor import access, notes
from editor.models import MAX_NOTE
from editor.views.talk import PAGE_SIZE
from graph.directory.read import Entry

register = template.Library()

register.filter("may_catalogue", access.may_catalogue)


@register.simple_tag
def read_only_notice() -> str:
    return str(access.READ_ONLY) if access.is_read_only() else ""


@register.inclusion_tag("editor/_toolbar.html", takes_context=True)
def editor_toolbar(context: template.Context, entry: Entry) -> dict[str, Any]:
    if not access.may_catalogue(context.get("viewer")):
        return {}
    return {
        "entry": entry,
        "note_count": notes.notes_on(entry).count(),
        "read_only": read_only_notice(),
        "path": context["request"].path,
    }


@register.inclusion_tag("editor/_talk.html", takes_context=True)
def talk_panel(context: template.Context, entry: Entry | None = None) -> dict[str, Any]:
    return {
        "entry": entry,
        "notes": notes.notes_on(entry)[:PAGE_SIZE],
        "address": reverse("editor:notes", args=[entry.id]) if entry else reverse("editor:chat"),
        "viewer": context["viewer"],
        "most": MAX_NOTE,
    }
