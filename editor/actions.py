"""Changes that need no form: checking, merging, splitting, adding keywords, and reverting."""

import uuid
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from editor import links, work_decisions
from editor.errors import NotDone
from editor.forms import value_labels
from editor.overrides.database import Key, Rule
from editor.overrides.history import Action, Change
from editor.transaction import Edit, edit_catalogue
from graph import fields
from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.directory.read import Entry
from graph.fields import Field
from graph.rdf.terms import Text

MAX_AT_ONCE = 100
_COPIED = (v.TYPE, v.CREATOR, v.MAIN_CREATOR, v.ORIGINAL_LANGUAGE)


def _find(edit: Edit, id: str) -> Entry:
    if entry := edit.localized.find(id):
        return entry
    raise NotDone(_("What you chose is no longer in the catalogue."), 404)


def _some(values: Sequence[Any]) -> None:
    if not 0 < len(values) <= MAX_AT_ONCE:
        raise NotDone(_("Choose at least one, and at most %(most)s.") % {"most": MAX_AT_ONCE}, 400)


def verify(user: Any, ids: Sequence[str]) -> None:
    _some(ids)
    with edit_catalogue(user) as edit:
        iris = [_find(edit, id).iri for id in ids]
        for iri in iris:
            edit.remove(iri, v.UNVERIFIED, v.TRUE)
            edit.tell(iri, "checked", link=v.TRUE)
        edit.record(Action.VERIFY, iris[0])


def add_subjects(user: Any, id: str, chosen: Sequence[tuple[Field, str]]) -> None:
    _some(chosen)
    with edit_catalogue(user) as edit:
        work = _find(edit, id)
        for field, subject in chosen:
            iri = _find(edit, subject).iri
            edit.add([(work.iri, field.terms[0], iri)])
            edit.tell(work.iri, field.name, link=iri)
        edit.record(Action.EDIT, work.iri)


def _two(edit: Edit, first: str, second: str) -> tuple[Entry, Entry]:
    one, other = _find(edit, first), _find(edit, second)
    if one == other:
        raise NotDone(_("These are one thing already."))
    if one.kind is not other.kind:
        raise NotDone(_("Only two things of the same kind can be merged."), 400)
    return one, other


def merge(user: Any, kept_id: str, other_id: str) -> None:
    """Where the two have different names in one language, the other's becomes an other name."""
    with edit_catalogue(user) as edit:
        kept, other = _two(edit, kept_id, other_id)
        edit.tell(kept.iri, "merged", link=other.iri)
        edit.tell(other.iri, "merged", link=kept.iri)
        for one, two in ((kept, other), (other, kept)):
            edit.remove(one.iri, v.DIFFERENT, two.iri)
        editions = [work_decisions.recorded_editions(edit.localized, each.iri) for each in (kept, other)]
        if all(editions):
            work_decisions.join(edit, *editions)
        else:
            edit.add([(other.iri, v.IDENTICAL, kept.iri)])
            _settle_names(edit, kept.iri, other.iri)
        edit.record(Action.MERGE, kept.iri)


def _settle_names(edit: Edit, kept: str, other: str) -> None:
    graph = edit.localized.graph
    graph.describe([kept, other])
    names = graph.texts(kept, *fields.NAME.terms)
    languages = {name.language for name in names}
    is_person = bool(graph.links(kept, v.TYPE) == [v.PERSON])
    for term in fields.NAME.terms:
        for name in graph.texts(other, term):
            if name not in names and (name.language in languages or is_person or not name.language) and names:
                edit.remove(other, term, name)
                if all(name.text != own.text for own in names):
                    edit.add([(other, v.OTHER_NAME, name)])
                    edit.tell(kept, fields.OTHER_NAMES.name, text=name.text)


def keep_apart(user: Any, first: str, second: str) -> None:
    with edit_catalogue(user) as edit:
        one, other = _two(edit, first, second)
        editions = [work_decisions.recorded_editions(edit.localized, each.iri) for each in (one, other)]
        if all(editions):
            work_decisions.keep_apart(edit, *editions)
        _note_apart(edit, one.iri, other.iri)
        edit.record(Action.APART, one.iri)


def _note_apart(edit: Edit, one: str, other: str) -> None:
    edit.add([(one, v.DIFFERENT, other)])
    edit.tell(one, "apart", link=other)


def split_editions(user: Any, id: str, chosen: Sequence[str]) -> None:
    """Make another work of some of a work's editions."""
    with edit_catalogue(user) as edit:
        work, graph = _find(edit, id).iri, edit.localized.graph
        graph.describe([work])
        editions = set(graph.links(work, v.HAS_EDITION))
        if not set() < set(chosen) < editions:
            raise NotDone(_("Choose some of the editions, but not all."), 400)
        recorded = set(work_decisions.recorded_editions(edit.localized, work))
        for edition in chosen:
            name = value_labels.helper_label(edit.localized, edition)
            edit.tell(work, fields.WORK_EDITIONS.name, came=False, text=name)
        if set(chosen) < recorded:
            work_decisions.part(edit, sorted(chosen), sorted(recorded - set(chosen)))
        else:
            _move_editions(edit, work, sorted(chosen))
        edit.record(Action.SPLIT, work)


def _move_editions(edit: Edit, work: str, editions: list[str]) -> None:
    graph, new = edit.localized.graph, f"{v.MADE}work:{uuid.uuid4().hex}"
    titles = [title for edition in editions for title in graph.texts(edition, *fields.NAME.terms)]
    names = {title.language: title for title in reversed(titles or graph.texts(work, *fields.NAME.terms))}
    edit.add((new, v.NAME, name) for name in names.values() or [Text(edit.localized.ref(work).label)])
    edit.add((new, term, value) for term in _COPIED for value in graph.values(work, term))
    for edition in editions:
        edit.remove(work, v.HAS_EDITION, edition)
        edit.add([(new, v.HAS_EDITION, edition)])
    edit.body.made.append(new)
    _note_apart(edit, work, new)


def split_alias(user: Any, id: str, alias: str) -> None:
    """Part an IRI that `owl:sameAs` has joined to a thing. The rest stay one."""
    with edit_catalogue(user) as edit:
        iri = _find(edit, id).iri
        group = edit.localized.directory.aliases.expand([iri])
        if alias not in group or len(group) < 2:
            raise NotDone(_("What you chose is no longer in the catalogue."), 404)
        rest = [each for each in group if each != alias]
        for each in rest:
            edit.bar_exactly((each, v.IDENTICAL, alias))
            edit.bar_exactly((alias, v.IDENTICAL, each))
        edit.add((each, v.IDENTICAL, rest[0]) for each in rest[1:])
        edit.add([(rest[0], v.DIFFERENT, alias)])
        own = TripleLoader(edit.localized.catalogue.store, Aliases({}))
        own.describe(group)
        for each in (alias, rest[0]):
            # A merge made its name an other name.
            if not own.values(each, *fields.NAME.terms):
                edit.add((each, v.NAME, name) for name in own.texts(each, v.OTHER_NAME)[:1])
        edit.tell(iri, "apart", text=own.label(alias, edit.localized.language).text)
        edit.record(Action.SPLIT, iri)


def revert(user: Any, number: int) -> None:
    with edit_catalogue(user) as edit:
        change = edit.history.get(number)
        if not change or change.reverted_by:
            raise NotDone(_("That change has been reverted already."))
        _require_latest(edit, change)
        for key, before, _after in reversed(change.body.rules):
            edit.set_rule(Key(*key), Rule(*before) if before else None)
        if change.body.decisions:
            work_decisions.revert(edit, change.body.decisions)
        links.revert(edit, change.body.links)
        edit.body.made = change.body.made
        edit.body.lines = [line._replace(came=not line.came) for line in change.body.lines]
        edit.record(Action.REVERT, change.subject, change.label, reverts=number)


def _require_latest(edit: Edit, change: Change) -> None:
    """A revert must not take a later change with it, nor leave a link to nothing."""
    ledger = edit.ledger
    own = {ledger.now(Key(*key)) for key, *_states in change.body.rules}
    standing = ledger.standing({key.subject for key in own} | set(change.body.made))
    later = [
        rule.change
        for key, rule in standing.items()
        if (key in own and rule.change > change.number)
        or (key not in own and key.subject in change.body.made and rule.adds)
    ]
    for iri in change.body.made:
        later += [number for key, number in ledger.links_to(iri) if key not in own]
    if later:
        message = _("Change %(number)s came later and depends on this one. Revert that first.")
        raise NotDone(message % {"number": max(later)})
