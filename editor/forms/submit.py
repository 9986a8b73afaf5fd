"""The save: conflicts, validation, the question before a rename, and then the change."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from editor import form_specs
from editor.forms import dates, rows, shapes, value_labels
from editor.forms.rows import FormRow, Stored
from editor.forms.sheet import Node, Sheet, fingerprint
from editor.overrides.apply import slot
from editor.overrides.database import ANY
from editor.overrides.history import Action, Change, Line
from editor.transaction import Edit, edit_catalogue
from graph import fields
from graph import vocabulary as v
from graph.directory.read import Directory, Entry
from graph.fields import Field, Input
from graph.kinds import Kind
from graph.rdf.terms import Statement, Text, digest, is_iri

Written = dict[tuple[Node, Field], list[list[Statement]]]


class Use(NamedTuple):
    works: int
    others: int


class Rename(NamedTuple):
    old: str
    new: str
    use: Use


class Conflict(NamedTuple):
    """What someone else did to a thing after the form was made."""

    lines: list[Line]
    latest: Change | None


@dataclass
class Outcome:
    is_saved: bool = False
    is_unchanged: bool = False
    conflicts: list[Conflict] = field(default_factory=list)
    renames: list[Rename] = field(default_factory=list)

    @property
    def consent(self) -> str:
        """What a form must send to go on with just these renames."""
        return digest(repr([rename[:2] for rename in self.renames]))


def use_of(directory: Directory, entry: Entry) -> Use:
    users = directory.sources(entry.number)
    works = len(directory.only(users, Kind.WORK))
    return Use(works, len(users) - works)


def save(user: Any, sheet: Sheet, *, comment: str = "", consent: str = "", verify: bool = False) -> Outcome:
    """Save all of the sheet or none. Faults are noted on its nodes. After a conflict it is up to date."""
    _drop_empty_helpers(sheet)
    with edit_catalogue(user) as edit:
        nodes = [node for node in sheet.reached() if node.changed or node.is_new]
        stored = {node: rows.read(edit.localized, edit.now(node.iri), node.sort) for node in nodes}
        if stale := [node for node in nodes if fingerprint(stored[node]) != fingerprint(node.base)]:
            return Outcome(conflicts=[_rebase(edit, sheet, node, stored[node]) for node in stale])
        written = _check(edit, sheet, stored)
        if any(node.errors for node in sheet.reached()):
            return Outcome()
        asking = Outcome(renames=list(_renames(edit, sheet, nodes)))
        if asking.renames and consent != asking.consent:
            return asking

        root = edit.now(sheet.root.iri)
        for node in nodes:
            _write(edit, sheet, node, stored[node], written)
        if verify:
            edit.remove(root, v.UNVERIFIED, v.TRUE)
            edit.tell(root, "checked", link=v.TRUE)
        if not edit.body.lines:
            return Outcome(is_unchanged=True)
        action = Action.CREATE if sheet.root.is_new else Action.EDIT if nodes else Action.VERIFY
        edit.record(action, root, value_labels.label(edit.localized, sheet, sheet.root.iri), comment)
    return Outcome(is_saved=True)


def _drop_empty_helpers(sheet: Sheet) -> None:
    empty = {n.iri for n in sheet.nodes if n.is_new and not (n.sort.kind or n.changed or n.typed)}
    for node in sheet.nodes:
        for some in node.rows.values():
            some[:] = [row for row in some if row.link not in empty]


def _rebase(edit: Edit, sheet: Sheet, node: Node, stored: dict[Field, Stored]) -> Conflict:
    """Put this librarian's changes on top of the other's."""
    lines = []
    for each in node.sort.fields:
        theirs, came, went = list(stored[each]), node.came(each), node.went(each)
        for some, others, is_new in ((node.base[each], theirs, False), (theirs, node.base[each], True)):
            differing = (row for row in some if row not in others)
            lines += [
                value_labels.line(edit.localized, sheet, node.iri, each, row, came=is_new)
                for row in differing
            ]
        taken = {row.language for row in came} if each.single or each is fields.NAME else set()
        kept = [r for r in theirs if r not in went and (r in node.base[each] or r.language not in taken)]
        node.base[each], node.rows[each] = theirs, list(dict.fromkeys(kept + came))
    node.is_new = False
    latest = edit.history.load(edit.history.numbers([digest(edit.now(node.iri))])[:1])
    return Conflict(lines, latest[0] if latest else None)


def _check(edit: Edit, sheet: Sheet, stored: dict[Node, dict[Field, Stored]]) -> Written:
    directory = edit.localized.directory
    written: Written = {}
    checked = []
    kinds = {node.iri: node.sort.kind for node in sheet.nodes if node.sort.kind}
    for node in sheet.reached():
        for each in node.typed:
            node.fault(each, _("Choose one of the suggestions, or empty the box."))
    for node, found in stored.items():
        needed = shapes.required(node.sort) if node.is_new else []
        if fields.BROADER in needed and not len(directory.all(Kind.CONCEPT)):
            needed.remove(fields.BROADER)  # The very first subject can have none above it.
        for each in dict.fromkeys([*node.changed, *needed]):
            written[node, each] = new = []
            for row in node.came(each):
                try:
                    row = _linked(edit, sheet, node, each, row, kinds)
                    new.append(rows.write(edit.localized, edit.now(node.iri), node.sort, each, row))
                except ValueError as error:
                    node.fault(each, str(error))
            if each not in node.errors:
                kept = [said[0][1] for row, said in found[each].items() if row in node.rows[each]]
                checked.append(shapes.Checked(node, each, kept, [said[0][2] for said in new]))
        _check_order(node)
    if checked:
        shapes.validate(checked, kinds)
    return written


def _linked(edit: Edit, sheet: Sheet, node: Node, of: Field, row: FormRow, kinds: dict[str, Kind]) -> FormRow:
    """The row with its link as the catalogue has it now."""
    if of.input not in (Input.LINE, Input.PROSE) and len(row.text) > 2 * shapes.MAX_LINE:
        raise ValueError(_("Use at most %(most)s characters.") % {"most": 2 * shapes.MAX_LINE})
    if not row.link:
        return row
    localized, directory = edit.localized, edit.localized.directory
    if not is_iri(row.link) or (of is fields.FORM and row.link not in rows.forms(localized)):
        raise ValueError(_("That is not the kind of thing that this field takes."))
    link = edit.now(row.link)
    if entry := directory.by_iri(link):
        kinds[link] = entry.kind
    elif link in sheet.borrowed:
        kinds[link] = node.sort.target(of) or Kind.CONCEPT
    elif of.input in rows.SEARCHED and not sheet.node(link):
        localized.graph.describe([link])
        if not list(localized.graph.statements(link)):
            raise ValueError(_("What you chose is no longer in the catalogue."))
        kinds[link] = node.sort.target(of) or Kind.CONCEPT
    if link == node.iri or (of is fields.BROADER and node.iri in _above(directory, sheet, link)):
        raise ValueError(_("That would lead back to the thing itself."))
    return row._replace(link=link)


def _above(directory: Directory, sheet: Sheet, iri: str) -> list[str]:
    found = [iri]
    for each in found:
        if node := sheet.node(each):
            parents = [row.link for row in node.rows.get(fields.BROADER, ()) if row.link]
        else:
            entry = directory.by_iri(each)
            parents = [
                e.iri for e in directory.entries(directory.parents.get(entry.number, ()) if entry else ())
            ]
        found += [parent for parent in parents if parent not in found]
    return found


def _check_order(node: Node) -> None:
    def first(of: Field) -> FormRow:
        return next(iter(node.filled(of)), FormRow())

    if node.errors:
        return
    if set(fields.BOUNDS) & set(node.changed):
        try:
            dates.bounds("", tuple(first(bound).text.partition("T")[0] for bound in fields.BOUNDS))
        except ValueError as error:
            node.fault(fields.LATEST_END, str(error))
    if {fields.LATITUDE, fields.LONGITUDE} & set(node.changed):
        for one, other in ((fields.LATITUDE, fields.LONGITUDE), (fields.LONGITUDE, fields.LATITUDE)):
            if node.filled(other) and not node.filled(one):
                node.fault(one, _("This is needed."))


def _renames(edit: Edit, sheet: Sheet, nodes: list[Node]) -> Iterator[Rename]:
    directory = edit.localized.directory
    for node in nodes:
        entry = directory.by_iri(edit.now(node.iri))
        if entry and entry.kind is not Kind.WORK and fields.NAME in node.changed:
            went, came = node.went(fields.NAME), node.came(fields.NAME)
            use = use_of(directory, entry)
            # A first name in the data replaces a built-in one, such as a year's.
            if (went or not node.base[fields.NAME]) and sum(use) > 1:
                old = ", ".join(row.text for row in went) or edit.localized.ref(entry.iri).label
                yield Rename(old, ", ".join(row.text for row in came or node.filled(fields.NAME)), use)


def _write(edit: Edit, sheet: Sheet, node: Node, stored: dict[Field, Stored], written: Written) -> None:
    iri, sort = edit.now(node.iri), node.sort
    if node.is_new:
        edit.body.made.append(iri)
        if sort.cls:
            edit.add([(iri, v.TYPE, sort.cls)])
        if sort.kind is Kind.FORM:
            edit.add([(iri, v.SUBCLASS_OF, v.WORK)])
    if sort is form_specs.WORK and fields.FORM in node.changed and not node.filled(fields.FORM):
        edit.add([(iri, v.TYPE, v.WORK)])
    if sort is form_specs.WORK and node.is_new and len(authors := node.filled(fields.AUTHORS)) > 1:
        edit.add([(iri, v.MAIN_CREATOR, edit.now(authors[0].link))])
    for each in node.changed:
        came, went = node.came(each), node.went(each)
        for statements in written[node, each]:
            edit.add(statements[:1])
            edit.share(statements[1:])
        for row in went:
            for term, value in stored[each][row]:
                edit.remove(iri, term, value)
        if not node.is_new and (each.single or each is fields.NAME):
            _pin(edit, iri, node, each, stored[each])
        for row in came:
            if row.link in sheet.borrowed:
                edit.share(_borrowed(edit, row.link, sheet.borrowed[row.link], sort.target(each)))
        for some, is_new in ((went, False), (came, True)):
            edit.body.lines += [
                value_labels.line(edit.localized, sheet, node.iri, each, r, came=is_new) for r in some
            ]


def _pin(edit: Edit, iri: str, node: Node, of: Field, stored: Stored) -> None:
    """Where there is room for one value, the librarian's holds even if the source later says a third."""
    languages = {row.language for row in (*node.came(of), *node.went(of))}
    for term in of.terms:
        for value in [ANY] if of.single else map(slot, languages):
            edit.bar(iri, term, value)
    for row, said in stored.items():
        if row in node.rows[of] and (of.single or row.language in languages):
            edit.add((iri, term, value) for term, value in said)


def _borrowed(edit: Edit, iri: str, concept: dict[str, Any], kind: Kind | None) -> Iterator[Statement]:
    cls = v.PLACE_CLASS if kind is Kind.PLACE else v.CONCEPT
    for each, names in {iri: concept["names"], **concept["parents"]}.items():
        if names and not edit.localized.directory.by_iri(each):
            yield each, v.TYPE, cls
            yield from ((each, v.NAME, Text(*name)) for name in names)
    yield from ((iri, v.BROADER, parent) for parent in concept["parents"])
    yield from ((iri, term, Text(text)) for term, text in concept["coordinates"].items())
