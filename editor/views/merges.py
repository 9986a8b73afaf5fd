"""Merging two things, and splitting one."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from editor import actions, autocomplete
from editor.forms import rows, value_labels
from editor.forms.sheet import MAX_TYPED
from editor.queues import comparison
from editor.views.base import attempt, found, staff
from graph import fields
from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.rdf.terms import digest
from web.views import localized_catalogue


@staff("GET", edits=True)
def choose(request: HttpRequest, id: str) -> HttpResponse:
    localized = localized_catalogue()
    entry = found(localized, id)
    ref = localized.ref(entry.iri)
    text = rows.tidy(request.GET.get("q", ref.label), fields.NAME)[:MAX_TYPED]
    context: dict[str, Any] = {"entry": entry, "ref": ref, "text": text}
    other = localized.find(request.GET.get("with", ""))
    if other and other != entry and other.kind is entry.kind:
        context["pair"] = comparison.compare(localized, entry.number, other.number)
    others = [each for each in autocomplete.find(localized, text, [entry.kind]) if each != entry]
    context["others"] = [(digest(each.iri), each) for each in autocomplete.previews(localized, others)]

    localized.graph.load([entry.iri], (v.HAS_EDITION,))
    editions = localized.graph.links(entry.iri, v.HAS_EDITION)
    value_labels.load_helpers(localized, editions)
    context["editions"] = sorted((value_labels.helper_label(localized, each), each) for each in editions)
    group = localized.directory.aliases.expand([entry.iri])
    apart = TripleLoader(localized.catalogue.store, Aliases({}))
    apart.describe(group[1:])
    context["aliases"] = [(apart.label(each, localized.language), each) for each in group[1:]]
    return render(request, "editor/merge.html", context)


@staff("POST", edits=True)
def decide(request: HttpRequest, one: str, other: str) -> HttpResponse:
    verdict = request.POST.get("verdict")
    if verdict not in ("one", "other"):
        return attempt(request, lambda: actions.keep_apart(request.user, one, other), _("Saved."))
    kept, gone = (one, other) if verdict == "one" else (other, one)
    done = _("Merged. You can revert this in the recent changes.")
    return attempt(request, lambda: actions.merge(request.user, kept, gone), done)


@staff("POST", edits=True)
def split(request: HttpRequest, id: str) -> HttpResponse:
    def act() -> None:
        if alias := request.POST.get("alias"):
            actions.split_alias(request.user, id, alias)
        else:
            actions.split_editions(request.user, id, request.POST.getlist("edition"))

    return attempt(request, act, _("Split. You can revert this in the recent changes."))
