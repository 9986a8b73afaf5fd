"""SHACL shapes made from the fields, and checking a save against them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pyshacl
from django.utils.translation import gettext as _
from rdflib import RDF, SH, BNode, Graph, Literal, URIRef
from rdflib.collection import Collection

from editor import form_specs
from editor.form_specs import Sort
from editor.forms.sheet import Node
from graph import fields
from graph import vocabulary as v
from graph.fields import Field, Input
from graph.kinds import Kind
from graph.rdf.terms import Term, Text

SHAPES = v.OWN + "shape:"
MAX_LINE = 1000
MAX_PROSE = 50_000
_LENGTHS = {Input.LINE: MAX_LINE, Input.PROSE: MAX_PROSE, Input.CODE: 60, Input.ADDRESS: 2000}
# Library records make subjects of people, places and titles, so a subject field takes any kind.
_ANY_KIND = (Kind.CONCEPT, Kind.ADAPTATION)
_LENIENT = {
    Kind.PLACE: Kind.CONCEPT,
    Kind.SCHOOL: Kind.CONCEPT,
    Kind.CHARACTER: Kind.AUTHOR,
    Kind.PUBLISHER: Kind.AUTHOR,
    Kind.AUTHOR: Kind.PUBLISHER,
}


class Checked(NamedTuple):
    """A field as it would be after the save."""

    node: Node
    field: Field
    kept: Sequence[Term]
    new: Sequence[Term]


def required(sort: Sort) -> list[Field]:
    more = {
        form_specs.CONCEPT: [fields.BROADER],
        form_specs.PART: [fields.PART_OF],
        form_specs.PICTURE: [fields.FILE],
    }
    return [fields.NAME] * bool(sort.kind) + more.get(sort, [])


def kinds_for(sort: Sort, field: Field) -> tuple[Kind, ...]:
    """What a link may lead to, the usual kind first. Empty if anything."""
    target = sort.target(field)
    if field.input is not Input.LINK or not target or target in _ANY_KIND:
        return ()
    return (target, _LENIENT[target]) if target in _LENIENT else (target,)


def _class(key: str) -> URIRef:
    return URIRef(f"{SHAPES}class:{key}")


def _constraints(graph: Graph, sort: Sort, field: Field) -> Iterator[tuple[URIRef, Any]]:
    yield SH.path, URIRef(sort.term(field))
    yield SH.nodeKind, SH.Literal if field.input in (*_LENGTHS, Input.FILE) else SH.IRI
    if field.input in _LENGTHS:
        yield SH.maxLength, Literal(_LENGTHS[field.input])
    if field in required(sort):
        yield SH.minCount, Literal(1)
    if field.single:
        yield SH.maxCount, Literal(1)
    if field.pattern:
        yield SH.pattern, Literal(field.pattern)
    if field is fields.NAME:
        yield SH.uniqueLang, Literal(True)
    if kinds := kinds_for(sort, field):
        options = [BNode() for _kind in kinds]
        for option, kind in zip(options, kinds, strict=True):
            graph.add((option, SH["class"], _class(kind.key)))
        yield SH["or"], Collection(graph, BNode(), list(options)).uri


def _shape(sort: Sort, field: Field) -> URIRef:
    return URIRef(f"{SHAPES}{sort.key}:{field.name}")


def shapes(wanted: Iterable[tuple[Sort, Field]]) -> Graph:
    graph = Graph(bind_namespaces="none")
    for sort, field in wanted:
        owner, shape = URIRef(SHAPES + sort.key), _shape(sort, field)
        graph.add((owner, RDF.type, SH.NodeShape))
        graph.add((owner, SH.targetClass, _class(sort.key + ":edited")))
        graph.add((owner, SH.property, shape))
        for constraint, value in list(_constraints(graph, sort, field)):
            graph.add((shape, constraint, value))
    return graph


def as_turtle() -> str:
    graph = shapes((sort, field) for sort in form_specs.ALL for field in sort.fields)
    for prefix, namespace in {**v.PREFIXES, "sh": str(SH)}.items():
        graph.bind(prefix, namespace)
    return graph.serialize(format="turtle")


def _rdf(term: Term) -> URIRef | Literal:
    return Literal(term.text, lang=term.language or None) if isinstance(term, Text) else URIRef(term)


def validate(checked: Sequence[Checked], kinds: Mapping[str, Kind]) -> None:
    """Notes each fault on its node. A fault that the data had before does not stop a save."""
    data = Graph(bind_namespaces="none")
    places = {}
    for each in checked:
        focus, sort = URIRef(each.node.iri), each.node.sort
        places[focus, _shape(sort, each.field)] = each
        data.add((focus, RDF.type, _class(sort.key + ":edited")))
        for value in (*each.kept, *each.new):
            data.add((focus, URIRef(sort.term(each.field)), _rdf(value)))
    for iri, kind in kinds.items():
        data.add((URIRef(iri), RDF.type, _class(kind.key)))
    wanted = {(each.node.sort, each.field) for each in checked}
    report = pyshacl.validate(data, shacl_graph=shapes(wanted), inplace=True)[1]
    for result in report.subjects(RDF.type, SH.ValidationResult):
        found = places.get((report.value(result, SH.focusNode), report.value(result, SH.sourceShape)))
        value = report.value(result, SH.value)
        if not found or (value is not None and value not in map(_rdf, found.new)):
            continue
        if message := _message(found, report.value(result, SH.sourceConstraintComponent)):
            found.node.fault(found.field, message)


def _message(checked: Checked, component: URIRef) -> str:
    node, field = checked.node, checked.field
    before = node.base[field]
    if component == SH.MinCountConstraintComponent:
        if not (node.is_new or before):
            return ""
        return _("Choose a broader subject for it.") if field is fields.BROADER else _("This is needed.")
    if component == SH.MaxCountConstraintComponent:
        return _("Give only one.") if len(node.filled(field)) > len(before) else ""
    if component == SH.UniqueLangConstraintComponent:
        had, has = ([row.language for row in some] for some in (before, node.filled(field)))
        is_worse = any(tag and has.count(tag) > max(had.count(tag), 1) for tag in has)
        return _("Give one name in each language, and the rest as other names.") if is_worse else ""
    if component == SH.MaxLengthConstraintComponent:
        return _("Use at most %(most)s characters.") % {"most": _LENGTHS[field.input]}
    if component == SH.PatternConstraintComponent:
        return _("Write it like this: %(example)s") % {"example": field.example}
    return _("That is not the kind of thing that this field takes.")
