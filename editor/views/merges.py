"""The views that merge two things, and split one."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from editor import actions, autocomplete
from editor.forms import value_labels
from editor.forms.sheet import clean_search_text
from editor.queues import comparison
from editor.views.base import for_cataloguers, get_entry_or_404, render_page, run_and_redirect
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.rdf.terms import Text, digest
from web.views import localized_catalogue


@for_cataloguers("GET", edits=True)
def merge_or_split(request: HttpRequest, id: str) -> HttpResponse:
    """Show what a thing can be merged with, and what can be split off. `?q=` searches, `?with=` compares."""
    localized = localized_catalogue()
    entry = get_entry_or_404(localized, id)
    ref = localized.ref(entry.iri)
    search_text = clean_search_text(request.GET.get("q", ref.label))
    other = localized.find(request.GET.get("with", ""))
    pair = None
    if other and other != entry and other.kind is entry.kind:
        pair = comparison.compare(localized, entry.number, other.number)
    context = {
        "entry": entry,
        "ref": ref,
        "search_text": search_text,
        "pair": pair,
        "candidates": _merge_candidates(localized, entry, search_text),
        "editions": _splittable_editions(localized, entry),
        "aliases": _aliases(localized, entry),
    }
    return render_page(request, "editor/merge.html", _("Merge or split") + f": {ref.name}", context)


def _merge_candidates(
    localized: LocalizedCatalogue, entry: Entry, text: str
) -> list[tuple[str, autocomplete.Suggestion]]:
    """Return the ID and preview of each other thing of the same kind that matches the text."""
    others = [match for match in autocomplete.find_by_name(localized, text, [entry.kind]) if match != entry]
    return [
        (digest(suggestion.iri), suggestion) for suggestion in autocomplete.with_previews(localized, others)
    ]


def _splittable_editions(localized: LocalizedCatalogue, entry: Entry) -> list[tuple[str, str]]:
    """Return the label and IRI of each of a work's editions, or nothing if it has only one."""
    localized.graph.load([entry.iri], (v.HAS_EDITION,))
    iris = localized.graph.links(entry.iri, v.HAS_EDITION)
    if len(iris) < 2:
        return []
    value_labels.load_helpers(localized, iris)
    return sorted((value_labels.helper_label(localized, iri), iri) for iri in iris)


def _aliases(localized: LocalizedCatalogue, entry: Entry) -> list[tuple[Text, str]]:
    """Return the own label and the IRI of everything that `owl:sameAs` has joined to a thing."""
    iris = localized.directory.aliases.expand([entry.iri])[1:]
    return [(name, iri) for iri, name in actions.own_names(localized, iris).items()]


@for_cataloguers("POST", edits=True)
def decide(request: HttpRequest, one: str, other: str) -> HttpResponse:
    """Merge two things under the name of the one that `verdict` gives. Any other verdict keeps them apart."""
    verdict = request.POST.get("verdict")
    if verdict not in ("one", "other"):
        return run_and_redirect(request, lambda: actions.keep_apart(request.user, one, other), _("Saved."))
    preferred, duplicate = (one, other) if verdict == "one" else (other, one)
    message = _("Merged. You can revert this in the recent changes.")
    return run_and_redirect(request, lambda: actions.merge(request.user, preferred, duplicate), message)


@for_cataloguers("POST", edits=True)
def split(request: HttpRequest, id: str) -> HttpResponse:
    """Split the posted alias, or the posted editions, off a thing."""

    def action() -> None:
        if alias := request.POST.get("alias"):
            actions.split_alias(request.user, id, alias)
        else:
            actions.split_editions(request.user, id, request.POST.getlist("edition"))

    return run_and_redirect(request, action, _("Split. You can revert this in the recent changes."))
