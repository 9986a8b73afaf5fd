"""A field's values as the rows of a form, and rows as statements again.

A row that a librarian leaves alone is never written back, so nothing that a form cannot show is lost.
"""

import re
import unicodedata
import uuid
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from editor.form_specs import Sort
from editor.forms import dates
from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.loader import LABELS
from graph.access.localized import LocalizedCatalogue
from graph.fields import Field, Input
from graph.kinds import Kind
from graph.rdf.terms import Statement, Term, Text, digest, is_iri
from graph.text import values
from graph.text.labels import FORMS, sort_key

TYPED = (Input.LINE, Input.PROSE, Input.CODE, Input.ADDRESS, Input.DATE)
SEARCHED = (Input.LINK, Input.NUMBERED, Input.AWARD)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class FormRow(NamedTuple):
    link: str = ""
    text: str = ""
    language: str = ""
    bounds: dates.Bounds = ()

    @property
    def is_blank(self) -> bool:
        return not (self.link or self.text or self.bounds)


# Each row, with the predicates and values that it stands for.
Stored = dict[FormRow, list[tuple[str, Term]]]


def tidy(text: str, field: Field) -> str:
    """As it would come back from a browser, so that an untouched row compares equal."""
    text = unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))
    return re.sub(r"\r\n?", "\n", text).strip() if field.input is Input.PROSE else " ".join(text.split())


def forms(localized: LocalizedCatalogue) -> list[str]:
    declared = localized.directory.entries(localized.directory.all(Kind.FORM))
    return list(dict.fromkeys([*FORMS, *(entry.iri for entry in declared)]))


def read(localized: LocalizedCatalogue, iri: str, sort: Sort) -> dict[Field, Stored]:
    graph = localized.graph
    graph.describe([iri])
    helped = (Input.DATE, Input.NUMBERED, Input.AWARD, Input.ADDRESS)
    nodes = graph.links(
        iri, *(term for field in sort.fields if field.input in helped for term in field.terms)
    )
    graph.describe(nodes)
    graph.describe(date for node in nodes for date in graph.links(node, v.AWARD_YEAR))
    found: dict[Field, Stored] = {}
    for field in sort.fields:
        stored: Stored = {}
        for term in field.terms:
            for value in graph.values(iri, term):
                if not (row := _row(localized, field, value)).is_blank:
                    stored.setdefault(row, []).append((term, value))
        found[field] = stored
    localized.prefetch(row.link for stored in found.values() for row in stored if row.link)

    def order(row: FormRow) -> tuple[object, ...]:
        return sort_key(localized.ref(row.link).text) if row.link else "", row.language, row

    return {field: {row: stored[row] for row in sorted(stored, key=order)} for field, stored in found.items()}


def _row(localized: LocalizedCatalogue, field: Field, value: Term) -> FormRow:
    graph, how = localized.graph, field.input
    if how is Input.FLAG:
        return FormRow(v.TRUE) if str(value) in (v.TRUE, "true") else FormRow()
    if isinstance(value, Text):
        return FormRow(
            "", tidy(value.text, field), value.language if how in (Input.LINE, Input.PROSE) else ""
        )
    if field is fields.FORM:
        return FormRow(value) if value in forms(localized) else FormRow()
    if how is Input.FILE or (how is Input.ADDRESS and not graph.values(value, v.WEB_LINK, *LABELS)):
        return FormRow(text=value)
    if how is Input.NUMBERED and (places := helper_nodes.series_places(graph, value)):
        return FormRow(min(places).series, tidy(places[0].text, field))
    if how is Input.AWARD and graph.links(value, v.AWARD_SERIES):
        return FormRow(
            min(helper_nodes.award_series(graph, value)), str(helper_nodes.award_year(graph, value) or "")
        )
    if how is Input.DATE:
        return _date(localized, field, value)
    return FormRow(value)


def _date(localized: LocalizedCatalogue, field: Field, node: str) -> FormRow:
    label = tidy(localized.ref(node).label, field)
    days = tuple(
        min((text.text.partition("T")[0] for text in localized.graph.texts(node, *bound.terms)), default="")
        for bound in fields.BOUNDS
    )
    try:
        # Bounds that only repeat the label are not shown, or they would outlive a corrected label.
        is_implied = dates.bounds(label, days) == dates.bounds(label)
    except ValueError:
        is_implied = False
    return FormRow("", label, "", days if any(days) and not is_implied else ())


def write(
    localized: LocalizedCatalogue, subject: str, sort: Sort, field: Field, row: FormRow
) -> list[Statement]:
    """The row's own statement, then those of a helper node. Raises ValueError with the reason.

    Helper nodes may be shared, so one is never changed: another takes its place.
    """
    how, term = field.input, sort.term(field)
    if how is Input.DATE and not row.link:
        return list(_write_date(localized, subject, term, row))
    if how in (Input.NUMBERED, Input.AWARD) and row.link and row.text:
        node = f"{v.MADE}{how}:{digest(f'{row.link} {row.text}')}"
        said: dict[str, Term]
        if how is Input.NUMBERED:
            said = {v.TYPE: v.NUMBERED_PART, v.PART_SERIES: row.link, v.PART_NUMBER: Text(row.text)}
        elif re.fullmatch("[12][0-9]{3}", row.text):
            said = {v.AWARD_SERIES: row.link, v.AWARD_YEAR: v.YEARS + row.text}
        else:
            raise ValueError(_("Write the year with four digits."))
        return [(subject, term, node), *((node, *pair) for pair in said.items())]
    if row.link:
        return [(subject, term, row.link)]
    text = row.text
    if field is fields.ISBNS and not values.isbn13(text):
        raise ValueError(_("%(text)s is not a valid ISBN. Check its digits.") % {"text": text[:40]})
    if field in (fields.LATITUDE, fields.LONGITUDE):
        text = text.replace(",", ".").replace("−", "-")
    if field in fields.BOUNDS:
        given = tuple(text if bound is field else "" for bound in fields.BOUNDS)
        text = max(dates.bounds("", given))
    if how is Input.ADDRESS and values.web_address(text) and is_iri(text):
        # As text: an IRI here would be taken for a thing.
        return [(subject, term, Text(text))]
    if how is Input.ADDRESS:
        raise ValueError(_("Write it like this: %(example)s") % {"example": field.example})
    return [(subject, term, Text(text, row.language))]


def _write_date(localized: LocalizedCatalogue, subject: str, term: str, row: FormRow) -> Iterator[Statement]:
    days = dates.bounds(row.text, row.bounds)
    if not row.bounds and re.fullmatch("[12][0-9]{3}", row.text):
        yield subject, term, v.YEARS + row.text
        return
    if not row.bounds and row.text:
        # "1970-luku" should be the one that other works have.
        labels = [Text(row.text, language) for language in ("", "fi", "sv", "en")]
        bearers = localized.directory.by_iris(localized.graph.bearers(labels, LABELS))
        if known := [iri for iri, entry in bearers.items() if entry.kind is Kind.TIME]:
            yield subject, term, min(known)
            return
    node = f"{v.MADE}date:{digest(repr((row.text, days)))}"
    localized.graph.describe([node])
    if localized.graph.values(node, v.NAME) not in ([], [Text(row.text)]):
        node += f":{uuid.uuid4().hex}"  # That one has been renamed since.
    yield subject, term, node
    yield node, v.TYPE, v.DATE
    if row.text:
        yield node, v.NAME, Text(row.text)
    yield from (
        (node, bound.terms[0], Text(day)) for bound, day in zip(fields.BOUNDS, days, strict=True) if day
    )
