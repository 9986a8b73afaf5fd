"""Builds SHACL shapes from the form specs, and validates a save against them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pyshacl
from django.utils.translation import gettext as _
from rdflib import RDF, SH, BNode, Graph, Literal, URIRef
from rdflib.collection import Collection

from editor import form_specs
from editor.form_specs import FormSpec
from editor.forms.sheet import Node
from graph import fields
from graph import vocabulary as v
from graph.fields import Field, Input
from graph.kinds import Kind
from graph.rdf.terms import Term, Text

NAMESPACE = v.OWN + "shape:"
MAX_LINE = 1000
MAX_PROSE = 50_000
_MAX_LENGTHS = {Input.LINE: MAX_LINE, Input.PROSE: MAX_PROSE, Input.CODE: 60, Input.ADDRESS: 2000}
# Library records make subjects of people, places and titles, so a field for these kinds takes any kind.
_UNRESTRICTED_KINDS = (Kind.CONCEPT, Kind.ADAPTATION)
# A field for the first kind also accepts the second.
_ALTERNATIVE_KINDS = {
    Kind.PLACE: Kind.CONCEPT,
    Kind.SCHOOL: Kind.CONCEPT,
    Kind.CHARACTER: Kind.AUTHOR,
    Kind.PUBLISHER: Kind.AUTHOR,
    Kind.AUTHOR: Kind.PUBLISHER,
}
_REQUIRED_BESIDES_NAME = {
    form_specs.CONCEPT: [fields.BROADER],
    form_specs.PART: [fields.PART_OF],
    form_specs.PICTURE: [fields.FILE],
}


class ProposedValues(NamedTuple):
    """The values that one field of a node would have after the save."""

    node: Node
    field: Field
    unchanged: Sequence[Term]
    added: Sequence[Term]


def required_fields(spec: FormSpec) -> list[Field]:
    """Return the fields that a new thing must have. Anything but a helper node needs a name."""
    name = [fields.NAME] if spec.kind else []
    return name + _REQUIRED_BESIDES_NAME.get(spec, [])


def _allowed_kinds(spec: FormSpec, field: Field) -> tuple[Kind, ...]:
    """Return the kinds that a field may link to, the usual one first. An empty tuple allows any."""
    target = spec.target(field)
    if field.input is not Input.LINK or not target or target in _UNRESTRICTED_KINDS:
        return ()
    return (target, _ALTERNATIVE_KINDS[target]) if target in _ALTERNATIVE_KINDS else (target,)


def _kind_class(kind: Kind) -> URIRef:
    return URIRef(f"{NAMESPACE}class:{kind.key}")


def _edited_class(spec: FormSpec) -> URIRef:
    """Return the class that a shape targets. Only edited nodes get it, so linked ones are not validated."""
    return URIRef(f"{NAMESPACE}class:{spec.key}:edited")


def _property_shape(spec: FormSpec, field: Field) -> URIRef:
    return URIRef(f"{NAMESPACE}{spec.key}:{field.name}")


def _constraints(graph: Graph, spec: FormSpec, field: Field) -> Iterator[tuple[URIRef, Any]]:
    yield SH.path, URIRef(spec.term(field))
    yield SH.nodeKind, SH.Literal if field.input in (*_MAX_LENGTHS, Input.FILE) else SH.IRI
    if field.input in _MAX_LENGTHS:
        yield SH.maxLength, Literal(_MAX_LENGTHS[field.input])
    if field in required_fields(spec):
        yield SH.minCount, Literal(1)
    if field.single:
        yield SH.maxCount, Literal(1)
    if field.pattern:
        yield SH.pattern, Literal(field.pattern)
    if field is fields.NAME:
        yield SH.uniqueLang, Literal(True)
    if kinds := _allowed_kinds(spec, field):
        options = [BNode() for _kind in kinds]
        for option, kind in zip(options, kinds, strict=True):
            graph.add((option, SH["class"], _kind_class(kind)))
        yield SH["or"], Collection(graph, BNode(), list(options)).uri


def _build_shapes(spec_fields: Iterable[tuple[FormSpec, Field]]) -> Graph:
    graph = Graph(bind_namespaces="none")
    for spec, field in spec_fields:
        node_shape = URIRef(NAMESPACE + spec.key)
        property_shape = _property_shape(spec, field)
        graph.add((node_shape, RDF.type, SH.NodeShape))
        graph.add((node_shape, SH.targetClass, _edited_class(spec)))
        graph.add((node_shape, SH.property, property_shape))
        for constraint, value in list(_constraints(graph, spec, field)):
            graph.add((property_shape, constraint, value))
    return graph


def as_turtle() -> str:
    """Return the shapes of every field of every form, as a Turtle document."""
    graph = _build_shapes((spec, field) for spec in form_specs.ALL for field in spec.fields)
    for prefix, namespace in {**v.PREFIXES, "sh": str(SH)}.items():
        graph.bind(prefix, namespace)
    return graph.serialize(format="turtle")


def _to_rdflib(term: Term) -> URIRef | Literal:
    return Literal(term.text, lang=term.language or None) if isinstance(term, Text) else URIRef(term)


def validate(proposals: Sequence[ProposedValues], kinds: Mapping[str, Kind]) -> None:
    """Check the proposed values against the shapes, and add each error to its node.

    `kinds` has the kind of each linked IRI. A fault that the data had before does not stop a save.
    """
    data = Graph(bind_namespaces="none")
    by_node_and_shape = {}
    for proposal in proposals:
        subject = URIRef(proposal.node.iri)
        spec = proposal.node.spec
        by_node_and_shape[subject, _property_shape(spec, proposal.field)] = proposal
        data.add((subject, RDF.type, _edited_class(spec)))
        for value in (*proposal.unchanged, *proposal.added):
            data.add((subject, URIRef(spec.term(proposal.field)), _to_rdflib(value)))
    for iri, kind in kinds.items():
        data.add((URIRef(iri), RDF.type, _kind_class(kind)))

    shapes = _build_shapes({(proposal.node.spec, proposal.field) for proposal in proposals})
    report = pyshacl.validate(data, shacl_graph=shapes, inplace=True)[1]
    for result in report.subjects(RDF.type, SH.ValidationResult):
        focus_node = report.value(result, SH.focusNode)
        failed = by_node_and_shape.get((focus_node, report.value(result, SH.sourceShape)))
        if not failed:
            continue
        bad_value = report.value(result, SH.value)
        if bad_value is not None and bad_value not in map(_to_rdflib, failed.added):
            continue
        component = report.value(result, SH.sourceConstraintComponent)
        if message := _error_message(failed.node, failed.field, component):
            failed.node.add_error(failed.field, message)


def _error_message(node: Node, field: Field, component: URIRef) -> str:
    """Return the message for a violated constraint, or an empty string if this save makes it no worse."""
    original_rows = node.original_rows[field]
    if component == SH.MinCountConstraintComponent:
        if not (node.is_new or original_rows):
            return ""
        return _("Choose a broader subject for it.") if field is fields.BROADER else _("This is needed.")
    if component == SH.MaxCountConstraintComponent:
        return _("Give only one.") if len(node.filled_rows(field)) > len(original_rows) else ""
    if component == SH.UniqueLangConstraintComponent:
        before = [row.language for row in original_rows]
        after = [row.language for row in node.filled_rows(field)]
        is_worse = any(
            language and after.count(language) > max(before.count(language), 1) for language in after
        )
        return _("Give one name in each language, and the rest as other names.") if is_worse else ""
    if component == SH.MaxLengthConstraintComponent:
        return _("Use at most %(most)s characters.") % {"most": _MAX_LENGTHS[field.input]}
    if component == SH.PatternConstraintComponent:
        return _("Write it like this: %(example)s") % {"example": field.example}
    return _("That is not the kind of thing that this field takes.")
