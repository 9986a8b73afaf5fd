"""Template filters for search results, and for forms that keep the current search."""

import html
from dataclasses import replace
from typing import Any

from django import template
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from search.examples import examples
from search.language.query import MAX_LENGTH
from search.passages import Passage
from search.reasons import Reason
from search.results import Hit
from search.selection import Selection
from web.views import localized_catalogue

register = template.Library()


@register.simple_tag
def max_typed_length() -> int:
    """Return the `maxlength` of a query's field.

    Browsers count an emoji as two characters, and cut in silence. So they allow more than the portal reads,
    and the portal says what it has left out.
    """
    return 2 * MAX_LENGTH


@register.inclusion_tag("search/_examples.html")
def search_examples() -> dict[str, Any]:
    """Show a few searches in ordinary words that find something."""
    return {"examples": examples(localized_catalogue())}


@register.filter
def informative_reasons(hit: Hit) -> list[Reason]:
    """Return why a hit matched. Unless it is a work, leave out a reason that only repeats its name."""
    if hit.card.is_work:
        return hit.reasons
    name = hit.card.ref.label
    return [reason for reason in hit.reasons if "".join(reason.passage or ()) != name]


@register.filter
def highlighted(passage: Passage) -> SafeString:
    """Write a passage as text, with its matches in `mark` elements."""
    pieces = enumerate(map(html.escape, passage))
    return SafeString("".join(f"<mark>{text}</mark>" if position % 2 else text for position, text in pieces))


@register.filter
def hidden_fields(selection: Selection) -> SafeString:
    """Write a selection as hidden inputs, so that submitting a form keeps it."""
    return format_html_join("", '<input type="hidden" name="{}" value="{}">', selection.parameters)


@register.filter
def without_text(selection: Selection) -> Selection:
    """Return the selection without its search words, for a form that has its own box for them."""
    return replace(selection, text="")
