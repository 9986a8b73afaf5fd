"""Deciding on proposed links, so that the decision is in the history like any other change."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from editor.errors import NotDone
from editor.overrides.history import Action, Step
from editor.overrides.import_hook import edits_kept
from editor.transaction import Edit, edit_catalogue
from graph.errors import BadInput
from ingest.linking import decisions, proposals
from ingest.linking.proposals import Proposal, State


def _move(edit: Edit, id: str, before: State, after: State) -> Proposal:
    proposal = proposals.find(id)
    if (
        not proposal
        or proposal.state is not before
        or (before is after)
        or State.PENDING not in (before, after)
    ):
        raise NotDone(_("Someone has decided on this link meanwhile."))
    try:
        with edits_kept(edit.draft, edit.ledger):
            decisions.decide_in(edit.draft, [id], edit.author, after)
    except BadInput as error:
        raise NotDone(
            _("The link cannot be made: one of the two is gone, or is linked to another.")
        ) from error
    edit.body.links.append((id, before, after))
    return proposal


def decide(user: Any, id: str, before: State, after: State) -> None:
    with edit_catalogue(user) as edit:
        proposal = _move(edit, id, before, after)
        ours, is_undone = edit.now(proposal.ours.iri), after is State.PENDING
        edit.tell(
            ours,
            before if is_undone else after,
            came=not is_undone,
            text=f"{proposal.theirs} <{proposal.theirs.iri}>",
        )
        edit.record(Action.LINK, ours)


def revert(edit: Edit, steps: Sequence[Step]) -> None:
    for id, before, after in steps:
        _move(edit, id, State(after), State(before))
