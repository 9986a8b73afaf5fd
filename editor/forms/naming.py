"""What to call a value in a form or a diff, whether it is in the catalogue yet or not."""

from editor import sorts
from editor.forms.rows import Row
from editor.forms.sheet import Sheet
from editor.sorts import Sort
from editor.store.history import Line
from graph import fields
from graph import vocabulary as v
from graph.labels import choose_label
from graph.reader import LABELS
from graph.reading import Reading
from graph.terms import Text

_TELLING = (v.YEAR, v.PUBLISHER, v.LANGUAGE, v.TRANSLATOR, v.PART_OF, v.CREATOR, v.PUBLISHED_IN, v.KEYWORD)


def load_helpers(reading: Reading, nodes: list[str]) -> None:
    reading.graph.describe(nodes)
    reading.prefetch(value for node in nodes for value in reading.graph.values(node, *_TELLING))


def helper_label(reading: Reading, node: str, sort: Sort = sorts.EDITION) -> str:
    """Such as "Sinuhe egyptiläinen · 1945 · WSOY · Finnish"."""
    load_helpers(reading, [node])
    graph = reading.graph
    parts = [reading.ref(node).label] if graph.values(node, *LABELS) else []
    parts += [text.text[:60] for text in graph.texts(node, v.REVIEW_TEXT)[:1]]
    parts += [ref.name for term in _TELLING for ref in reading.refs(graph.values(node, term))[:3]]
    return " · ".join(parts) or str(sort.label)


def label(reading: Reading, sheet: Sheet, iri: str, held: Sort | None = None) -> str:
    node = sheet.node(iri)
    if node and (node.is_new or fields.NAME in node.changed):
        return node.name(reading.language) or str(node.sort.label)
    if iri in sheet.borrowed:
        names = [Text(*name) for name in sheet.borrowed[iri]["names"]]
        return choose_label(iri, names, (), reading.language).text
    if node and not node.sort.kind:
        held = node.sort
    return helper_label(reading, iri, held) if held else reading.ref(iri).label


def held_in(field: fields.Field) -> Sort | None:
    return sorts.EDITION if field in (fields.ORIGINAL, fields.PART_OF) else sorts.HELD.get(field)


def line(reading: Reading, sheet: Sheet, thing: str, field: fields.Field, row: Row, *, came: bool) -> Line:
    bounds = f" [{' / '.join(day or '…' for day in row.bounds)}]" if row.bounds else ""
    named = row.link and label(reading, sheet, row.link, held_in(field))
    text = (row.text + bounds).strip()
    return Line(thing, label(reading, sheet, thing), field.name, came, row.link, named, text, row.language)
