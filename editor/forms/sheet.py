"""All that a librarian has open in one form. It travels in the page, signed, until it is saved."""

import re
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core import signing
from django.utils.translation import gettext as _

from editor import form_specs
from editor.errors import NotDone
from editor.form_specs import Sort
from editor.forms import rows
from editor.forms.rows import FormRow
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.fields import Field, Input
from graph.rdf.terms import digest

MAX_NODES = 40
MAX_ROWS = 500
MAX_TYPED = 200
_SALT = "editor.sheet"
_TAG = re.compile("[a-z]{2,3}")

Rows = dict[Field, list[FormRow]]


def fingerprint(found: Mapping[Field, Any]) -> str:
    return digest(repr(sorted((each.name, sorted(some)) for each, some in found.items() if some)))


@dataclass(eq=False)
class Node:
    """One thing or helper node: its rows as they were read, and as they are now."""

    iri: str
    sort: Sort
    is_new: bool
    base: Rows
    rows: Rows
    # Of this request only: what is in the search boxes, and what is wrong.
    typed: dict[Field, str] = field(default_factory=dict)
    errors: dict[Field, list[str]] = field(default_factory=dict)

    def filled(self, of: Field) -> list[FormRow]:
        return list(dict.fromkeys(row for row in self.rows[of] if not row.is_blank))

    def came(self, of: Field) -> list[FormRow]:
        return [row for row in self.filled(of) if row not in self.base[of]]

    def went(self, of: Field) -> list[FormRow]:
        return [row for row in self.base[of] if row not in self.rows[of]]

    @property
    def changed(self) -> list[Field]:
        return [each for each in self.sort.fields if self.came(each) or self.went(each)]

    def name(self, language: str) -> str:
        names = [row for row in self.rows.get(fields.NAME, ()) if row.text]
        return min(names, key=lambda row: row.language != language).text if names else ""

    def fault(self, of: Field, message: str) -> None:
        if message not in self.errors.setdefault(of, []):
            self.errors[of].append(message)


@dataclass
class Sheet:
    nodes: list[Node] = field(default_factory=list)
    # Concepts picked from the vocabulary service: by IRI, their labels as (text, language), and parents.
    borrowed: dict[str, Any] = field(default_factory=dict)

    @property
    def root(self) -> Node:
        return self.nodes[0]

    def node(self, iri: str) -> Node | None:
        return next((node for node in self.nodes if node.iri == iri), None)

    def open(self, localized: LocalizedCatalogue, iri: str, sort: Sort) -> Node:
        base = {each: list(stored) for each, stored in rows.read(localized, iri, sort).items()}
        return self._append(Node(iri, sort, False, base, {each: list(some) for each, some in base.items()}))

    def make(self, sort: Sort, name: str = "", language: str = "") -> Node:
        iri = f"{v.MADE}{sort.key}:{uuid.uuid4().hex}"
        node = Node(iri, sort, True, {each: [] for each in sort.fields}, {each: [] for each in sort.fields})
        if name:
            node.rows[fields.NAME].append(FormRow("", name, language if language in sort.languages else ""))
        if sort is form_specs.WORK:
            node.rows[fields.FORM].append(FormRow(v.NOVEL))
        return self._append(node)

    def _append(self, node: Node) -> Node:
        if len(self.nodes) >= MAX_NODES:
            raise NotDone(
                _("A form can have %(most)s things open. Save it first.") % {"most": MAX_NODES}, 400
            )
        self.nodes.append(node)
        return node

    def reached(self) -> list[Node]:
        """The nodes that the form shows. One whose row was removed is neither shown nor saved."""
        found = [self.root]
        for node in found:
            for child in self._children(node):
                if child not in found:
                    found.append(child)
        return found

    def _children(self, node: Node) -> Iterator[Node]:
        for each, some in node.rows.items():
            if each.input is not Input.CHOICE:
                yield from filter(None, (self.node(row.link) for row in some if row.link))

    def take(self, posted: Mapping[str, Any]) -> None:
        """Lay what was typed over the rows."""
        for number, node in enumerate(self.nodes):
            for each, some in node.rows.items():
                prefix = f"n{number}-{each.name}"
                if typed := rows.tidy(posted.get(f"{prefix}-q", ""), fields.NAME)[:MAX_TYPED]:
                    node.typed[each] = typed
                if each.input is Input.FLAG:
                    if f"{prefix}-shown" in posted:
                        some[:] = [FormRow(v.TRUE)] if prefix in posted else []
                else:
                    some[:] = [_typed(row, each, posted, f"{prefix}-{at}") for at, row in enumerate(some)]

    def dump(self) -> str:
        def plain(found: Rows) -> dict[str, list[FormRow]]:
            return {each.name: some for each, some in found.items() if some}

        nodes = [(n.iri, n.sort.key, n.is_new, plain(n.base), plain(n.rows)) for n in self.nodes]
        return signing.dumps([nodes, self.borrowed], salt=_SALT, compress=True)

    @classmethod
    def load(cls, text: str) -> "Sheet":
        """Raises BadSignature."""
        nodes, borrowed = signing.loads(text, salt=_SALT)
        sheet = cls([], borrowed)
        for iri, key, is_new, *both in nodes:
            sort = form_specs.BY_KEY[key]
            base, now = (
                {
                    each: [
                        FormRow(link, words, tag, tuple(days))
                        for link, words, tag, days in found.get(each.name, ())
                    ]
                    for each in sort.fields
                }
                for found in both
            )
            sheet.nodes.append(Node(iri, sort, is_new, base, now))
        return sheet


def _typed(row: FormRow, of: Field, posted: Mapping[str, Any], prefix: str) -> FormRow:
    if of.input is Input.CHOICE and f"{prefix}-link" in posted:
        return FormRow(posted[f"{prefix}-link"])
    if of.input is Input.FILE or f"{prefix}-text" not in posted:
        return row
    language = posted.get(f"{prefix}-language", row.language)
    if language not in ("", row.language) and not _TAG.fullmatch(language):
        language = row.language
    days = tuple(rows.tidy(posted.get(f"{prefix}-{bound.name}", ""), bound) for bound in fields.BOUNDS)
    return FormRow(row.link, rows.tidy(posted[f"{prefix}-text"], of), language, days if any(days) else ())
