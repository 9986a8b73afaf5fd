"""A search as its page shows it: hits with their reasons, in groups."""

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

PREVIEWED = 3
# The best of the other kinds are picked from this many.
PREVIEW_POOL = 40


@dataclass(frozen=True)
class Hit:
    card: Card
    reasons: list[Reason]


@dataclass(frozen=True)
class Group:
    key: str
    count: int
    hits: list[Hit]

    @property
    def heading(self) -> StrOrPromise:
        return _("Subjects and places") if self.key == TOPICS else GROUPS[self.key][0].plural


def hits(searcher: Searcher, selection: Selection, entries: list[Entry]) -> list[Hit]:
    shown = cards(searcher.localized, [entry.number for entry in entries])
    reasons = explain(searcher, selection, entries)
    return [Hit(card, reasons[card.ref.thing]) for card in shown]


def other_groups(
    searcher: Searcher, selection: Selection, works: int | None, *, previews: bool
) -> list[Group]:
    """Every group, with its count for the words alone, and if wanted the best of those that are not works.

    `works` is how many works the words alone find, if that is known.
    """
    asked = searcher.ranker.expression(parse(selection.text), replace(selection.widened(), kind=""))
    if works is not None:
        asked = replace(asked, without=(*asked.without, Terms("kind", (Kind.WORK.key,))))
    found = searcher.run(asked, slice(0, PREVIEW_POOL * previews), None, {"kind": len(Kind)})
    totals = dict(found.counts.get("kind", ())) | ({Kind.WORK.key: works} if works else {})
    best: dict[str, list[Entry]] = {key: [] for key in GROUPS}
    for entry in found.entries:
        best[entry.kind.key if entry.kind.key in GROUPS else TOPICS].append(entry)
    shown = hits(searcher, selection, [entry for entries in best.values() for entry in entries[:PREVIEWED]])
    if works:
        # Above the works there is room only for what the query names.
        shown = [
            hit for hit in shown if any(reason.field == indexed_fields.NAMES.name for reason in hit.reasons)
        ]
    return [
        Group(
            key,
            sum(totals.get(kind.key, 0) for kind in kinds),
            [hit for hit in shown if hit.card.ref.thing.kind in kinds],
        )
        for key, kinds in GROUPS.items()
    ]
