"""A sheet as its template draws it."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from editor import autocomplete, form_specs, uploads
from editor.forms import choices, shapes, value_labels
from editor.forms.choices import Options
from editor.forms.rows import SEARCHED, TYPED, FormRow
from editor.forms.sheet import Node, Sheet
from editor.forms.submit import Use, use_of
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
    id: str
    # "NODE FIELD ROW", for its buttons.
    address: str
    row: FormRow
    # A row that is not typed in is shown by its label.
    is_typed: bool = False
    label: str = ""
    picture: str = ""
    can_open: bool = False
    bounds: list[tuple[Field, str]] = field(default_factory=list)
    child: "NodeView | None" = None


@dataclass
class FieldView:
    id: str
    address: str
    field: Field
    label: StrOrPromise
    rows: list[RowView]
    errors: list[str]
    typed: str
    is_needed: bool
    hint: str
    options: Options
    use: Use | None = None
    suggestions: autocomplete.Suggestions | None = None
    # The sort of thing that can be made on the spot.
    makes: form_specs.Sort | None = None

    @property
    def is_searched(self) -> bool:
        return self.field.input in SEARCHED

    @property
    def can_add(self) -> bool:
        return not self.field.single and self.field.input in (*TYPED, Input.CHOICE, Input.NODE)


@dataclass
class GroupView:
    id: str
    group: form_specs.Group
    fields: list[FieldView]
    is_open: bool


@dataclass
class NodeView:
    id: str
    node: Node
    label: str
    groups: list[GroupView]


class Layout:
    """Drawing a sheet gives it blank rows to type in, so dump it afterwards."""

    def __init__(self, localized: LocalizedCatalogue, sheet: Sheet, focus: str = "") -> None:
        self.localized = localized
        self.sheet = sheet
        self.focus = focus
        self.faults: list[tuple[str, str, str]] = []
        self.tags = choices.tags(localized, sheet)
        self._drawn: set[Node] = set()
        linked = [(f, row.link) for n in sheet.nodes for f in n.rows for row in n.rows[f] if is_iri(row.link)]
        localized.prefetch(iri for _field, iri in linked)
        value_labels.load_helpers(localized, [iri for each, iri in linked if value_labels.held_in(each)])
        self.root = self._node(sheet.root)

    def _node(self, node: Node) -> NodeView:
        self._drawn.add(node)
        number = self.sheet.nodes.index(node)
        groups = []
        for at, group in enumerate(node.sort.groups):
            views = [self._field(node, number, each) for each in group.fields]
            is_open = any(
                node.filled(view.field) or view.errors or view.typed or self.focus.startswith(view.id)
                for view in views
            )
            groups.append(GroupView(f"n{number}-group{at}", group, views, is_open))
        return NodeView(f"n{number}", node, value_labels.label(self.localized, self.sheet, node.iri), groups)

    def _field(self, node: Node, number: int, of: Field) -> FieldView:
        self._pad(node, of)
        id, address, label = f"n{number}-{of.name}", f"{number} {of.name}", node.sort.label_of(of)
        errors, typed = node.errors.get(of, []), node.typed.get(of, "")
        self.faults += [(id, f"{node.sort.label}: {label}", error) for error in errors]
        rows = [self._row(f"{id}-{at}", f"{address} {at}", of, row) for at, row in enumerate(node.rows[of])]
        options = choices.options(self.localized, self.sheet, node, of) if of.input is Input.CHOICE else []
        is_needed = node.is_new and of in shapes.required(node.sort)
        view = FieldView(id, address, of, label, rows, errors, typed, is_needed, _hint(node, of), options)
        target = node.sort.target(of)
        if of.input in SEARCHED and target:
            view.makes = form_specs.of_kind(target)
        if typed:
            view.suggestions = autocomplete.suggest(self.localized, node.sort, of, typed)
            view.suggestions.found[:0] = [
                autocomplete.Suggestion(other.iri, name, _("New in this form"))
                for other in self.sheet.reached()
                if other.is_new and other.sort.kind == target and other is not node
                if typed.casefold() in (name := other.name(self.localized.language)).casefold()
            ]
        entry = self.localized.directory.by_iri(node.iri) if of is fields.NAME else None
        if entry and entry.kind is not Kind.WORK:
            view.use = use_of(self.localized.directory, entry)
        return view

    def _pad(self, node: Node, of: Field) -> None:
        rows = node.rows[of]
        if of is fields.NAME and "" not in node.sort.languages:
            rows += [
                FormRow(language=tag) for tag in node.sort.languages if all(r.language != tag for r in rows)
            ]
        if not rows and of.input in (*TYPED, Input.CHOICE):
            is_worded = of.input is Input.PROSE
            rows.append(FormRow(language=self.localized.language if is_worded else ""))

    def _row(self, id: str, address: str, of: Field, row: FormRow) -> RowView:
        view = RowView(id, address, row, label=row.text)
        if of.input is Input.CHOICE:
            view.is_typed = not row.text
        elif of.input is Input.FILE or (of.input is Input.PICTURE and not row.link):
            view.picture = picture_url(row.text)
        elif not row.link:
            view.is_typed = of.input in TYPED
            view.bounds = list(zip(fields.BOUNDS, row.bounds or ("",) * 4, strict=True))
        elif row.link != v.TRUE:
            view.label = value_labels.label(self.localized, self.sheet, row.link, value_labels.held_in(of))
            if child := self.sheet.node(row.link):
                view.child = None if child in self._drawn else self._node(child)
            else:
                view.can_open = of in form_specs.HELD or bool(self.localized.ref(row.link).entry)
                if of.input is Input.PICTURE:
                    view.picture = picture_url(helper_nodes.picture_address(self.localized.graph, row.link))
        return view


def _hint(node: Node, of: Field) -> str:
    if of is fields.NAME and node.sort is form_specs.AUTHOR:
        return _("Surname, Forename")
    if of.input is Input.DATE:
        return _("Such as 1945, 19.9.1908, 1970s, 1939–1945 or c. 1850.")
    if of.input is Input.PICTURE:
        limits = {"megabytes": uploads.MAX_MEGABYTES, "megapixels": uploads.MAX_MEGAPIXELS}
        return _("A picture can have at most %(megabytes)s MB and %(megapixels)s megapixels.") % limits
    return ""
