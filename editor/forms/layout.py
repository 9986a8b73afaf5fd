"""Turns a sheet into the objects that the form's templates show: nodes, groups, fields and rows."""

import dataclasses
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from editor import autocomplete, form_specs, uploads
from editor.forms import choices, dates, shapes, value_labels
from editor.forms.choices import Options
from editor.forms.rows import NUMBERED_INPUTS, SEARCH_INPUTS, TEXT_INPUTS, TRANSLATED_INPUTS, FormRow
from editor.forms.sheet import Node, Sheet
from editor.forms.submit import Usage, count_usage
from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.localized import LocalizedCatalogue
from graph.fields import Field, Input
from graph.kinds import Kind
from graph.rdf.terms import is_iri
from web.pictures import picture_url


@dataclass
class RowView:
    """One value of a field: an input if it is editable, or else a label or a picture with buttons."""

    id: str
    # "NODE FIELD ROW", for the commands of its buttons.
    address: str
    value: FormRow
    is_editable: bool = False
    label: str = ""
    picture_url: str = ""
    can_open: bool = False
    can_remove: bool = True
    # Whether the link has an input beside it, for the number in a series or the year of an award.
    has_number: bool = False
    bounds: list[tuple[Field, str]] = dataclasses.field(default_factory=list)
    # The linked thing, if it has been opened in place.
    child: "NodeView | None" = None

    @property
    def textarea_rows(self) -> int:
        """The height of the text area, in lines."""
        return 7 if len(self.value.text) > 200 else 3


@dataclass
class FieldView:
    """One field of a node, with its rows, its errors, and its search box if it has one."""

    id: str
    # "NODE FIELD", for the commands of its buttons.
    address: str
    name: str
    input: Input
    label: StrOrPromise
    rows: list[RowView]
    errors: list[str]
    search_text: str
    is_required: bool
    can_add: bool
    hint: str
    options: Options = dataclasses.field(default_factory=list)
    # Set on the name of a shared thing, to warn that a change shows wherever it is used.
    usage: Usage | None = None
    suggestions: autocomplete.Suggestions | None = None
    # Whether the search box offers to create the thing on the spot.
    can_create: bool = False

    @property
    def has_search_box(self) -> bool:
        """Whether values are picked from suggestions."""
        return self.input in SEARCH_INPUTS

    @property
    def has_languages(self) -> bool:
        """Whether each row has a drop-down list for the language of its text."""
        return self.input in TRANSLATED_INPUTS


@dataclass
class GroupView:
    """Fields under one heading. A rare group can be folded, and starts open only if it is in use."""

    id: str
    heading: StrOrPromise
    fields: list[FieldView]
    is_rare: bool
    is_open: bool


@dataclass
class NodeView:
    """One thing in the form, with its fields in groups."""

    id: str
    spec: form_specs.FormSpec
    is_new: bool
    label: str
    groups: list[GroupView]


class FieldError(NamedTuple):
    """An entry in the list of errors above the form."""

    field_id: str
    label: str
    message: str


class Layout:
    """A sheet arranged for display, as a tree that starts at `root`.

    Building it adds blank rows to the sheet for the librarian to type in, so dump the sheet afterwards.
    """

    def __init__(self, localized: LocalizedCatalogue, sheet: Sheet, focus: str = "") -> None:
        self.localized = localized
        self.sheet = sheet
        self.focus = focus
        self.errors: list[FieldError] = []
        self.text_languages = choices.text_languages(localized, sheet)
        self._shown_nodes: set[Node] = set()
        self._prefetch_labels()
        self.root = self._node_view(sheet.root)

    def _prefetch_labels(self) -> None:
        links = [
            (field, row.link)
            for node in self.sheet.nodes
            for field, row in node.all_rows()
            if is_iri(row.link)
        ]
        self.localized.prefetch(iri for _field, iri in links)
        helpers = [iri for field, iri in links if value_labels.helper_spec(field)]
        value_labels.load_helpers(self.localized, helpers)

    def _node_view(self, node: Node) -> NodeView:
        self._shown_nodes.add(node)
        number = self.sheet.nodes.index(node)
        groups = []
        for index, group in enumerate(node.spec.groups):
            views = [self._field_view(node, number, field) for field in group.fields]
            has_values = any(node.filled_rows(field) for field in group.fields)
            is_active = any(
                view.errors or view.search_text or self.focus.startswith(view.id) for view in views
            )
            group_id = f"n{number}-group{index}"
            groups.append(GroupView(group_id, group.heading, views, group.is_rare, has_values or is_active))
        label = value_labels.label(self.localized, self.sheet, node.iri)
        return NodeView(f"n{number}", node.spec, node.is_new, label, groups)

    def _field_view(self, node: Node, node_number: int, field: Field) -> FieldView:
        self._add_blank_rows(node, field)
        id = f"n{node_number}-{field.name}"
        address = f"{node_number} {field.name}"
        label = node.spec.label_of(field)
        errors = node.errors.get(field, [])
        self.errors += [FieldError(id, f"{node.spec.label}: {label}", message) for message in errors]
        view = FieldView(
            id=id,
            address=address,
            name=field.name,
            input=field.input,
            label=label,
            rows=[
                self._row_view(f"{id}-{index}", f"{address} {index}", field, row)
                for index, row in enumerate(node.rows[field])
            ],
            errors=errors,
            search_text=node.search_texts.get(field, ""),
            is_required=node.is_new and field in shapes.required_fields(node.spec),
            can_add=not field.single and field.input in (*TEXT_INPUTS, Input.CHOICE, Input.NODE),
            can_create=field.input in SEARCH_INPUTS and bool(node.spec.target(field)),
            hint=_hint(node, field),
        )
        if field.input is Input.CHOICE:
            view.options = choices.field_options(self.localized, self.sheet, node, field)
        if view.search_text:
            view.suggestions = self._suggestions(node, field, view.search_text)
        if field is fields.NAME:
            view.usage = self._usage(node)
        return view

    def _suggestions(self, node: Node, field: Field, text: str) -> autocomplete.Suggestions:
        """Return a search box's suggestions, with the unsaved things of this form first."""
        unsaved = []
        for other in self.sheet.visible_nodes():
            is_candidate = other.is_new and other is not node and other.spec.kind == node.spec.target(field)
            name = other.name(self.localized.language)
            if is_candidate and text.casefold() in name.casefold():
                unsaved.append(autocomplete.Suggestion(other.iri, name, _("New in this form")))
        suggestions = autocomplete.suggest(self.localized, node.spec, field, text)
        suggestions.found = unsaved + suggestions.found
        return suggestions

    def _usage(self, node: Node) -> Usage | None:
        entry = self.localized.directory.by_iri(node.iri)
        if not entry or entry.kind is Kind.WORK:
            return None
        usage = count_usage(self.localized.directory, entry)
        return usage if usage.total else None

    def _add_blank_rows(self, node: Node, field: Field) -> None:
        rows = node.rows[field]
        if field is fields.NAME and "" not in node.spec.languages:
            present = {row.language for row in rows}
            rows += [
                FormRow(language=language) for language in node.spec.languages if language not in present
            ]
        if not rows and field.input in (*TEXT_INPUTS, Input.CHOICE):
            rows.append(FormRow(language=self.localized.language if field.input is Input.PROSE else ""))

    def _row_view(self, id: str, address: str, field: Field, row: FormRow) -> RowView:
        view = RowView(id, address, row, label=row.text)
        view.can_remove = field.input is not Input.FILE
        view.has_number = bool(row.link) and field.input in NUMBERED_INPUTS
        if field.input is Input.CHOICE:
            view.is_editable = not row.text
        elif field.input is Input.FILE or (field.input is Input.PICTURE and not row.link):
            view.picture_url = picture_url(row.text)
        elif not row.link:
            view.is_editable = field.input in TEXT_INPUTS
            view.bounds = list(zip(fields.BOUNDS, row.bounds or dates.EMPTY_BOUNDS, strict=True))
        elif row.link != v.TRUE:
            self._describe_link(view, field, row.link)
        return view

    def _describe_link(self, view: RowView, field: Field, iri: str) -> None:
        view.label = value_labels.label(self.localized, self.sheet, iri, value_labels.helper_spec(field))
        if child := self.sheet.find_node(iri):
            # Several rows may link to one node. It is shown under the first.
            if child not in self._shown_nodes:
                view.child = self._node_view(child)
            return
        view.can_open = field in form_specs.HELPER_FORMS or bool(self.localized.ref(iri).entry)
        if field.input is Input.PICTURE:
            view.picture_url = picture_url(helper_nodes.picture_address(self.localized.graph, iri))


def _hint(node: Node, field: Field) -> str:
    if field is fields.NAME and node.spec is form_specs.AUTHOR:
        return _("Surname, Forename")
    if field.input is Input.DATE:
        return _("Such as 1945, 19.9.1908, 1970s, 1939–1945 or c. 1850.")
    if field.input is Input.PICTURE:
        return uploads.size_limit_message()
    return ""
