"""What a form's buttons do, short of saving. Each changes the sheet, and nothing else."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from editor import form_specs, skosmos, uploads
from editor.forms.rows import SEARCHED, FormRow
from editor.forms.sheet import MAX_ROWS, Node, Sheet
from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.fields import Field, Input
from graph.rdf.terms import is_iri


def take_uploads(sheet: Sheet, files: Mapping[str, Any]) -> None:
    """A browser forgets a chosen file with the page, so it is kept at once, whichever button was pressed."""
    for number, node in enumerate(list(sheet.nodes)):
        for field in node.sort.fields:
            if field.input is Input.PICTURE and (upload := files.get(f"n{number}-{field.name}-file")):
                try:
                    name = uploads.keep(upload)
                except ValueError as error:
                    node.fault(field, str(error))
                    continue
                picture = sheet.make(form_specs.PICTURE)
                picture.rows[fields.FILE].append(FormRow(text=name))
                node.rows[field].append(FormRow(picture.iri))


def obey(localized: LocalizedCatalogue, sheet: Sheet, command: str) -> str:
    """`command` is "VERB NODE FIELD [ARGUMENT]". Returns the ID of the element that should have the focus."""
    verb, number, name, argument, *_rest = *command.split(" "), "", "", ""
    places = {str(at): node for at, node in enumerate(sheet.nodes)}
    node = places.get(number)
    field = node.sort.field(name) if node else None
    if not (node and field):
        return ""
    rows, prefix = node.rows[field], f"n{number}-{name}"
    row = {str(at): at for at in range(len(rows))}.get(argument)
    child = None
    if verb == "remove" and row is not None:
        del rows[row]
    elif verb == "open" and row is not None:
        child = _open(localized, sheet, field, rows[row].link)
    elif len(rows) >= MAX_ROWS:
        node.fault(field, _("A field can have at most %(most)s values.") % {"most": MAX_ROWS})
    elif verb == "add" and field in form_specs.HELD:
        child = sheet.make(form_specs.HELD[field])
        rows.append(FormRow(child.iri))
    elif verb == "add":
        rows.append(FormRow(language=localized.language if field.input in (Input.LINE, Input.PROSE) else ""))
        return f"{prefix}-{len(rows) - 1}"
    elif verb == "new" and field.input in SEARCHED and (kind := node.sort.target(field)):
        child = sheet.make(form_specs.of_kind(kind), node.typed.pop(field, ""), localized.language)
        _link(node, field, child.iri)
    elif verb == "pick" and field.input in SEARCHED and is_iri(argument):
        _pick(localized, sheet, node, field, argument)
        if field.input is not Input.LINK and field not in node.errors:
            return f"{prefix}-{len(rows) - 1}"
    return f"n{sheet.nodes.index(child)}" if child else prefix


def _open(localized: LocalizedCatalogue, sheet: Sheet, field: Field, iri: str) -> Node | None:
    if not iri or sheet.node(iri):
        return sheet.node(iri)
    entry = localized.directory.by_iri(iri)
    sort = form_specs.HELD.get(field) or (form_specs.of_kind(entry.kind) if entry else None)
    return sheet.open(localized, iri, sort) if sort else None


def _pick(localized: LocalizedCatalogue, sheet: Sheet, node: Node, field: Field, iri: str) -> None:
    iri = localized.directory.aliases.resolve(iri)
    localized.graph.describe([iri])
    if not (localized.directory.by_iri(iri) or list(localized.graph.statements(iri)) or sheet.node(iri)):
        try:
            sheet.borrowed[iri] = skosmos.concept(iri)
        except skosmos.Unavailable:
            gone = _("What you chose is no longer in the catalogue.")
            silent = _("The vocabulary service is not answering. These are from the catalogue.")
            node.fault(field, silent if settings.SKOSMOS_URL else gone)
            return
    node.typed.pop(field, None)
    _link(node, field, iri)


def _link(node: Node, field: Field, iri: str) -> None:
    if field.single:
        node.rows[field].clear()
    # One award can be won in several years.
    if field.input is not Input.LINK or FormRow(iri) not in node.rows[field]:
        node.rows[field].append(FormRow(iri))
