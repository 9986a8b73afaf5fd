"""Saves a sheet: looks for conflicts, validates it, asks before renaming a shared thing, and writes it."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from editor import form_specs
from editor.forms import meanwhile, rows, value_labels
from editor.forms.rows import FormRow, StoredRows
from editor.forms.sheet import Node, Sheet
from editor.forms.validation import validate_sheet
from editor.overrides.history import Action, Change, Line
from editor.transaction import Edit, edit_catalogue
from graph import fields
from graph import vocabulary as v
from graph.directory.read import Directory, Entry
from graph.fields import Field, Input
from graph.kinds import Kind
from graph.rdf.terms import Statement, Text, digest


class Usage(NamedTuple):
    """The number of works, and of other things, that link to a thing."""

    works: int
    others: int

    @property
    def total(self) -> int:
        """The number of linking things of any kind."""
        return self.works + self.others


class Rename(NamedTuple):
    """A new name for a thing that several others link to. The librarian has to confirm it."""

    old: str
    new: str
    usage: Usage


class Conflict(NamedTuple):
    """What someone else did to a thing after the form was opened, and the thing's latest change."""

    lines: list[Line]
    latest: Change | None


@dataclass
class Outcome:
    """The result of a save. If none of its attributes is set, the sheet's nodes have errors."""

    is_saved: bool = False
    is_unchanged: bool = False
    conflicts: list[Conflict] = dataclasses.field(default_factory=list)
    renames: list[Rename] = dataclasses.field(default_factory=list)

    @property
    def consent(self) -> str:
        """The token that a form must post to confirm exactly these renames."""
        return digest(repr([(rename.old, rename.new) for rename in self.renames]))


def count_usage(directory: Directory, entry: Entry) -> Usage:
    """Count the things that link to a thing, and so would show a change of its name."""
    sources = directory.sources(entry.number)
    works = len(directory.only(sources, Kind.WORK))
    return Usage(works, len(sources) - works)


def save(user: Any, sheet: Sheet, *, comment: str = "", consent: str = "", verify: bool = False) -> Outcome:
    """Save all of the sheet as one change, or none of it.

    Errors are added to its nodes. After a conflict, the sheet has the other librarian's changes with this
    one's on top, and can be saved again. `verify` also marks the root as checked by a librarian. Raises
    EditRefused if a thing that is open in the sheet has been withdrawn.
    """
    _drop_empty_helpers(sheet)
    with edit_catalogue(user) as edit:
        # Again, since the save may have waited for an import.
        meanwhile.follow_merges(sheet, edit.localized.directory.aliases)
        meanwhile.refuse_if_withdrawn(edit, sheet)
        nodes = [node for node in sheet.visible_nodes() if node.changed_fields or node.is_new]
        stored = {node: rows.read(edit.localized, edit.current_iri(node.iri), node.spec) for node in nodes}
        if stale := [node for node in nodes if _is_stale(node, stored[node])]:
            return Outcome(conflicts=[_rebase(edit, sheet, node, stored[node]) for node in stale])

        new_statements = validate_sheet(edit, sheet, stored)
        if any(node.errors for node in sheet.visible_nodes()):
            return Outcome()

        unconfirmed = Outcome(renames=list(_find_shared_renames(edit, nodes)))
        if unconfirmed.renames and consent != unconfirmed.consent:
            return unconfirmed

        root = edit.current_iri(sheet.root.iri)
        for node in nodes:
            _write_implied_statements(edit, node)
            for field in node.changed_fields:
                _write_field(edit, sheet, node, field, stored[node][field], new_statements[node, field])
        if verify:
            edit.remove(root, v.UNVERIFIED, v.TRUE)
            edit.add_to_diff(root, "checked", link=v.TRUE)
        if not edit.body.lines:
            return Outcome(is_unchanged=True)

        if sheet.root.is_new:
            action = Action.CREATE
        elif nodes:
            action = Action.EDIT
        else:
            action = Action.VERIFY
        edit.record(action, root, value_labels.label(edit.localized, sheet, sheet.root.iri), comment)
    return Outcome(is_saved=True)


def _drop_empty_helpers(sheet: Sheet) -> None:
    """Remove the rows of new helper nodes that were left blank, such as a new work's first edition."""
    empty_iris = {
        node.iri
        for node in sheet.nodes
        if node.is_new and not (node.spec.kind or node.changed_fields or node.search_texts)
    }
    for node in sheet.nodes:
        for field_rows in node.rows.values():
            field_rows[:] = [row for row in field_rows if row.link not in empty_iris]


def _is_stale(node: Node, stored: dict[Field, StoredRows]) -> bool:
    """Tell whether the thing has changed in the catalogue since its node was opened."""
    return any(sorted(stored[field]) != sorted(node.original_rows[field]) for field in node.spec.fields)


def _has_one_value_per_language(field: Field) -> bool:
    return field.single or field is fields.NAME


def _diff_lines(
    edit: Edit, sheet: Sheet, node: Node, field: Field, removed: list[FormRow], added: list[FormRow]
) -> Iterator[Line]:
    for row in removed:
        yield value_labels.diff_line(edit.localized, sheet, node.iri, field, row, is_added=False)
    for row in added:
        yield value_labels.diff_line(edit.localized, sheet, node.iri, field, row, is_added=True)


def _rebase(edit: Edit, sheet: Sheet, node: Node, stored: dict[Field, StoredRows]) -> Conflict:
    """Put this librarian's changes to a node on top of the other's, and return what the other did."""
    their_lines: list[Line] = []
    for field in node.spec.fields:
        original = node.original_rows[field]
        theirs = list(stored[field])
        they_removed = [row for row in original if row not in theirs]
        they_added = [row for row in theirs if row not in original]
        their_lines += _diff_lines(edit, sheet, node, field, they_removed, they_added)

        we_added = node.added_rows(field)
        dropped = node.removed_rows(field)
        if _has_one_value_per_language(field):
            our_languages = {row.language for row in we_added}
            dropped += [row for row in they_added if row.language in our_languages]
        remaining = [row for row in theirs if row not in dropped]
        node.original_rows[field] = theirs
        node.rows[field] = list(dict.fromkeys(remaining + we_added))
    node.is_new = False
    change_numbers = edit.history.numbers([digest(edit.current_iri(node.iri))])
    latest = edit.history.get(change_numbers[0]) if change_numbers else None
    return Conflict(their_lines, latest)


def _find_shared_renames(edit: Edit, nodes: list[Node]) -> Iterator[Rename]:
    directory = edit.localized.directory
    for node in nodes:
        entry = directory.by_iri(edit.current_iri(node.iri))
        if not entry or entry.kind is Kind.WORK or fields.NAME not in node.changed_fields:
            continue
        old_names = node.removed_rows(fields.NAME)
        new_names = node.added_rows(fields.NAME) or node.filled_rows(fields.NAME)
        # A first name in the data replaces a built-in one, such as a year's.
        replaces_a_name = old_names or not node.original_rows[fields.NAME]
        usage = count_usage(directory, entry)
        if replaces_a_name and usage.total > 1:
            old = ", ".join(row.text for row in old_names) or edit.localized.ref(entry.iri).label
            yield Rename(old, ", ".join(row.text for row in new_names), usage)


def _write_implied_statements(edit: Edit, node: Node) -> None:
    """Write what a node needs but has no row for: its class, and the main author of a new work."""
    iri = edit.current_iri(node.iri)
    if node.is_new:
        edit.body.made.append(iri)
        if node.spec.rdf_class:
            edit.add([(iri, v.TYPE, node.spec.rdf_class)])
        if node.spec.kind is Kind.FORM:
            edit.add([(iri, v.SUBCLASS_OF, v.WORK)])
    if node.spec is form_specs.WORK:
        # A work's literary form is its class, so one without a form needs the general class.
        if fields.FORM in node.changed_fields and not node.filled_rows(fields.FORM):
            edit.add([(iri, v.TYPE, v.WORK)])
        authors = node.filled_rows(fields.AUTHORS)
        if node.is_new and len(authors) > 1:
            edit.add([(iri, v.MAIN_CREATOR, edit.current_iri(authors[0].link))])


def _write_field(
    edit: Edit,
    sheet: Sheet,
    node: Node,
    field: Field,
    stored: StoredRows,
    new_statements: list[list[Statement]],
) -> None:
    iri = edit.current_iri(node.iri)
    added = node.added_rows(field)
    removed = node.removed_rows(field)
    for statement, *helper_statements in new_statements:
        edit.add([statement])
        edit.share(helper_statements)
    for row in removed:
        for term, value in stored[row]:
            edit.remove(iri, term, value)
    if not node.is_new and (_has_one_value_per_language(field) or field.input is Input.PROSE):
        _block_other_values(edit, iri, node, field, stored)
    for row in added:
        if row.link in sheet.borrowed_concepts:
            concept = sheet.borrowed_concepts[row.link]
            edit.share(_borrowed_concept_statements(edit, row.link, concept, node.spec.target(field)))
    edit.body.lines += _diff_lines(edit, sheet, node, field, removed, added)


def _block_other_values(edit: Edit, iri: str, node: Node, field: Field, stored: StoredRows) -> None:
    """Make the librarian's name, text or single value hold, even if a later import brings another."""
    languages = {row.language for row in (*node.added_rows(field), *node.removed_rows(field))}
    for term in field.terms:
        for language in [None] if field.single else languages:
            edit.hold(iri, term, language)
    # The block would also hide the values that the librarian left in place, so those are added as edits.
    for row, properties in stored.items():
        if row in node.rows[field] and (field.single or row.language in languages):
            edit.add((iri, term, value) for term, value in properties)


def _borrowed_concept_statements(
    edit: Edit, iri: str, concept: dict[str, Any], kind: Kind | None
) -> Iterator[Statement]:
    """Describe a concept from the vocabulary service, and those of its parents that the catalogue lacks."""
    rdf_class = v.PLACE_CLASS if kind is Kind.PLACE else v.CONCEPT
    for subject, names in {iri: concept["names"], **concept["parents"]}.items():
        if names and not edit.localized.directory.by_iri(subject):
            yield subject, v.TYPE, rdf_class
            yield from ((subject, v.NAME, Text(*name)) for name in names)
    yield from ((iri, v.BROADER, parent) for parent in concept["parents"])
    yield from ((iri, term, Text(text)) for term, text in concept["coordinates"].items())
