"""Checks a sheet before it is saved: search boxes, links, dates and coordinates, then the SHACL shapes."""

from django.utils.translation import gettext as _

from editor.forms import dates, rows, shapes
from editor.forms.rows import FormRow, StoredRows
from editor.forms.sheet import Node, Sheet
from editor.transaction import Edit
from graph import fields
from graph.directory.read import Directory
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Statement, is_iri

# For each changed field of each node: what `rows.to_statements` gave for each added row.
NewStatements = dict[tuple[Node, Field], list[list[Statement]]]

# The shapes limit the length of literals, but do not see the label of a date or a number in a series.
_MAX_ROW_TEXT = 2 * shapes.MAX_LINE


def validate_sheet(edit: Edit, sheet: Sheet, stored: dict[Node, dict[Field, StoredRows]]) -> NewStatements:
    """Add an error to each field that cannot be saved, and return the statements for the added rows.

    `stored` has the nodes that are to be saved, each with its rows as the catalogue has them.
    """
    for node in sheet.visible_nodes():
        for field in node.search_texts:
            node.add_error(field, _("Choose one of the suggestions, or empty the box."))

    new_statements: NewStatements = {}
    proposals = []
    kinds = {node.iri: node.spec.kind for node in sheet.nodes if node.spec.kind}
    for node, stored_rows in stored.items():
        for field in _fields_to_check(edit.localized.directory, node):
            new_statements[node, field] = _convert_added_rows(edit, sheet, node, field, kinds)
            if field not in node.errors:
                proposals.append(
                    _proposed_values(node, field, stored_rows[field], new_statements[node, field])
                )
        if not node.errors:
            _check_date_bounds(node)
            _check_coordinates(node)
    if proposals:
        shapes.validate(proposals, kinds)
    return new_statements


def _fields_to_check(directory: Directory, node: Node) -> list[Field]:
    required = shapes.required_fields(node.spec) if node.is_new else []
    if fields.BROADER in required and not len(directory.all(Kind.CONCEPT)):
        # The very first subject can have none above it.
        required.remove(fields.BROADER)
    return list(dict.fromkeys([*node.changed_fields, *required]))


def _convert_added_rows(
    edit: Edit, sheet: Sheet, node: Node, field: Field, kinds: dict[str, Kind]
) -> list[list[Statement]]:
    """Return the statements of each valid added row, and add an error to the node for each invalid one."""
    converted = []
    for row in node.added_rows(field):
        try:
            if field.input not in rows.TRANSLATED_INPUTS and len(row.text) > _MAX_ROW_TEXT:
                raise ValueError(_("Use at most %(most)s characters.") % {"most": _MAX_ROW_TEXT})
            if row.link:
                row = row._replace(link=_resolve_link(edit, sheet, node, field, row.link, kinds))
            converted.append(
                rows.to_statements(edit.localized, edit.current_iri(node.iri), node.spec, field, row)
            )
        except ValueError as error:
            node.add_error(field, str(error))
    return converted


def _proposed_values(
    node: Node, field: Field, stored: StoredRows, added_rows: list[list[Statement]]
) -> shapes.ProposedValues:
    """Collect one value for each row, which is the one in its first statement."""
    unchanged = []
    for row, properties in stored.items():
        if row in node.rows[field]:
            _term, value = properties[0]
            unchanged.append(value)
    added = [value for (_subject, _predicate, value), *_helper_statements in added_rows]
    return shapes.ProposedValues(node, field, unchanged, added)


def _resolve_link(
    edit: Edit, sheet: Sheet, node: Node, field: Field, link: str, kinds: dict[str, Kind]
) -> str:
    """Return the IRI that a linked thing has now, and put its kind in `kinds` for the shapes.

    Raises ValueError if the field cannot link to it.
    """
    localized = edit.localized
    if not is_iri(link) or (field is fields.FORM and link not in rows.literary_forms(localized)):
        raise ValueError(_("That is not the kind of thing that this field takes."))
    link = edit.current_iri(link)
    if entry := localized.directory.by_iri(link):
        kinds[link] = entry.kind
    elif link in sheet.borrowed_concepts:
        kinds[link] = node.spec.target(field) or Kind.CONCEPT
    elif field.input in rows.SEARCH_INPUTS and not sheet.find_node(link):
        localized.graph.describe([link])
        if not list(localized.graph.statements(link)):
            raise ValueError(_("What you chose is no longer in the catalogue."))
        kinds[link] = node.spec.target(field) or Kind.CONCEPT
    makes_cycle = field is fields.BROADER and node.iri in _with_ancestors(localized.directory, sheet, link)
    if link == node.iri or makes_cycle:
        raise ValueError(_("That would lead back to the thing itself."))
    return link


def _with_ancestors(directory: Directory, sheet: Sheet, iri: str) -> list[str]:
    """Return a thing and everything broader than it, with the form's unsaved changes taken into account."""
    lineage = [iri]
    # The list grows while it is walked.
    for current in lineage:
        if node := sheet.find_node(current):
            parents = [row.link for row in node.rows.get(fields.BROADER, ()) if row.link]
        elif entry := directory.by_iri(current):
            parents = [parent.iri for parent in directory.entries(directory.parents.get(entry.number, ()))]
        else:
            parents = []
        lineage += [parent for parent in parents if parent not in lineage]
    return lineage


def _check_date_bounds(node: Node) -> None:
    """Check that the four bounds of a period of time are in order."""
    if not set(fields.BOUNDS) & set(node.changed_fields):
        return
    first_rows = [next(iter(node.filled_rows(bound)), FormRow()) for bound in fields.BOUNDS]
    try:
        dates.bounds("", tuple(row.text.partition("T")[0] for row in first_rows))
    except ValueError as error:
        node.add_error(fields.LATEST_END, str(error))


def _check_coordinates(node: Node) -> None:
    """Check that a place has both coordinates or neither."""
    if not {fields.LATITUDE, fields.LONGITUDE} & set(node.changed_fields):
        return
    has_latitude = bool(node.filled_rows(fields.LATITUDE))
    has_longitude = bool(node.filled_rows(fields.LONGITUDE))
    if has_latitude != has_longitude:
        node.add_error(fields.LONGITUDE if has_latitude else fields.LATITUDE, _("This is needed."))
