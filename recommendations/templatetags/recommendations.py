"""Sections that this app adds to the pages of works, authors and searches."""

from typing import Any

import numpy as np
from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from recommendations.literary_context import Evidence, load_context
from recommendations.reasons import Reason, joined
from recommendations.shelves import SHELF, load_shelves
from recommendations.similar import pick_authors, pick_works, suggestions
from search.language.query import parse
from search.language.words import GAP, fold
from search.searcher import Searcher
from web.cards import Card, cards, linked
from web.templatetags.web import lang, link

register = template.Library()

CONTEXT_LENGTH = 4


@register.inclusion_tag("recommendations/_read_next.html")
def read_next(localized: LocalizedCatalogue, work: Entry) -> dict[str, Any]:
    shelves = load_shelves(localized, work)
    picks = pick_works(localized, np.array([work.number], np.int32), SHELF, per_author=1, barred=shelves.all)
    shown = {
        card.ref.thing.number: card
        for card in cards(localized, [*shelves.all, *(pick.number for pick in picks)])
    }
    authors = localized.listed(localized.directory.targets(work.number, fields.AUTHORS))
    return {
        "work": work,
        "author": authors[0] if len(authors) == 1 else None,
        "similar": suggestions(localized, picks),
        **{name: [shown[number] for number in numbers.tolist()] for name, numbers in vars(shelves).items()},
    }


@register.inclusion_tag("recommendations/_context.html")
def literary_context(localized: LocalizedCatalogue, card: Card) -> dict[str, Any]:
    work = card.ref.thing
    context = load_context(localized, work, CONTEXT_LENGTH)
    has_more = any(len(items) == CONTEXT_LENGTH for items in context.lists.values())
    # The page shows its adaptations, and the picks that it makes itself, further up.
    picks = context.lists["librarian_picks"]
    picks[:] = [item for item in picks if item.evidence.source.thing != work]
    context.lists["adaptations"].clear()
    return {
        "work": work,
        "sections": context.sections(),
        "timeline": context.timeline(card),
        "has_more": has_more,
    }


@register.inclusion_tag("recommendations/_beside_search.html")
def context_beside_search(localized: LocalizedCatalogue, text: str, card: Card) -> dict[str, Any]:
    """If the query is the title of its first hit, with or without the author."""
    if not card.is_work:
        return {}
    work = card.ref.thing
    typed = " ".join(fold(term.text) for term in parse(text).wanted)
    names = Searcher(localized).lexicon.names(
        [work.number, *(author.thing.number for author in linked(card.authors))]
    )
    titles = fold(names.pop(work.number, "")).split(f" {GAP} ")
    allowed = {word for name in names.values() for word in fold(name).split()}
    forms = {form for title in titles for form in (title, title.removeprefix("the ")) if form}
    if not any(
        f" {form} " in f" {typed} " and set(typed.replace(form, "", 1).split()) <= allowed for form in forms
    ):
        return {}
    return {"card": card, "sections": load_context(localized, work, 1).sections()[:4]}


@register.inclusion_tag("recommendations/_similar_authors.html")
def similar_authors(localized: LocalizedCatalogue, author: Entry) -> dict[str, Any]:
    return {"similar": suggestions(localized, pick_authors(localized, author.number, SHELF))}


@register.filter
def because(reasons: list[Reason]) -> SafeString:
    # The wording is escaped, and `link` escapes the names.
    clauses = [
        escape(reason.wording) % {"things": joined([link(ref) for ref in reason.refs], reason.language)}
        for reason in reasons
    ]
    text = "; ".join(clauses)
    return mark_safe(text[:1].upper() + text[1:])


@register.filter
def attribution(evidence: Evidence) -> SafeString:
    source = format_html(
        '<a href="{}"{}>{}</a>', evidence.url, lang(evidence.source.text), evidence.source.name
    )
    return mark_safe(escape(evidence.wording) % {"source": source})
