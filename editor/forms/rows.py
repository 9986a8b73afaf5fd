"""Converts a field's RDF values to the rows of a form, and rows back to statements.

A row that a librarian leaves alone is never written back, so nothing that a form cannot show is lost.
"""

import re
import unicodedata
import uuid
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from editor.form_specs import FormSpec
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

# Inputs whose value is typed, and those of them whose text has a language.
TEXT_INPUTS = (Input.LINE, Input.PROSE, Input.CODE, Input.ADDRESS, Input.DATE)
TRANSLATED_INPUTS = (Input.LINE, Input.PROSE)
# Inputs whose value is picked from suggestions, and those of them that add a number or a year to it.
SEARCH_INPUTS = (Input.LINK, Input.NUMBERED, Input.AWARD)
NUMBERED_INPUTS = (Input.NUMBERED, Input.AWARD)

# Inputs whose row is read from a helper node's statements.
_HELPER_NODE_INPUTS = (Input.DATE, Input.NUMBERED, Input.AWARD, Input.ADDRESS)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_YEAR = re.compile("[12][0-9]{3}")


class FormRow(NamedTuple):
    """One value of a field: a link to an IRI, a text, or both, as a series with a number is."""

    link: str = ""
    text: str = ""
    language: str = ""
    bounds: dates.Bounds = ()

    @property
    def is_blank(self) -> bool:
        """Whether the row has no value. A language alone is not one."""
        return not (self.link or self.text or self.bounds)


# A field's rows in the catalogue, each with the predicates and values that it was read from.
StoredRows = dict[FormRow, list[tuple[str, Term]]]


def normalize_text(text: str, field: Field) -> str:
    """Return a text as it would come back from a browser, so that an untouched row compares equal.

    Control characters are dropped, and only a prose field keeps its line breaks.
    """
    text = unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))
    if field.input is Input.PROSE:
        return re.sub(r"\r\n?", "\n", text).strip()
    return " ".join(text.split())


def literary_forms(localized: LocalizedCatalogue) -> list[str]:
    """Return the IRIs of the built-in literary forms, and of those that the catalogue declares."""
    declared = localized.directory.entries(localized.directory.all(Kind.FORM))
    return list(dict.fromkeys([*FORMS, *(entry.iri for entry in declared)]))


def read(localized: LocalizedCatalogue, iri: str, spec: FormSpec) -> dict[Field, StoredRows]:
    """Read a thing from the catalogue as the rows of each field of its form, in the order of display."""
    graph = localized.graph
    graph.describe([iri])
    helper_terms = [
        term for field in spec.fields if field.input in _HELPER_NODE_INPUTS for term in field.terms
    ]
    helpers = graph.links(iri, *helper_terms)
    graph.describe(helpers)
    graph.describe(date for helper in helpers for date in graph.links(helper, v.AWARD_YEAR))

    rows_by_field = {field: _read_field(localized, iri, field) for field in spec.fields}
    localized.prefetch(row.link for stored in rows_by_field.values() for row in stored if row.link)

    def display_order(row: FormRow) -> tuple[object, ...]:
        link_key = sort_key(localized.ref(row.link).text) if row.link else ""
        return link_key, row.language, row

    return {
        field: {row: stored[row] for row in sorted(stored, key=display_order)}
        for field, stored in rows_by_field.items()
    }


def _read_field(localized: LocalizedCatalogue, iri: str, field: Field) -> StoredRows:
    stored: StoredRows = {}
    for term in field.terms:
        for value in localized.graph.values(iri, term):
            row = _to_row(localized, field, value)
            if not row.is_blank:
                stored.setdefault(row, []).append((term, value))
    return stored


def _to_row(localized: LocalizedCatalogue, field: Field, value: Term) -> FormRow:
    """Return the row that shows a value, or a blank row if the value is not for this field to show."""
    graph = localized.graph
    if field.input is Input.FLAG:
        return FormRow(v.TRUE) if str(value) in (v.TRUE, "true") else FormRow()
    if isinstance(value, Text):
        language = value.language if field.input in TRANSLATED_INPUTS else ""
        return FormRow(text=normalize_text(value.text, field), language=language)
    if field is fields.FORM:
        return FormRow(value) if value in literary_forms(localized) else FormRow()
    if field.input is Input.FILE:
        return FormRow(text=value)
    if field.input is Input.ADDRESS and not graph.values(value, v.WEB_LINK, *LABELS):
        return FormRow(text=value)
    if field.input is Input.NUMBERED and (places := helper_nodes.series_positions(graph, value)):
        return FormRow(min(places).series, normalize_text(places[0].text, field))
    if field.input is Input.AWARD and graph.links(value, v.AWARD_SERIES):
        award = min(helper_nodes.award_series(graph, value))
        return FormRow(award, str(helper_nodes.award_year(graph, value) or ""))
    if field.input is Input.DATE:
        return _date_row(localized, field, value)
    return FormRow(value)


def _date_row(localized: LocalizedCatalogue, field: Field, date: str) -> FormRow:
    label = normalize_text(localized.ref(date).label, field)
    days = tuple(
        min((text.text.partition("T")[0] for text in localized.graph.texts(date, *bound.terms)), default="")
        for bound in fields.BOUNDS
    )
    try:
        # Bounds that only repeat the label are not shown, or they would outlive a corrected label.
        is_implied = dates.bounds(label, days) == dates.bounds(label)
    except ValueError:
        is_implied = False
    return FormRow(text=label, bounds=days if any(days) and not is_implied else ())


def to_statements(
    localized: LocalizedCatalogue, subject: str, spec: FormSpec, field: Field, row: FormRow
) -> list[Statement]:
    """Return the statement that stores a row, followed by those that describe its helper node, if any.

    Helper nodes may be shared, so one is never changed: another takes its place.
    Raises ValueError, with a message for the librarian, if the row is not valid.
    """
    term = spec.term(field)
    if field.input is Input.DATE and not row.link:
        return list(_date_statements(localized, subject, term, row))
    if field.input in NUMBERED_INPUTS and row.link and row.text:
        return _numbered_link_statements(subject, term, field, row)
    if row.link:
        return [(subject, term, row.link)]
    return [(subject, term, _to_literal(field, row))]


def _numbered_link_statements(subject: str, term: str, field: Field, row: FormRow) -> list[Statement]:
    helper = f"{v.MADE}{field.input}:{digest(f'{row.link} {row.text}')}"
    if field.input is Input.NUMBERED:
        return [
            (subject, term, helper),
            (helper, v.TYPE, v.NUMBERED_PART),
            (helper, v.PART_SERIES, row.link),
            (helper, v.PART_NUMBER, Text(row.text)),
        ]
    if not _YEAR.fullmatch(row.text):
        raise ValueError(_("Write the year with four digits."))
    return [
        (subject, term, helper),
        (helper, v.AWARD_SERIES, row.link),
        (helper, v.AWARD_YEAR, v.YEARS + row.text),
    ]


def _to_literal(field: Field, row: FormRow) -> Text:
    text = row.text
    if field is fields.ISBNS and not values.isbn13(text):
        raise ValueError(_("%(text)s is not a valid ISBN. Check its digits.") % {"text": text[:40]})
    if field in (fields.LATITUDE, fields.LONGITUDE):
        text = text.replace(",", ".").replace("−", "-")
    if field in fields.BOUNDS:
        # Complete a year or a month to a day. The other three bounds stay empty.
        given = tuple(text if bound is field else "" for bound in fields.BOUNDS)
        text = dates.bounds("", given)[fields.BOUNDS.index(field)]
    if field.input is Input.ADDRESS:
        if not (values.web_address(text) and is_iri(text)):
            raise ValueError(_("Write it like this: %(example)s") % {"example": field.example})
        # It is stored as text, since an IRI here would be taken for a thing.
        return Text(text)
    return Text(text, row.language)


def _date_statements(
    localized: LocalizedCatalogue, subject: str, term: str, row: FormRow
) -> Iterator[Statement]:
    days = dates.bounds(row.text, row.bounds)
    if not row.bounds and (existing := _find_existing_date(localized, row.text)):
        yield subject, term, existing
        return
    date = f"{v.MADE}date:{digest(repr((row.text, days)))}"
    localized.graph.describe([date])
    if localized.graph.values(date, v.NAME) not in ([], [Text(row.text)]):
        # The date with that IRI has been renamed since it was created.
        date += f":{uuid.uuid4().hex}"
    yield subject, term, date
    yield date, v.TYPE, v.DATE
    if row.text:
        yield date, v.NAME, Text(row.text)
    for bound, day in zip(fields.BOUNDS, days, strict=True):
        if day:
            yield date, bound.terms[0], Text(day)


def _find_existing_date(localized: LocalizedCatalogue, label: str) -> str | None:
    """Return the IRI of a year, or of a period such as "1970-luku" that other works already link to."""
    if not label:
        return None
    if _YEAR.fullmatch(label):
        return v.YEARS + label
    spellings = [Text(label, language) for language in ("", "fi", "sv", "en")]
    entries = localized.directory.by_iris(localized.graph.subjects_with_value(spellings, LABELS))
    return min((iri for iri, entry in entries.items() if entry.kind is Kind.TIME), default=None)
