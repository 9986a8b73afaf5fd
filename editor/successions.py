"""What a librarian can do with a withdrawn thing that carries people's work: move that on, or leave it.

Each public function makes one change in the history, or raises EditRefused and changes nothing.
"""

from itertools import product
from typing import Any

from django.utils.translation import gettext as _

from editor.errors import EditRefused
from editor.overrides.history import Action, Line
from editor.overrides.things import MERGED
from editor.queues import withdrawn
from editor.transaction import Edit, edit_catalogue
from graph import fields
from graph import vocabulary as v
from graph.directory.read import Entry
from graph.kinds import Kind
from graph.rdf.terms import Text
from web.withdrawn import Withdrawn, find_withdrawn


def move_to_successor(user: Any, id: str, successor_id: str) -> None:
    """Merge a withdrawn thing into a living one of the same kind, which keeps its name and its address.

    Edits, notes and readers' rows stay on the IRI that they were written on, so a revert parts them again.
    An uploaded cover is lent to one of the successor's editions, as that of any weeded edition is.
    """
    with edit_catalogue(user) as edit:
        thing = _require_withdrawn(edit, id)
        successor = edit.localized.find(successor_id)
        if not successor:
            raise EditRefused(_("What you chose is no longer in the catalogue."), 404)
        if successor.kind is not thing.kind:
            raise EditRefused(_("Only two things of the same kind can be merged."), 400)
        name = edit.localized.ref(successor.iri).name
        edit.body.lines += [
            Line(successor.iri, name, "took_over", True, "", "", _name(thing)),
            Line(thing.iri, _name(thing), "merged", True, successor.iri, name),
        ]
        edit.add((thing.iri, term, successor.iri) for term in MERGED)
        _keep_name(edit, successor, thing)
        edit.record(Action.MERGE, successor.iri)


def leave(user: Any, id: str) -> None:
    """Take a withdrawn thing out of the queue. What is on it stays, and comes back if its record does."""
    with edit_catalogue(user) as edit:
        thing = _require_withdrawn(edit, id)
        case = withdrawn.case_of(edit.localized, thing)
        # The queue reads this total, to know whether more has come since.
        edit.body.lines.append(Line(thing.iri, _name(thing), "left", True, "", "", str(case.total)))
        edit.record(Action.LEAVE, thing.iri, _name(thing))


def _require_withdrawn(edit: Edit, id: str) -> Withdrawn:
    thing = find_withdrawn(edit.localized, id)
    if not thing or thing.kind not in withdrawn.KINDS:
        raise EditRefused(_("That is not withdrawn now. It has returned, or someone has moved it already."))
    return withdrawn.with_name(edit.localized.catalogue, thing)


def _name(thing: Withdrawn) -> str:
    return thing.name or _("Unnamed")


def _keep_name(edit: Edit, successor: Entry, thing: Withdrawn) -> None:
    """Hold the successor's names against those that librarians gave the other, or its record brings back."""
    graph, terms = edit.localized.graph, fields.NAME.terms
    graph.describe([successor.iri])
    names = graph.texts(successor.iri, *terms)
    rules = edit.ledger.rules(edit.localized.directory.aliases.expand([thing.iri]))
    is_namesake = thing.label in map(str, names)
    if is_namesake and not any(key.predicate in terms for key in rules):
        return
    if thing.label and not is_namesake:
        edit.add([(thing.iri, v.OTHER_NAME, Text(thing.label))])
        edit.add_to_diff(successor.iri, fields.OTHER_NAMES.name, text=thing.label)
    languages = {name.language for name in names}
    # A name in no one language competes with all others. A title in a further language is a gain.
    held = [None] if successor.kind is Kind.AUTHOR or "" in languages else ["", *languages]
    for term, language in product(terms, held):
        edit.hold(successor.iri, term, language)
    edit.add((successor.iri, term, name) for term in terms for name in graph.texts(successor.iri, term))
