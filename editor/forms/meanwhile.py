"""What an import, or a merge, may have done to the things of a form while it was open."""

from django.utils.translation import gettext as _

from editor.errors import EditRefused
from editor.forms import value_labels
from editor.forms.rows import FormRow
from editor.forms.sheet import Node, Sheet
from editor.overrides.things import Things, iri_in
from editor.transaction import Edit
from graph import fields
from graph import vocabulary as v
from graph.access.loader import Aliases
from graph.fields import Input
from graph.rdf.terms import digest


def follow_merges(sheet: Sheet, aliases: Aliases) -> None:
    """Give the sheet's nodes and links the IRIs that their things have now."""
    # Two open things that have become one stay two nodes, so that the typing in neither is lost.
    unmoved = set()
    for node in sheet.nodes:
        if sheet.find_node(aliases.resolve(node.iri)):
            unmoved.add(node.iri)
        else:
            node.iri = aliases.resolve(node.iri)

    def moved(row: FormRow) -> FormRow:
        return row if row.link in unmoved else row._replace(link=aliases.resolve(row.link))

    for node in sheet.nodes:
        for field in node.spec.fields:
            if field.input is not Input.CHOICE:
                node.original_rows[field] = list(dict.fromkeys(map(moved, node.original_rows[field])))
                node.rows[field] = list(map(moved, node.rows[field]))


def refuse_if_withdrawn(edit: Edit, sheet: Sheet) -> None:
    """Raise EditRefused if the form's thing, or one that is open in it, has left the catalogue."""
    pageless = [
        node for node in sheet.visible_nodes() if not (node.is_new or edit.localized.find(digest(node.iri)))
    ]
    if sheet.root in pageless:
        message = _(
            "“%(name)s” was withdrawn from the catalogue while you were editing. Nothing was saved. "
            "What you typed is still here, so that you can copy it."
        )
        raise EditRefused(message % {"name": _name(edit, sheet, sheet.root)}, 410)
    if node := _first_without_trace(edit, sheet, pageless):
        message = _(
            "%(type)s “%(name)s” was withdrawn from the catalogue while you were editing. Nothing was saved. "
            "What you typed is still here. Remove it from the form to save the rest."
        )
        raise EditRefused(message % {"type": node.spec.label, "name": _name(edit, sheet, node)})


def _name(edit: Edit, sheet: Sheet, node: Node) -> str:
    """Return what a node was called when it was opened."""
    names = [row.text for row in node.original_rows.get(fields.NAME, ())]
    typed = node.name(edit.localized.language)
    return typed if typed in names else next(iter(names), value_labels.label(edit.localized, sheet, node.iri))


def _first_without_trace(edit: Edit, sheet: Sheet, nodes: list[Node]) -> Node | None:
    """Return the first of the nodes that nothing describes, and that no thing of the form links to."""
    if not nodes:
        return None
    things = Things(edit.draft.store, edit.ledger)
    quads = [quad for thing in things.load(node.iri for node in sheet.nodes) for quad in thing.stored]
    known = {
        iri for quad in quads if quad.graph != v.MATCHES_GRAPH for iri in (quad.subject, iri_in(quad.value))
    }
    return next((node for node in nodes if known.isdisjoint(things[node.iri].iris)), None)
