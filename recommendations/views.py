from dataclasses import dataclass, replace

import numpy as np
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.kinds import Kind
from recommendations.literary_context import load_context
from recommendations.reasons import subjects_of
from recommendations.similar import pick_works, suggestions
from recommendations.similarity.model import Model
from search.searcher import Searcher
from search.selection import Selection
from web.cards import cards
from web.views import localized_catalogue

MAX_WORKS = 10
MAX_WISHES = 10
SHOWN = 18
SHOWN_THEMES = 14
SHOWN_MATCHES = 6
CONTEXT_LENGTH = 50


@dataclass(frozen=True)
class Wish:
    """The works that a reader liked, and the subjects that they want more and less of."""

    work: tuple[Entry, ...]
    more: tuple[Entry, ...]
    less: tuple[Entry, ...]

    @property
    def parameters(self) -> list[tuple[str, str]]:
        return [(name, entry.id) for name, entries in vars(self).items() for entry in entries]

    @property
    def url(self) -> str:
        return "?" + urlencode(self.parameters)

    def without(self, entry: Entry) -> "Wish":
        return Wish(*(tuple(each for each in entries if each != entry) for entries in vars(self).values()))


def _wish(request: HttpRequest, localized: LocalizedCatalogue) -> Wish:
    def entries(name: str, most: int) -> tuple[Entry, ...]:
        found = (localized.find(id) for id in request.GET.getlist(name)[:most])
        return tuple(dict.fromkeys(e for e in found if e and (e.kind is Kind.WORK) == (name == "work")))

    return Wish(entries("work", MAX_WORKS), entries("more", MAX_WISHES), entries("less", MAX_WISHES))


@require_safe
def like_these(request: HttpRequest) -> HttpResponse:
    localized = localized_catalogue()
    wish, text = _wish(request, localized), request.GET.get("add", "").strip()
    works = np.array([entry.number for entry in wish.work], np.int32)
    more, less = ([entry.number for entry in entries] for entries in (wish.more, wish.less))
    picks, themes = [], []
    if len(works):
        picks = pick_works(localized, works, SHOWN, per_author=2, more=more, less=less)
        own = subjects_of(localized.directory, works)
        weighty = [
            n for n in localized.catalogue.keep(Model).profile(works).top(200).columns.tolist() if n in own
        ]
        for ref in localized.listed(dict.fromkeys([*weighty[:SHOWN_THEMES], *more, *less])):
            entry, neutral = ref.thing, wish.without(ref.thing)
            state = "more" if entry in wish.more else "less" if entry in wish.less else ""
            to_more = neutral if state == "more" else replace(neutral, more=(entry, *neutral.more))
            to_less = neutral if state == "less" else replace(neutral, less=(entry, *neutral.less))
            themes.append({"ref": ref, "state": state, "more": to_more.url, "less": to_less.url})
    matches = (
        Searcher(localized).find(Selection(text, Kind.WORK.key), slice(0, SHOWN_MATCHES)).entries
        if text
        else []
    )
    context = {
        "wish": wish,
        "is_full": len(works) >= MAX_WORKS,
        "chosen": [(card, wish.without(card.ref.thing).url) for card in cards(localized, works)],
        "add": text,
        "matches": [
            (card, replace(wish, work=(*wish.work, card.ref.thing)).url)
            for card in cards(localized, [entry.number for entry in matches if entry not in wish.work])
        ],
        "themes": themes,
        "similar": suggestions(localized, picks),
    }
    return render(request, "recommendations/like_these.html", context)


@require_safe
def context(request: HttpRequest, id: str) -> HttpResponse:
    """All of what the work's page shows the beginning of."""
    localized = localized_catalogue()
    work = localized.find(id)
    if not work or work.kind is not Kind.WORK:
        raise Http404
    found, (card,) = load_context(localized, work, CONTEXT_LENGTH), cards(localized, [work.number])
    page = {"card": card, "work": work, "sections": found.sections(), "timeline": found.timeline(card)}
    return render(request, "recommendations/context.html", page)
