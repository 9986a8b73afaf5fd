"""Changes that need no form: checking, merging, splitting, adding subjects, and reverting.

Each public function makes one change in the history, or raises EditRefused and changes nothing.
"""

import uuid
from collections.abc import Sequence
from itertools import product
from typing import Any

from django.utils.translation import gettext as _

from editor import joined_works, links, work_decisions
from editor.errors import EditRefused, LaterEdits
from editor.forms import value_labels
from editor.overrides.database import Key, Rule
from editor.overrides.history import Action, Change, History
from editor.overrides.things import IDENTITY, MERGED, SAME, iri_in
from editor.transaction import Edit, edit_catalogue
from graph import fields
from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.fields import Field
from graph.rdf.terms import Text, digest
from graph.text.labels import choose_label

MAX_AT_ONCE = 100
_TERMS_COPIED_IN_SPLIT = (v.TYPE, v.CREATOR, v.MAIN_CREATOR, v.ORIGINAL_LANGUAGE)


def _require_entry(edit: Edit, id: str) -> Entry:
    if entry := edit.localized.find(id):
        return entry
    raise EditRefused(_("What you chose is no longer in the catalogue."), 404)


def _check_selection_size(selection: Sequence[Any]) -> None:
    if not 0 < len(selection) <= MAX_AT_ONCE:
        raise EditRefused(_("Choose at least one, and at most %(most)s.") % {"most": MAX_AT_ONCE}, 400)


def verify(user: Any, ids: Sequence[str]) -> None:
    """Mark imported things as checked by a librarian, which takes them out of the queue."""
    _check_selection_size(ids)
    with edit_catalogue(user) as edit:
        iris = [_require_entry(edit, id).iri for id in ids]
        for iri in iris:
            edit.remove(iri, v.UNVERIFIED, v.TRUE)
            edit.add_to_diff(iri, "checked", link=v.TRUE)
        edit.record(Action.VERIFY, iris[0])


def add_subjects(user: Any, id: str, subjects: Sequence[tuple[Field, str]]) -> None:
    """Add subjects to a work. Each is given as the field to put it in, and its ID."""
    _check_selection_size(subjects)
    with edit_catalogue(user) as edit:
        work = _require_entry(edit, id)
        for field, subject_id in subjects:
            iri = _require_entry(edit, subject_id).iri
            edit.add([(work.iri, field.terms[0], iri)])
            edit.add_to_diff(work.iri, field.name, link=iri)
        edit.record(Action.EDIT, work.iri)


def _require_pair(edit: Edit, first_id: str, second_id: str) -> tuple[Entry, Entry]:
    first = _require_entry(edit, first_id)
    second = _require_entry(edit, second_id)
    if first == second:
        raise EditRefused(_("These are one thing already."))
    if first.kind is not second.kind:
        raise EditRefused(_("Only two things of the same kind can be merged."), 400)
    return first, second


def merge(user: Any, preferred_id: str, other_id: str) -> None:
    """Merge two things of the same kind.

    Works made from records are joined by the import's grouping, and anything else by `owl:sameAs`. The first
    keeps its address. Where the two have different names in one language, it also keeps its name.
    """
    with edit_catalogue(user) as edit:
        preferred, other = _require_pair(edit, preferred_id, other_id)
        edit.add_to_diff(preferred.iri, "merged", link=other.iri)
        edit.add_to_diff(other.iri, "merged", link=preferred.iri)
        edit.remove(preferred.iri, v.DIFFERENT, other.iri)
        edit.remove(other.iri, v.DIFFERENT, preferred.iri)
        are_from_records = _are_from_records(edit, preferred, other)
        if are_from_records:
            work_decisions.merge(edit, preferred.iri, other.iri)
        else:
            edit.add((other.iri, term, preferred.iri) for term in MERGED)
        _choose_names(edit, preferred.iri, other.iri)
        edit.record(Action.MERGE, preferred.iri)
        has_records = _are_from_records(edit, preferred) or _are_from_records(edit, other)
        if not are_from_records and (has_records or joined_works.concerns([preferred.iri, other.iri])):
            work_decisions.match_again(edit)


def _are_from_records(edit: Edit, *works: Entry) -> bool:
    return all(work_decisions.recorded_editions(edit.localized, work.iri) for work in works)


def _choose_names(edit: Edit, preferred: str, other: str) -> None:
    """Hold the names of `preferred` that those of `other` compete with, and make these its other names."""
    graph = edit.localized.graph
    graph.describe([preferred, other])
    chosen = graph.texts(preferred, *fields.NAME.terms)
    languages = {name.language for name in chosen}
    is_person = graph.links(preferred, v.TYPE) == [v.PERSON]
    rivals = [
        (term, name)
        for term in fields.NAME.terms
        for name in graph.texts(other, term)
        if chosen and name not in chosen and (is_person or not name.language or name.language in languages)
    ]
    for _term, name in rivals:
        if name.text not in map(str, chosen):
            edit.add([(other, v.OTHER_NAME, name)])
            edit.add_to_diff(preferred, fields.OTHER_NAMES.name, text=name.text)
    if other.startswith(v.MADE):
        # No import respells a librarian's name, and it comes back if the preferred thing is withdrawn.
        for term, name in rivals:
            edit.remove_exactly((other, term, name))
        return
    for language, term in product({name.language for _term, name in rivals}, fields.NAME.terms):
        edit.hold(preferred, term, language)
        edit.add(
            (preferred, term, name) for name in graph.texts(preferred, term) if name.language == language
        )


def keep_apart(user: Any, first_id: str, second_id: str) -> None:
    """Record that two things are not the same, so that they are no longer offered as duplicates."""
    with edit_catalogue(user) as edit:
        first, second = _require_pair(edit, first_id, second_id)
        if _are_from_records(edit, first, second):
            work_decisions.keep_apart(edit, first.iri, second.iri)
        _mark_as_different(edit, first.iri, second.iri)
        edit.record(Action.APART, first.iri)
        if joined_works.concerns([first.iri, second.iri]):
            work_decisions.match_again(edit)


def _mark_as_different(edit: Edit, one: str, other: str) -> None:
    edit.add([(one, v.DIFFERENT, other)])
    edit.add_to_diff(one, "apart", link=other)


def split_editions(user: Any, id: str, edition_iris: Sequence[str]) -> None:
    """Move some of a work's editions, but not all, to a new work."""
    with edit_catalogue(user) as edit:
        graph = edit.localized.graph
        work = _require_entry(edit, id).iri
        graph.describe([work])
        moved = set(edition_iris)
        if not (moved and moved < set(graph.links(work, v.HAS_EDITION))):
            raise EditRefused(_("Choose some of the editions, but not all."), 400)
        from_records = set(work_decisions.recorded_editions(edit.localized, work))
        for edition in edition_iris:
            label = value_labels.helper_label(edit.localized, edition)
            edit.add_to_diff(work, fields.WORK_EDITIONS.name, came=False, text=label)
        aliases = edit.localized.directory.aliases
        moved_records = from_records.intersection(aliases.expand(moved))
        if set(map(aliases.resolve, moved_records)) == moved and moved_records < from_records:
            work_decisions.split(edit, work, moved_records)
        elif not _split_off_curated(edit, work, moved):
            _move_to_new_work(edit, work, sorted(edition_iris))
        edit.record(Action.SPLIT, work)


def _split_off_curated(edit: Edit, work: str, moved: set[str]) -> bool:
    """Part editions from a curated work if only an import has put them there, and return whether it had."""
    aliases = edit.localized.directory.aliases
    iris = aliases.expand([work])
    editions = joined_works.editions_by_work(joined_works.joined_by_import(iris))
    is_merged = any(rule.adds and key.predicate in SAME for key, rule in edit.ledger.rules(iris).items())
    if is_merged or not moved <= set[str]().union(*editions.values()):
        return False
    work_decisions.split_off_curated(edit, work, editions, aliases.expand(moved))
    return True


def _move_to_new_work(edit: Edit, work: str, editions: list[str]) -> None:
    graph = edit.localized.graph
    new_work = f"{v.MADE}work:{uuid.uuid4().hex}"
    edition_titles = [title for edition in editions for title in graph.texts(edition, *fields.NAME.terms)]
    titles = edition_titles or graph.texts(work, *fields.NAME.terms) or [Text(edit.localized.ref(work).label)]
    # Reversed, so that the first title in each language wins.
    title_by_language = {title.language: title for title in reversed(titles)}
    edit.add((new_work, v.NAME, title) for title in title_by_language.values())
    edit.add((new_work, term, value) for term in _TERMS_COPIED_IN_SPLIT for value in graph.values(work, term))
    for edition in editions:
        edit.remove(work, v.HAS_EDITION, edition)
        edit.add([(new_work, v.HAS_EDITION, edition)])
    edit.body.made.append(new_work)
    _mark_as_different(edit, work, new_work)


def split_alias(user: Any, id: str, alias: str) -> None:
    """Separate one of the IRIs that `owl:sameAs` has joined into a thing. The others stay joined."""
    with edit_catalogue(user) as edit:
        iri = _require_entry(edit, id).iri
        joined = edit.localized.directory.aliases.expand([iri])
        if alias not in joined or len(joined) < 2:
            raise EditRefused(_("What you chose is no longer in the catalogue."), 404)
        by_import = joined_works.joined_by_import(joined)
        parted = by_import.get(alias) or set(work_decisions.earlier_iris(alias))
        if parted >= set(joined):
            parted = {alias}
        remaining = [member for member in joined if member not in parted]
        for one, other, term in product(remaining, sorted(parted), SAME):
            edit.remove_exactly((one, term, other))
            edit.remove_exactly((other, term, one))
        # Works that an import has joined are linked directly, and must stay free to part.
        free = set[str]().union(*by_import.values())
        edit.add((member, v.IDENTICAL, remaining[0]) for member in remaining[1:] if member not in free)
        edit.add([(remaining[0], v.DIFFERENT, alias)])
        edit.add_to_diff(iri, "apart", text=own_names(edit.localized, [alias]).get(alias, Text("")).text)
        edit.record(Action.SPLIT, iri)
        work_decisions.match_again(edit)


def own_names(localized: LocalizedCatalogue, iris: Sequence[str]) -> dict[str, Text]:
    """Return the name that each of a thing's IRIs has by itself. One that has only been renamed has none."""
    unmerged = TripleLoader(localized.catalogue.store, Aliases({}))
    unmerged.describe(iris)
    names = {}
    for iri in iris:
        # A merge may have moved its only name to the "other names" field.
        own = unmerged.texts(iri, *fields.NAME.terms) or unmerged.texts(iri, v.OTHER_NAME)
        if own or unmerged.values(iri, v.TYPE) or not iri.startswith(v.OWN):
            names[iri] = choose_label(iri, own, (), localized.language)
    return names


def revert(user: Any, number: int, *, confirmed: bool = False) -> None:
    """Undo a change by making a new one, unless it is reverted already or a later change depends on it.

    Reverting a merge raises LaterEdits if the merged thing has been changed since, unless that is
    `confirmed`. The later changes then stay on the thing that the merge kept.
    """
    with edit_catalogue(user) as edit:
        change = edit.history.get(number)
        if not change or change.reverted_by:
            raise EditRefused(_("That change has been reverted already."))
        if change.action != Action.MERGE:
            _check_no_later_dependents(edit, change)
        elif not confirmed and (later := later_changes(edit.localized, edit.history, change)):
            raise LaterEdits(later)
        if change.body.decisions:
            work_decisions.revert(edit, change.body.decisions)
        _revert_rules(edit, change)
        links.revert(edit, change.body.links)
        edit.body.made = change.body.made
        edit.body.lines = [line._replace(came=not line.came) for line in change.body.lines]
        edit.record(Action.REVERT, change.subject, change.label, reverts=number)
        if _changes_matches([Key(*key) for key, _before, _after in change.body.rules]):
            work_decisions.match_again(edit)


def _changes_matches(keys: Sequence[Key]) -> bool:
    """Return whether rules on these statements bear on which names and works an import makes one."""
    defining = [key for key in keys if key.predicate in (v.TYPE, *IDENTITY)]
    iris = {iri for key in defining for iri in (key.subject, iri_in(key.value))}
    return any(key.predicate == v.DIFFERENT for key in keys) or bool(iris and joined_works.concerns(iris))


def _revert_rules(edit: Edit, change: Change) -> None:
    for key, before, _after in reversed(change.body.rules):
        rule = edit.ledger.rule(Key(*key))
        if not (rule and rule.change > change.number):
            edit.set_rule(Key(*key), Rule(*before) if before else None)


def later_changes(localized: LocalizedCatalogue, history: History, change: Change) -> list[int]:
    """Return the numbers of the changes that stand, and were made to a change's subject after it."""
    aliases = localized.directory.aliases
    ids = map(digest, aliases.expand([aliases.resolve(change.subject)]))
    later = history.load(number for number in history.numbers(ids) if number > change.number)
    return [each.number for each in later if not (each.reverted_by or each.reverts)]


def _check_no_later_dependents(edit: Edit, change: Change) -> None:
    """Refuse a revert that would undo a later change too, or leave a link to a thing that is gone."""
    created = change.body.made
    changed_keys = {Key(*key) for key, _before, _after in change.body.rules}
    rules = edit.ledger.rules({key.subject for key in changed_keys} | set(created))
    numbers = [
        rule.change
        for key, rule in rules.items()
        if key in changed_keys or (key.subject in created and rule.adds)
    ]
    numbers += [number for iri in created for _key, number in edit.ledger.links_to(iri)]
    if max(numbers, default=0) > change.number:
        message = _("Change %(number)s came later and depends on this one. Revert that first.")
        raise EditRefused(message % {"number": max(numbers)})
