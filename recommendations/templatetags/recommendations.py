"""Sections that this app adds to the pages of works, authors and searches."""

from typing import Any

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from recommendations.literary_context import load_context
from recommendations.reasons import Reason, join_names
from recommendations.same_genre import in_same_genre
from recommendations.shelves import SHELF_LENGTH, load_shelves
from recommendations.similar import pick_authors, pick_works, suggestions
from search.answer import Answer
from search.language.words import GAP, fold
from web.cards import Card, cards, linked
from web.templatetags.web import link

register = template.Library()

# With fewer similar works than this, the page also has a shelf of the work's genre.
FEW_SIMILAR = 2
CONTEXT_LENGTH = 4
SECTIONS_BESIDE_SEARCH = 4


@register.inclusion_tag("recommendations/_read_next.html")
def read_next(localized: LocalizedCatalogue, work: Entry) -> dict[str, Any]:
    """Show a work's shelves: librarians' picks, the next in its series, similar works and its author's."""
    shelves = load_shelves(localized, work)
    picks = pick_works(localized, [work.number], SHELF_LENGTH, per_author=1, barred=shelves.all)
    on_shelves = [*shelves.all, *(pick.number for pick in picks)]
    shown = {card.ref.thing.number: card for card in cards(localized, on_shelves)}
    same_genre = in_same_genre(localized, work, SHELF_LENGTH, on_shelves) if len(picks) < FEW_SIMILAR else ()
    authors = localized.refs_by_number(localized.directory.targets(work.number, fields.AUTHORS))
    return {
        "work": work,
        "author": authors[0] if len(authors) == 1 else None,
        "similar": suggestions(localized, picks),
        "same_genre": cards(localized, same_genre),
        **{name: [shown[number] for number in numbers.tolist()] for name, numbers in vars(shelves).items()},
    }


@register.inclusion_tag("recommendations/_context.html")
def literary_context(localized: LocalizedCatalogue, card: Card) -> dict[str, Any]:
    """Show the start of each list in a work's literary context, and its timeline."""
    work = card.ref.thing
    context = load_context(localized, work, CONTEXT_LENGTH)
    has_more = any(len(items) == CONTEXT_LENGTH for items in context.lists.values())
    # The page shows its stated adaptations, and the picks that it makes itself, further up.
    picks = context.lists["librarian_picks"]
    context.lists["librarian_picks"] = [item for item in picks if item.evidence.source.thing != work]
    stated = localized.directory.targets(work.number, fields.ADAPTATIONS)
    adaptations = context.lists["adaptations"]
    context.lists["adaptations"] = [item for item in adaptations if item.card.ref.thing.number not in stated]
    return {
        "work": work,
        "sections": context.sections(),
        "timeline": context.timeline(card),
        "has_more": has_more,
    }


@register.inclusion_tag("recommendations/_beside_search.html")
def context_beside_search(answer: Answer, card: Card) -> dict[str, Any]:
    """Show a glimpse of the first hit's literary context, if the query is that work's title."""
    if not (card.is_work and _is_title_of(answer, card)):
        return {}
    sections = load_context(answer.localized, card.ref.thing, limit=1).sections()
    return {"card": card, "sections": sections[:SECTIONS_BESIDE_SEARCH]}


def _is_title_of(answer: Answer, card: Card) -> bool:
    """Return whether the query is one of the work's titles, with nothing else but its authors' names."""
    work = card.ref.thing
    query = " ".join(fold(term.text) for term in answer.understanding.query.wanted)
    authors = [author.thing.number for author in linked(card.authors)]
    names = answer.searcher.lexicon.names([work.number, *authors])
    titles = fold(names.pop(work.number, "")).split(f" {GAP} ")
    author_words = {word for name in names.values() for word in fold(name).split()}
    forms = {form for title in titles for form in (title, title.removeprefix("the ")) if form}
    for form in forms:
        if f" {form} " in f" {query} ":
            other_words = query.replace(form, "", 1).split()
            if author_words.issuperset(other_words):
                return True
    return False


@register.inclusion_tag("recommendations/_similar_authors.html")
def similar_authors(localized: LocalizedCatalogue, author: Entry) -> dict[str, Any]:
    """Show the authors who write like this one."""
    return {"similar": suggestions(localized, pick_authors(localized, author.number, SHELF_LENGTH))}


@register.filter
def reasons_sentence(reasons: list[Reason]) -> SafeString:
    """Join the reasons for a suggestion into one sentence, in which the subjects are links."""
    # The wording is escaped, and `link` escapes the names.
    clauses = [
        escape(reason.wording) % {"things": join_names([link(ref) for ref in reason.refs], reason.language)}
        for reason in reasons
    ]
    text = "; ".join(clauses)
    return mark_safe(text[:1].upper() + text[1:])
