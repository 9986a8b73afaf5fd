"""Handles the form's buttons other than Save, and its file inputs. None of them changes the catalogue."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from editor import form_specs, skosmos, uploads
from editor.forms.rows import SEARCH_INPUTS, TRANSLATED_INPUTS, FormRow
from editor.forms.sheet import MAX_ROWS, Node, Sheet
from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.fields import Field, Input
from graph.rdf.terms import is_iri


def attach_uploads(sheet: Sheet, files: Mapping[str, Any]) -> None:
    """Store each uploaded picture, and add it to its field.

    This is done whichever button was pressed, because a browser forgets a chosen file with the page.
    """
    for number, node in enumerate(list(sheet.nodes)):
        for field in node.spec.fields:
            if field.input is Input.PICTURE and (upload := files.get(f"n{number}-{field.name}-file")):
                try:
                    file_name = uploads.save_picture(upload)
                except ValueError as error:
                    node.add_error(field, str(error))
                    continue
                picture = sheet.create_node(form_specs.PICTURE)
                picture.rows[fields.FILE].append(FormRow(text=file_name))
                node.rows[field].append(FormRow(picture.iri))


def run_command(localized: LocalizedCatalogue, sheet: Sheet, command: str) -> str:
    """Apply a button's command to the sheet, and return the ID of the element that should get the focus.

    A command is a verb, the number of a node, the name of a field, and sometimes an argument:

        add 0 isbns           adds a blank row, or a new helper node such as an edition
        remove 0 themes 2     removes row 2
        open 0 editions 1     shows the fields of the thing that row 1 links to
        new 0 authors         creates a thing named as the text in the search box, and links to it
        pick 0 authors IRI    links to a suggested thing
        find 0 authors        changes nothing, since a form always shows suggestions for its search texts

    A malformed command is ignored.
    """
    words = [*command.split(" "), "", "", ""]
    verb, node_number, field_name, argument = words[:4]
    node_index = _parse_index(node_number, len(sheet.nodes))
    if node_index is None:
        return ""
    node = sheet.nodes[node_index]
    field = node.spec.field(field_name)
    if not field:
        return ""

    rows = node.rows[field]
    field_id = f"n{node_number}-{field_name}"
    row_index = _parse_index(argument, len(rows))
    child = None
    if verb == "remove" and row_index is not None:
        del rows[row_index]
    elif verb == "open" and row_index is not None:
        child = _open_linked_thing(localized, sheet, field, rows[row_index].link)
    elif len(rows) >= MAX_ROWS:
        node.add_error(field, _("A field can have at most %(most)s values.") % {"most": MAX_ROWS})
    elif verb == "add" and field in form_specs.HELPER_FORMS:
        child = sheet.create_node(form_specs.HELPER_FORMS[field])
        rows.append(FormRow(child.iri))
    elif verb == "add":
        rows.append(FormRow(language=localized.language if field.input in TRANSLATED_INPUTS else ""))
        return f"{field_id}-{len(rows) - 1}"
    elif verb == "new" and field.input in SEARCH_INPUTS and (kind := node.spec.target(field)):
        name = node.search_texts.pop(field, "")
        child = sheet.create_node(form_specs.of_kind(kind), name, localized.language)
        _add_link(node, field, child.iri)
    elif verb == "pick" and field.input in SEARCH_INPUTS and is_iri(argument):
        _pick_suggestion(localized, sheet, node, field, argument)
        if field.input is not Input.LINK and field not in node.errors:
            # The new row has an input for the number in the series, or the year of the award.
            return f"{field_id}-{len(rows) - 1}"
    return f"n{sheet.nodes.index(child)}" if child else field_id


def _parse_index(text: str, length: int) -> int | None:
    return next((index for index in range(length) if str(index) == text), None)


def _open_linked_thing(localized: LocalizedCatalogue, sheet: Sheet, field: Field, iri: str) -> Node | None:
    if not iri:
        return None
    if already_open := sheet.find_node(iri):
        return already_open
    entry = localized.directory.by_iri(iri)
    spec = form_specs.HELPER_FORMS.get(field) or (form_specs.of_kind(entry.kind) if entry else None)
    return sheet.open_node(localized, iri, spec) if spec else None


def _pick_suggestion(localized: LocalizedCatalogue, sheet: Sheet, node: Node, field: Field, iri: str) -> None:
    iri = localized.directory.aliases.resolve(iri)
    localized.graph.describe([iri])
    is_known = (
        localized.directory.by_iri(iri) or list(localized.graph.statements(iri)) or sheet.find_node(iri)
    )
    if not is_known:
        try:
            sheet.borrowed_concepts[iri] = skosmos.concept(iri)
        except skosmos.Unavailable:
            if settings.SKOSMOS_URL:
                message = _("The vocabulary service is not answering. These are from the catalogue.")
            else:
                message = _("What you chose is no longer in the catalogue.")
            node.add_error(field, message)
            return
    node.search_texts.pop(field, None)
    _add_link(node, field, iri)


def _add_link(node: Node, field: Field, iri: str) -> None:
    if field.single:
        node.rows[field].clear()
    # Only plain links are unique: one award can be won in several years.
    if field.input is not Input.LINK or FormRow(iri) not in node.rows[field]:
        node.rows[field].append(FormRow(iri))
