"""The views of the queue of links to other datasets, which `tarinasto link` proposes."""

from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from editor import diffs, links
from editor.views.base import for_cataloguers, paginate, render_page, run_and_redirect
from graph.access.localized import LocalizedCatalogue
from graph.text.values import web_address
from ingest.linking import proposals
from ingest.linking.proposals import Proposal, Side, State
from web.pagination import Link
from web.views import localized_catalogue

PAGE_SIZE = 15
_TAB_LABELS = {
    State.PENDING: gettext_lazy("Undecided"),
    State.ACCEPTED: gettext_lazy("Accepted links"),
    State.REJECTED: gettext_lazy("Rejected links"),
}
_SCORE_LABELS = {
    "name": gettext_lazy("Name"),
    "parent": gettext_lazy("Broader"),
    "nearness": gettext_lazy("Nearness"),
    "born": gettext_lazy("Born"),
    "died": gettext_lazy("Died"),
}


def _column(side: Side) -> list[str]:
    """Return one side's names, parents, coordinates, and years of birth and death."""
    names = list(dict.fromkeys(name.text for name in side.names))
    return [
        ", ".join(names[:8]),
        " ‹ ".join(side.parents),
        "{:.3f}, {:.3f}".format(*side.point) if side.point else "",
        str(side.born or ""),
        str(side.died or ""),
    ]


def _proposal_context(localized: LocalizedCatalogue, proposal: Proposal) -> dict[str, Any]:
    headings = _("Name"), _("Broader"), _("Coordinates"), _("Born"), _("Died")
    table = zip(headings, _column(proposal.ours), _column(proposal.theirs), strict=True)
    return {
        "proposal": proposal,
        "is_pending": proposal.state is State.PENDING,
        "ours": diffs.link_to(localized, proposal.ours.iri, proposal.ours.label),
        "their_url": web_address(proposal.theirs.iri),
        "rows": [
            {"heading": heading, "ours": ours, "theirs": theirs, "differs": ours != theirs}
            for heading, ours, theirs in table
            if ours or theirs
        ],
        "scores": [(_SCORE_LABELS.get(name, name), score) for name, score in proposal.parts.items()],
    }


@for_cataloguers("GET")
def proposed_links(request: HttpRequest) -> HttpResponse:
    """List the proposed links that are in the state `?state=`, by default the undecided ones."""
    localized = localized_catalogue()
    selected = next((state for state in State if state == request.GET.get("state")), State.PENDING)
    positions, context = paginate(request, range(proposals.count(selected)), PAGE_SIZE)
    page = proposals.page(selected, number=positions.start // PAGE_SIZE + 1, size=PAGE_SIZE)
    context["links"] = [_proposal_context(localized, proposal) for proposal in page.proposals]
    context["tabs"] = [
        Link(label, f"?state={state}", state is selected) for state, label in _TAB_LABELS.items()
    ]
    return render_page(request, "editor/links.html", _("Proposed links"), context)


@for_cataloguers("POST", edits=True)
def decide(request: HttpRequest) -> HttpResponse:
    """Move a proposed link from the posted state `before` to the state `after`."""
    try:
        before = State(request.POST.get("before", ""))
        after = State(request.POST.get("after", ""))
    except ValueError as error:
        raise BadRequest from error
    id = request.POST.get("id", "")
    return run_and_redirect(
        request, lambda: links.decide(request.user, id, before, after), _("Saved."), "editor:links"
    )
