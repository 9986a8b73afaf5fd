"""The state of a form: all that a librarian has open. It travels in the page, signed, until it is saved."""

import dataclasses
import re
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.core import signing
from django.utils.translation import gettext as _

from editor import form_specs
from editor.errors import EditRefused
from editor.form_specs import FormSpec
from editor.forms import rows
from editor.forms.rows import FormRow
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.fields import Field, Input

MAX_NODES = 40
MAX_ROWS = 500
MAX_SEARCH_LENGTH = 200
_SALT = "editor.sheet"
_LANGUAGE_TAG = re.compile("[a-z]{2,3}")

RowsByField = dict[Field, list[FormRow]]


def clean_search_text(text: str) -> str:
    """Return what was typed in a search box as one line of limited length."""
    return rows.normalize_text(text, fields.NAME)[:MAX_SEARCH_LENGTH]


@dataclass(eq=False)
class Node:
    """One thing or helper node in a form, with its rows as they were read and as they are now."""

    iri: str
    spec: FormSpec
    is_new: bool
    original_rows: RowsByField
    rows: RowsByField
    # These two last for one request, and are not signed into the page.
    search_texts: dict[Field, str] = dataclasses.field(default_factory=dict)
    errors: dict[Field, list[str]] = dataclasses.field(default_factory=dict)

    def all_rows(self) -> Iterator[tuple[Field, FormRow]]:
        """Yield every row of every field, blank ones too."""
        for field, field_rows in self.rows.items():
            for row in field_rows:
                yield field, row

    def filled_rows(self, field: Field) -> list[FormRow]:
        """Return a field's rows without blanks and repeats."""
        return list(dict.fromkeys(row for row in self.rows[field] if not row.is_blank))

    def added_rows(self, field: Field) -> list[FormRow]:
        """Return the rows that a save would add. An edited row counts as one removed and one added."""
        return [row for row in self.filled_rows(field) if row not in self.original_rows[field]]

    def removed_rows(self, field: Field) -> list[FormRow]:
        """Return the rows that a save would remove."""
        return [row for row in self.original_rows[field] if row not in self.rows[field]]

    @property
    def changed_fields(self) -> list[Field]:
        """The fields that have added or removed rows."""
        return [field for field in self.spec.fields if self.added_rows(field) or self.removed_rows(field)]

    def name(self, language: str) -> str:
        """Return the node's name in the form: the one in the language, or else the first, or else ""."""
        names = [row for row in self.rows.get(fields.NAME, ()) if row.text]
        candidates = [row for row in names if row.language == language] or names
        return candidates[0].text if candidates else ""

    def add_error(self, field: Field, message: str) -> None:
        """Show a message under a field, once. Any error stops a save."""
        if message not in self.errors.setdefault(field, []):
            self.errors[field].append(message)


@dataclass
class Sheet:
    """The nodes of one form. Inputs are named by a node's place in `nodes`, so none is ever taken out."""

    nodes: list[Node] = dataclasses.field(default_factory=list)
    # Concepts picked from the vocabulary service, by IRI: their labels as (text, language), their parents
    # and their coordinates. A save copies them into the catalogue.
    borrowed_concepts: dict[str, Any] = dataclasses.field(default_factory=dict)

    @property
    def root(self) -> Node:
        """The thing that the form was opened for."""
        return self.nodes[0]

    def find_node(self, iri: str) -> Node | None:
        """Return the node with an IRI, if it has been opened or created in this form."""
        return next((node for node in self.nodes if node.iri == iri), None)

    def open_node(self, localized: LocalizedCatalogue, iri: str, spec: FormSpec) -> Node:
        """Add a node for a thing that is in the catalogue. Raises EditRefused if the form is full."""
        stored = rows.read(localized, iri, spec)
        node = Node(
            iri,
            spec,
            is_new=False,
            original_rows={field: list(stored[field]) for field in stored},
            rows={field: list(stored[field]) for field in stored},
        )
        return self._append(node)

    def create_node(self, spec: FormSpec, name: str = "", language: str = "") -> Node:
        """Add a node for a new thing, with a new IRI. Raises EditRefused if the form is full."""
        node = Node(
            f"{v.MADE}{spec.key}:{uuid.uuid4().hex}",
            spec,
            is_new=True,
            original_rows={field: [] for field in spec.fields},
            rows={field: [] for field in spec.fields},
        )
        if name:
            name_language = language if language in spec.languages else ""
            node.rows[fields.NAME].append(FormRow(text=name, language=name_language))
        if spec is form_specs.WORK:
            node.rows[fields.FORM].append(FormRow(v.NOVEL))
        return self._append(node)

    def _append(self, node: Node) -> Node:
        if len(self.nodes) >= MAX_NODES:
            message = _("A form can have %(most)s things open. Save it first.") % {"most": MAX_NODES}
            raise EditRefused(message, 400)
        self.nodes.append(node)
        return node

    def visible_nodes(self) -> list[Node]:
        """Return the root and the nodes under it. One whose row was removed is neither shown nor saved."""
        visible = [self.root]
        # The list grows while it is walked.
        for node in visible:
            for child in self._children(node):
                if child not in visible:
                    visible.append(child)
        return visible

    def _children(self, node: Node) -> Iterator[Node]:
        for field, row in node.all_rows():
            if field.input is not Input.CHOICE and row.link and (child := self.find_node(row.link)):
                yield child

    def apply_posted(self, posted: Mapping[str, Any]) -> None:
        """Update the rows and search texts from the posted inputs. A row without inputs stays as it is."""
        for number, node in enumerate(self.nodes):
            for field, field_rows in node.rows.items():
                prefix = f"n{number}-{field.name}"
                if search_text := clean_search_text(posted.get(f"{prefix}-q", "")):
                    node.search_texts[field] = search_text
                if field.input is not Input.FLAG:
                    for index, row in enumerate(field_rows):
                        field_rows[index] = _posted_row(row, field, posted, f"{prefix}-{index}")
                elif f"{prefix}-shown" in posted:
                    # A browser posts nothing for an unticked box, so a hidden input says that it was shown.
                    field_rows[:] = [FormRow(v.TRUE)] if prefix in posted else []

    def dump(self) -> str:
        """Return the sheet as a signed string, for the form's hidden input."""
        nodes = [
            (node.iri, node.spec.key, node.is_new, _dump_rows(node.original_rows), _dump_rows(node.rows))
            for node in self.nodes
        ]
        return signing.dumps([nodes, self.borrowed_concepts], salt=_SALT, compress=True)

    @classmethod
    def load(cls, text: str) -> "Sheet":
        """Rebuild a sheet from the string that `dump` made. Raises BadSignature if it has been altered."""
        dumped_nodes, borrowed_concepts = signing.loads(text, salt=_SALT)
        nodes = []
        for iri, spec_key, is_new, original, current in dumped_nodes:
            spec = form_specs.BY_KEY[spec_key]
            nodes.append(Node(iri, spec, is_new, _load_rows(spec, original), _load_rows(spec, current)))
        return cls(nodes, borrowed_concepts)


def _dump_rows(rows_by_field: RowsByField) -> dict[str, list[FormRow]]:
    return {field.name: field_rows for field, field_rows in rows_by_field.items() if field_rows}


def _load_rows(spec: FormSpec, dumped: Mapping[str, Any]) -> RowsByField:
    return {
        field: [
            FormRow(link, text, language, tuple(bounds))
            for link, text, language, bounds in dumped.get(field.name, ())
        ]
        for field in spec.fields
    }


def _posted_row(row: FormRow, field: Field, posted: Mapping[str, Any], prefix: str) -> FormRow:
    if field.input is Input.CHOICE and f"{prefix}-link" in posted:
        return FormRow(posted[f"{prefix}-link"])
    if field.input is Input.FILE or f"{prefix}-text" not in posted:
        return row
    text = rows.normalize_text(posted[f"{prefix}-text"], field)
    language = posted.get(f"{prefix}-language", row.language)
    if language and not _LANGUAGE_TAG.fullmatch(language):
        language = row.language
    days = tuple(
        rows.normalize_text(posted.get(f"{prefix}-{bound.name}", ""), bound) for bound in fields.BOUNDS
    )
    return FormRow(row.link, text, language, days if any(days) else ())
