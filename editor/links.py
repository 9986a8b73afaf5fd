"""Decides on proposed links to other datasets, and records each decision in the history of changes."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from editor.errors import EditRefused
from editor.overrides.history import Action, Step
from editor.overrides.import_hook import edits_kept
from editor.transaction import Edit, edit_catalogue
from graph.errors import BadInput
from ingest.linking import decisions, proposals
from ingest.linking.proposals import Proposal, State


def _change_state(edit: Edit, id: str, before: State, after: State) -> Proposal:
    proposal = proposals.find(id)
    is_valid_transition = before is not after and State.PENDING in (before, after)
    if not proposal or proposal.state is not before or not is_valid_transition:
        raise EditRefused(_("Someone has decided on this link meanwhile."))
    try:
        with edits_kept(edit.draft, edit.ledger):
            decisions.decide_in(edit.draft, [id], edit.author, after)
    except BadInput as error:
        message = _("The link cannot be made: one of the two is gone, or is linked to another.")
        raise EditRefused(message) from error
    edit.body.links.append((id, before, after))
    return proposal


def decide(user: Any, id: str, before: State, after: State) -> None:
    """Accept or reject a pending link, or make a decided one pending again.

    `before` is the state that the librarian saw. If the link is in another one by now, EditRefused is raised.
    """
    with edit_catalogue(user) as edit:
        proposal = _change_state(edit, id, before, after)
        our_iri = edit.current_iri(proposal.ours.iri)
        is_undone = after is State.PENDING
        edit.add_to_diff(
            our_iri,
            before if is_undone else after,
            came=not is_undone,
            text=f"{proposal.theirs} <{proposal.theirs.iri}>",
        )
        edit.record(Action.LINK, our_iri)


def revert(edit: Edit, steps: Sequence[Step]) -> None:
    """Put the links that a change decided on back in their earlier states."""
    for id, before, after in steps:
        _change_state(edit, id, State(after), State(before))
