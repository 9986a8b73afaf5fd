"""What to call a value in a form or a diff, whether it is in the catalogue yet or not."""

from editor import form_specs
from editor.form_specs import Sort
from editor.forms.rows import FormRow
from editor.forms.sheet import Sheet
from editor.overrides.history import Line
from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.access.localized import LocalizedCatalogue
from graph.rdf.terms import Text
from graph.text.labels import choose_label

_TELLING = (v.YEAR, v.PUBLISHER, v.LANGUAGE, v.TRANSLATOR, v.PART_OF, v.CREATOR, v.PUBLISHED_IN, v.KEYWORD)


def load_helpers(localized: LocalizedCatalogue, nodes: list[str]) -> None:
    localized.graph.describe(nodes)
    localized.prefetch(value for node in nodes for value in localized.graph.values(node, *_TELLING))


def helper_label(localized: LocalizedCatalogue, node: str, sort: Sort = form_specs.EDITION) -> str:
    """Such as "Sinuhe egyptiläinen · 1945 · WSOY · Finnish"."""
    load_helpers(localized, [node])
    graph = localized.graph
    parts = [localized.ref(node).label] if graph.values(node, *LABELS) else []
    parts += [text.text[:60] for text in graph.texts(node, v.REVIEW_TEXT)[:1]]
    parts += [ref.name for term in _TELLING for ref in localized.refs(graph.values(node, term))[:3]]
    return " · ".join(parts) or str(sort.label)


def label(localized: LocalizedCatalogue, sheet: Sheet, iri: str, held: Sort | None = None) -> str:
    node = sheet.node(iri)
    if node and (node.is_new or fields.NAME in node.changed):
        return node.name(localized.language) or str(node.sort.label)
    if iri in sheet.borrowed:
        names = [Text(*name) for name in sheet.borrowed[iri]["names"]]
        return choose_label(iri, names, (), localized.language).text
    if node and not node.sort.kind:
        held = node.sort
    return helper_label(localized, iri, held) if held else localized.ref(iri).label


def held_in(field: fields.Field) -> Sort | None:
    return form_specs.EDITION if field in (fields.ORIGINAL, fields.PART_OF) else form_specs.HELD.get(field)


def line(
    localized: LocalizedCatalogue, sheet: Sheet, thing: str, field: fields.Field, row: FormRow, *, came: bool
) -> Line:
    bounds = f" [{' / '.join(day or '…' for day in row.bounds)}]" if row.bounds else ""
    named = row.link and label(localized, sheet, row.link, held_in(field))
    text = (row.text + bounds).strip()
    return Line(thing, label(localized, sheet, thing), field.name, came, row.link, named, text, row.language)
