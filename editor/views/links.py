"""The queue of links that `tarinasto link` has proposed."""

from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from editor import diffs, links
from editor.views.base import attempt, paged, staff
from graph.access.localized import LocalizedCatalogue
from graph.text.values import web_address
from ingest.linking import proposals
from ingest.linking.proposals import Proposal, Side, State
from web.pagination import Link
from web.views import localized_catalogue

PAGE_SIZE = 15
_STATES = {
    State.PENDING: gettext_lazy("Undecided"),
    State.ACCEPTED: gettext_lazy("Accepted links"),
    State.REJECTED: gettext_lazy("Rejected links"),
}
_PARTS = {
    "name": gettext_lazy("Name"),
    "parent": gettext_lazy("Broader"),
    "nearness": gettext_lazy("Nearness"),
    "born": gettext_lazy("Born"),
    "died": gettext_lazy("Died"),
}


def _facts(side: Side) -> list[str]:
    return [
        ", ".join(list(dict.fromkeys(name.text for name in side.names))[:8]),
        " ‹ ".join(side.parents),
        "{:.3f}, {:.3f}".format(*side.point) if side.point else "",
        str(side.born or ""),
        str(side.died or ""),
    ]


def _shown(localized: LocalizedCatalogue, proposal: Proposal) -> dict[str, Any]:
    headings = _("Name"), _("Broader"), _("Coordinates"), _("Born"), _("Died")
    table = zip(headings, _facts(proposal.ours), _facts(proposal.theirs), strict=True)
    return {
        "proposal": proposal,
        "ours": diffs.named(localized, proposal.ours.iri, proposal.ours.label),
        "address": web_address(proposal.theirs.iri),
        "rows": [row for row in table if any(row[1:])],
        "parts": [(_PARTS.get(name, name), score) for name, score in proposal.parts.items()],
    }


@staff("GET")
def proposed(request: HttpRequest) -> HttpResponse:
    localized = localized_catalogue()
    state = next((each for each in State if each == request.GET.get("state")), State.PENDING)
    places, context = paged(request, range(proposals.count(state)), PAGE_SIZE)
    page = proposals.page(state, number=places.start // PAGE_SIZE + 1, size=PAGE_SIZE)
    context["links"] = [_shown(localized, each) for each in page.proposals]
    context["tabs"] = [Link(label, f"?state={each}", each is state) for each, label in _STATES.items()]
    return render(request, "editor/links.html", context)


@staff("POST", edits=True)
def decide(request: HttpRequest) -> HttpResponse:
    try:
        before, after = (State(request.POST.get(name, "")) for name in ("before", "after"))
    except ValueError as error:
        raise BadRequest from error
    id = request.POST.get("id", "")
    return attempt(
        request, lambda: links.decide(request.user, id, before, after), _("Saved."), "editor:links"
    )
