"""The results of a search as its page shows them: hits with their reasons, in groups by kind."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph.directory.read import Entry
from graph.kinds import Kind
from search import indexed_fields
from search.explanations import Reason, explain
from search.expressions import Terms
from search.language.query import parse
from search.searcher import Searcher
from search.selection import GROUPS, TOPICS, Selection
from web.cards import Card, cards

# How many hits of each other group are previewed above the works.
PREVIEWED = 3
# The previews are picked from this many of the best hits.
PREVIEW_POOL = 40


@dataclass(frozen=True)
class Hit:
    """One search result: the thing's card, and the reasons why it matched."""

    card: Card
    reasons: list[Reason]


@dataclass(frozen=True)
class Group:
    """The results of one of `selection.GROUPS`: how many there are, and the few that are previewed."""

    key: str
    count: int
    hits: list[Hit]

    @property
    def heading(self) -> StrOrPromise:
        """The group's title on the page."""
        return _("Subjects and places") if self.key == TOPICS else GROUPS[self.key][0].plural


def hits(searcher: Searcher, selection: Selection, entries: list[Entry]) -> list[Hit]:
    """Return the things that a search found, with their cards and reasons."""
    hit_cards = cards(searcher.localized, [entry.number for entry in entries])
    reasons = explain(searcher, selection, entries)
    return [Hit(card, reasons[card.ref.thing]) for card in hit_cards]


def other_groups(
    searcher: Searcher, selection: Selection, works: int | None, *, previews: bool
) -> list[Group]:
    """Return every group with its count for the words alone, whatever the filters are.

    With `previews`, each group also has its best hits. `works` is how many works the words alone find, if
    that is known. Works are then not searched for again.
    """
    expression = searcher.ranker.expression(parse(selection.text), replace(selection.widened(), kind=""))
    if works is not None:
        expression = replace(expression, without=(*expression.without, Terms("kind", (Kind.WORK.key,))))
    window = slice(0, PREVIEW_POOL if previews else 0)
    found = searcher.run(expression, window, None, {"kind": len(Kind)})
    totals = dict(found.counts.get("kind", ()))
    if works:
        totals[Kind.WORK.key] = works
    best: dict[str, list[Entry]] = {key: [] for key in GROUPS}
    for entry in found.entries:
        best[entry.kind.key if entry.kind.key in GROUPS else TOPICS].append(entry)
    shown_hits = hits(
        searcher, selection, [entry for entries in best.values() for entry in entries[:PREVIEWED]]
    )
    if works:
        # Above the works there is room only for what the query names.
        shown_hits = [
            hit
            for hit in shown_hits
            if any(reason.field == indexed_fields.NAMES.name for reason in hit.reasons)
        ]
    return [
        Group(
            key,
            sum(totals.get(kind.key, 0) for kind in kinds),
            [hit for hit in shown_hits if hit.card.ref.thing.kind in kinds],
        )
        for key, kinds in GROUPS.items()
    ]
