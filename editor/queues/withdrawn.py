"""The queue of withdrawn things that carry people's work, which no living thing has taken over."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from community.models import Comment, ListItem, Shelving, State, Tagging
from editor import autocomplete
from editor.models import Note
from editor.overrides import database
from editor.overrides.database import STAND_IN, Key, Ledger, Rule
from editor.overrides.history import Action, History
from editor.overrides.things import IDENTITY, iri_in
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue, Ref
from graph.catalogue import Catalogue
from graph.kinds import Kind
from graph.models import Resource
from graph.rdf.terms import digest
from graph.runtime.batches import batches
from graph.text.languages import PORTAL_LANGUAGES
from ingest.record_store.database import RECORDS
from ingest.register.members import Members
from web.withdrawn import Withdrawn, withdrawn_by_id

KINDS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)
_MAX_IDS_IN_QUERY = 500
# Rules that only tidy the catalogue, and are of no use to another thing.
_HOUSEKEEPING = (*IDENTITY, v.UNVERIFIED)
# What ends a main title or a surname.
_FIRST_BREAK = re.compile(r"[:;,(/]|\. | - ")


class Rows(NamedTuple):
    """One sort of work that people keep in Django's database, with the column that names its thing."""

    label: StrOrPromise
    queryset: QuerySet[Any]
    column: str = "resource"


def _rows() -> list[Rows]:
    standing = (State.PUBLISHED, State.HELD)
    return [
        Rows(_("Staff notes"), Note.objects.exclude(thing=None), "thing"),
        Rows(_("Comments"), Comment.objects.filter(state__in=standing)),
        Rows(_("Ratings"), Shelving.objects.exclude(rating=None)),
        Rows(_("On readers’ shelves"), Shelving.objects.exclude(shelf="")),
        Rows(_("Tags"), Tagging.objects.filter(state__in=standing)),
        Rows(_("On book lists"), ListItem.objects.all()),
    ]


@dataclass
class Case:
    """A withdrawn thing, and what is waiting on it."""

    thing: Withdrawn
    # The numbers of the changes whose edits rest while it is withdrawn.
    changes: set[int] = field(default_factory=set)
    # The IRIs of the covers that were uploaded to its editions, each with the number of its change.
    covers: dict[str, int] = field(default_factory=dict)
    rows: Counter[StrOrPromise] = field(default_factory=Counter)

    @property
    def counts(self) -> list[tuple[StrOrPromise, int]]:
        """Each sort of work that is waiting, with how much of it there is."""
        edits = [(_("Librarians’ edits"), len(self.changes)), (_("Uploaded covers"), len(self.covers))]
        return [(label, count) for label, count in (*edits, *self.rows.items()) if count]

    @property
    def total(self) -> int:
        """How many pieces of work are waiting."""
        return len(self.changes) + len(self.covers) + self.rows.total()


def waiting(catalogue: Catalogue) -> list[Case]:
    """Return the queue, with the things that carry the most work first.

    A thing that a librarian has left is not in it, unless it has returned since and gathered more work.
    """
    with database.open_for_reading(catalogue.folder) as ledger:
        left = _totals_when_left(ledger)
    cases = _gather(catalogue, catalogue.cached(_find_candidates))
    return sorted(
        (case for case in cases if case.total > left.get(case.thing.id, 0)),
        key=lambda case: (-case.total, case.thing.label, case.thing.id),
    )


def case_of(localized: LocalizedCatalogue, thing: Withdrawn) -> Case:
    """Return what is waiting on one thing, whether or not it is in the queue."""
    ids = Resource.objects.of(thing.id).values_list("id", flat=True)
    return _gather(localized.catalogue, dict.fromkeys(ids, thing))[0]


def _find_candidates(catalogue: Catalogue) -> dict[str, Withdrawn]:
    """Map the IDs that have work on them to their withdrawn things.

    Nobody can add to a withdrawn thing, so the answer holds for as long as the snapshot does.
    """
    ids = {id for id, _key, _rule in catalogue.cached(_edits)}
    for rows in _rows():
        ids.update(rows.queryset.order_by().values_list(rows.column, flat=True).distinct())
    things = withdrawn_by_id(LocalizedCatalogue(catalogue, PORTAL_LANGUAGES[0]), ids)
    return {id: thing for id, thing in things.items() if thing.kind in KINDS}


def _edits(catalogue: Catalogue) -> list[tuple[str, Key, Rule]]:
    """Return the rules that may be resting, each with the ID of its thing. A cover's thing is its work."""
    with database.open_for_reading(catalogue.folder) as ledger:
        rules = {
            key: rule
            for key, rule in ledger.rules().items()
            if rule.sourced and rule.change != STAND_IN and key.predicate not in _HOUSEKEEPING
        }
        set_aside = ledger.set_aside()
    with RECORDS.read(catalogue.folder) as records:
        editions = Members(records).by_id(key.subject for key in rules if key.predicate == v.COVER)
    edits = [(digest(work), key, rule) for key, rule, work in set_aside if _is_cover(key, rule)]
    for key, rule in rules.items():
        is_cover = _is_cover(key, rule) and key.subject in editions
        edits.append((digest(editions[key.subject].work if is_cover else key.subject), key, rule))
    living = catalogue.directory.by_ids(list({id for id, _key, _rule in edits}))
    return [edit for edit in edits if edit[0] not in living]


def _is_cover(key: Key, rule: Rule) -> bool:
    return key.predicate == v.COVER and rule.adds


def _gather(catalogue: Catalogue, things: dict[str, Withdrawn]) -> list[Case]:
    """Count the work on some withdrawn things, which are given under each of their IDs."""
    cases = {thing.id: Case(thing) for thing in things.values()}
    for id, key, rule in catalogue.cached(_edits):
        if id in things and _is_cover(key, rule):
            cases[things[id].id].covers[iri_in(key.value)] = rule.change
        elif id in things:
            cases[things[id].id].changes.add(rule.change)
    for rows in _rows():
        label = str(rows.label)
        for batch in batches(things, _MAX_IDS_IN_QUERY):
            matching = rows.queryset.filter(**{f"{rows.column}__in": batch}).order_by()
            for id, count in matching.values_list(rows.column).annotate(Count("pk")):
                cases[things[id].id].rows[label] += count
    return list(cases.values())


def _totals_when_left(ledger: Ledger) -> dict[str, int]:
    """Map the ID of each thing that a librarian has left to how much work it carried then."""
    statement = "SELECT number FROM change WHERE action = ? AND reverted_by IS NULL"
    changes = History(ledger).load(number for (number,) in ledger.execute(statement, [Action.LEAVE.value]))
    return {digest(change.subject): int(change.body.lines[0].text) for change in reversed(changes)}


def with_name(catalogue: Catalogue, thing: Withdrawn) -> Withdrawn:
    """Return the thing with a label from the history or from a reader's shelf, if it has none of its own."""
    if thing.label:
        return thing
    with database.open_for_reading(catalogue.folder) as ledger:
        history = History(ledger)
        changes = history.load(history.numbers([thing.id]))
    labels = [change.label for change in changes if change.subject == thing.iri]
    labels += (
        Shelving.objects.filter(resource=thing.id).order_by("-updated").values_list("title", flat=True)[:1]
    )
    return replace(thing, label=next(filter(None, labels), ""))


class Successor(NamedTuple):
    """A living thing that may take over from a withdrawn one, with facts that tell it from its namesakes."""

    ref: Ref
    preview: str


def find_successors(localized: LocalizedCatalogue, kind: Kind, name: str, limit: int) -> list[Successor]:
    """Return the living things of a kind that match a name or, if none does, its main title or surname."""
    entries = autocomplete.find_by_name(localized, name, [kind])
    if not entries and (beginning := _FIRST_BREAK.split(name)[0]) != name:
        entries = autocomplete.find_by_name(localized, beginning, [kind])
    suggestions = autocomplete.with_previews(localized, entries[:limit])
    return [Successor(localized.ref(each.iri), each.preview) for each in suggestions]
