"""Template tags for the librarian's toolbar, which other apps' pages show too, and for the editor's pages."""

import re
from typing import Any

from django import template
from django.template.base import Parser, TextNode, Token
from django.urls import reverse

from editor import access, notes
from editor.models import MAX_NOTE
from graph.directory.read import Entry

register = template.Library()

register.filter("may_catalogue", access.may_catalogue)


@register.inclusion_tag("editor/_toolbar.html", takes_context=True)
def editor_toolbar(context: template.Context, entry: Entry) -> dict[str, Any]:
    """Show a cataloguer the links to edit a thing, and to its history and notes. Others see nothing."""
    viewer = context.get("viewer")
    if not access.may_catalogue(viewer):
        return {}
    edit_url = reverse("editor:edit", args=[entry.id])
    return {
        "entry": entry,
        "can_edit": access.can_edit(viewer),
        "read_only_notice": access.read_only_notice(),
        "edit_url": edit_url,
        "is_on_form": context["request"].path == edit_url,
        "note_count": notes.notes_on(entry).count(),
    }


@register.inclusion_tag("editor/_notes_panel.html", takes_context=True)
def notes_panel(context: template.Context, entry: Entry | None = None) -> dict[str, Any]:
    """Show the latest notes on a thing or, without one, the chat, with a form to write more."""
    latest = notes.notes_on(entry)[: notes.PAGE_SIZE]
    return {
        "entry": entry,
        "notes": notes.with_permissions(latest, context["viewer"]),
        "notes_url": reverse("editor:notes", args=[entry.id]) if entry else reverse("editor:chat"),
        "max_length": MAX_NOTE,
    }


class _JoinedLines(template.Node):
    def __init__(self, nodelist: template.NodeList) -> None:
        self.nodelist = nodelist

    def render(self, context: template.Context) -> str:
        return self.nodelist.render(context)


@register.tag
def joinlines(parser: Parser, token: Token) -> template.Node:
    """Drop the template's own line breaks and indentation, up to `{% endjoinlines %}`.

    Unlike `{% spaceless %}`, this also works next to text, and leaves the values of variables alone.
    """
    nodelist = parser.parse(("endjoinlines",))
    parser.delete_first_token()
    for node in nodelist.get_nodes_by_type(TextNode):
        assert isinstance(node, TextNode)
        node.s = re.sub(r"\n *", "", node.s)
    return _JoinedLines(nodelist)
