"""Labels for the linked values in a form or a diff, whether or not they are in the catalogue yet."""

from editor import form_specs
from editor.form_specs import FormSpec
from editor.forms.rows import FormRow
from editor.forms.sheet import Sheet
from editor.overrides.history import Line
from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.access.localized import LocalizedCatalogue
from graph.rdf.terms import Text, digest
from graph.text.labels import choose_label
from web.withdrawn import find_withdrawn

# The properties that tell one helper node from another, in the order that its label shows them.
_LABEL_TERMS = (
    v.YEAR,
    v.PUBLISHER,
    v.LANGUAGE,
    v.TRANSLATOR,
    v.PART_OF,
    v.CREATOR,
    v.PUBLISHED_IN,
    v.KEYWORD,
)


def load_helpers(localized: LocalizedCatalogue, iris: list[str]) -> None:
    """Load what `helper_label` needs for many helper nodes at once, to save queries for each."""
    localized.graph.describe(iris)
    localized.prefetch(value for iri in iris for value in localized.graph.values(iri, *_LABEL_TERMS))


def helper_label(localized: LocalizedCatalogue, iri: str, spec: FormSpec = form_specs.EDITION) -> str:
    """Return a label made of a helper node's facts, such as "Sinuhe · 1945 · WSOY · Finnish"."""
    load_helpers(localized, [iri])
    graph = localized.graph
    parts = [localized.ref(iri).label] if graph.values(iri, *LABELS) else []
    parts += [text.text[:60] for text in graph.texts(iri, v.REVIEW_TEXT)[:1]]
    parts += [ref.name for term in _LABEL_TERMS for ref in localized.refs(graph.values(iri, term))[:3]]
    return " · ".join(parts) or str(spec.label)


def label(localized: LocalizedCatalogue, sheet: Sheet, iri: str, helper: FormSpec | None = None) -> str:
    """Return the label of an IRI in a form, where an unsaved name counts before the catalogue's.

    `helper` is the form spec of the IRI if it is a helper node, as `helper_spec` gives it.
    """
    node = sheet.find_node(iri)
    if node and (node.is_new or fields.NAME in node.changed_fields):
        return node.name(localized.language) or str(node.spec.label)
    if iri in sheet.borrowed_concepts:
        names = [Text(*name) for name in sheet.borrowed_concepts[iri]["names"]]
        return choose_label(iri, names, (), localized.language).text
    if node and not node.spec.kind:
        helper = node.spec
    ref = localized.ref(iri)
    if not (ref.entry or localized.graph.values(iri, *LABELS)):
        # It may have been withdrawn while the form was open.
        if node and (name := node.name(localized.language)):
            return name
        if not helper and (thing := find_withdrawn(localized, digest(iri))):
            return thing.label or str(thing.kind.label)
    return helper_label(localized, iri, helper) if helper else ref.label


def helper_spec(field: fields.Field) -> FormSpec | None:
    """Return the form spec of the helper nodes that a field links to, or None if it links to none."""
    if field in (fields.ORIGINAL, fields.PART_OF):
        return form_specs.EDITION
    return form_specs.HELPER_FORMS.get(field)


def diff_line(
    localized: LocalizedCatalogue,
    sheet: Sheet,
    iri: str,
    field: fields.Field,
    row: FormRow,
    *,
    is_added: bool,
) -> Line:
    """Return the line of the history that says that a row was added to a thing, or removed from it."""
    bounds = f" [{' / '.join(day or '…' for day in row.bounds)}]" if row.bounds else ""
    text = (row.text + bounds).strip()
    link_label = label(localized, sheet, row.link, helper_spec(field)) if row.link else ""
    thing_label = label(localized, sheet, iri)
    return Line(iri, thing_label, field.name, is_added, row.link, link_label, text, row.language)
