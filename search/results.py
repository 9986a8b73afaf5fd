"""The results of a search as its page shows them: hits with their reasons, in groups by kind."""

from dataclasses import dataclass, replace
from itertools import groupby

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph.catalogue import Catalogue
from graph.directory.read import Entry
from graph.kinds import Kind
from search import indexed_fields
from search.answer import Answer, Page, Step
from search.explanations import explain
from search.reasons import Reason
from search.selection import GROUPS, NON_BOOKS, TOPICS, Selection
from web.cards import Card, cards

# How many hits of each other group are previewed above the works.
PREVIEWED = 3
# The previews are picked from this many of the best hits.
PREVIEW_POOL = 40


@dataclass(frozen=True)
class Hit:
    """One search result: the thing's card, the reasons why it matched, and the step that found it."""

    card: Card
    reasons: list[Reason]
    step: Step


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


@dataclass(frozen=True)
class Run:
    """Consecutive hits that one step found, under a heading that says which step it was."""

    step: Step
    heading: StrOrPromise
    note: StrOrPromise
    hits: list[Hit]


def runs(answer: Answer, page: Page, page_hits: list[Hit]) -> list[Run]:
    """Split a page of hits where the step changes. A search without words needs no headings."""
    understanding = answer.understanding
    if page.best_count < page.count:
        best_note = _("These do not match every word, but come close.")
    elif understanding.is_description:
        best_note = _("The books that come closest to your description.")
    else:
        best_note = _("No book matches every word. These come closest.")
    exact_heading = _("Exact matches") if understanding.query.wanted else ""
    wording: dict[Step, tuple[StrOrPromise, StrOrPromise]] = {
        Step.LEADING: (understanding.leading.label if understanding.leading else "", ""),
        Step.EXACT: (exact_heading, ""),
        Step.CORRECTED: (_("Matches for the corrected words"), ""),
        Step.BEST: (_("Best matches"), best_note),
    }
    return [Run(step, *wording[step], list(run)) for step, run in groupby(page_hits, lambda hit: hit.step)]


def hits(answer: Answer, steps: dict[Entry, Step]) -> list[Hit]:
    """Return the things that a search found, with their cards and reasons."""
    hit_cards = cards(answer.localized, [entry.number for entry in steps])
    reasons = explain(answer, steps)
    return [Hit(card, reasons[card.ref.thing], steps[card.ref.thing]) for card in hit_cards]


def non_books(answer: Answer) -> tuple[Selection, int]:
    """Return the search for the non-books that the answer hides, and its number of hits."""
    selection = answer.selection
    only = replace(selection, choices=(*selection.choices, NON_BOOKS))
    may_have_any = selection.hides_non_books and selection.finds_works
    is_worth_asking = may_have_any and answer.localized.catalogue.cached(_has_non_books)
    return only, answer.count(only) if is_worth_asking else 0


def _has_non_books(catalogue: Catalogue) -> bool:
    return bool(catalogue.directory.things["non_book"].any())


def other_groups(answer: Answer, works: int | None, *, previews: bool) -> list[Group]:
    """Return every group with its count for the query alone, whatever the reader has chosen.

    With `previews`, each group also has its best hits. `works` is how many works the query alone finds, if
    that is known.
    """
    searcher, unfiltered = answer.searcher, answer.selection.widened()
    if works is None:
        works = answer.count(replace(unfiltered, kind=Kind.WORK.key))
    expression = answer.other_kinds()
    window = slice(0, PREVIEW_POOL if previews else 0)
    found = searcher.run(expression, window, None, {"kind": len(Kind)})
    totals = dict(found.counts.get("kind", ())) | {Kind.WORK.key: works}
    best: dict[str, list[Entry]] = {key: [] for key in GROUPS}
    for entry in found.entries:
        best[entry.kind.key if entry.kind.key in GROUPS else TOPICS].append(entry)
    shown = (entry for entries in best.values() for entry in entries[:PREVIEWED])
    shown_hits = hits(answer, dict.fromkeys(shown, Step.EXACT))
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
