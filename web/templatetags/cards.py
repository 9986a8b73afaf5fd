"""Covers, portraits and books on a shelf. As templates, they took a quarter of a page's time."""

from html import escape

from django import template
from django.utils.safestring import SafeString
from django.utils.text import Truncator

from web.cards import Card
from web.templatetags.web import lang, links

register = template.Library()

MAX_TITLE = 70
SHOWN_AUTHORS = 2


def _image(card: Card, picture: str | None) -> str:
    address = card.picture if picture is None else picture
    return address and f'<img src="{escape(address)}" alt="" loading="lazy" referrerpolicy="no-referrer">'


@register.filter
def cover(card: Card, picture: str | None = None) -> SafeString:
    """Decoration: the title stands beside it as text. A picture lies on top, and this shows if it fails."""
    author, title = card.authors[0].name if card.authors else "", card.ref.name
    if len(title) > MAX_TITLE:
        title = Truncator(title).chars(MAX_TITLE)
    return SafeString(
        f'<span class="cover {card.design}" aria-hidden="true">'
        f'<span class="cover-author" data-text="{escape(author)}"></span>'
        f'<span class="cover-title" data-text="{escape(title)}"{lang(card.ref.text)}></span>'
        f"{_image(card, picture)}</span>"
    )


@register.filter
def portrait(card: Card, picture: str | None = None) -> SafeString:
    return SafeString(
        f'<span class="portrait {card.design}" aria-hidden="true" data-text="{escape(card.initials)}">'
        f"{_image(card, picture)}</span>"
    )


@register.filter
def book(card: Card) -> SafeString:
    """An item of `ul.books`. Among an award's winners it can be a person."""
    badge = card.note and f'<span class="badge">{escape(card.note)}</span>'
    picture = cover(card) if card.is_work else f'<span class="stand">{portrait(card)}</span>'
    line = ""
    if card.is_work:
        authors = f"{links(card.authors[:SHOWN_AUTHORS])}{'&nbsp;…' * (len(card.authors) > SHOWN_AUTHORS)}"
        year = f"<span>{card.year}</span>" if card.year else ""
        line = f'<span class="book-line"><span>{authors}</span> {year}</span>'
    return SafeString(
        f'<li class="book">{badge} <a class="book-link" href="{escape(card.ref.url)}">{picture}'
        f'<span class="book-title"{lang(card.ref.text)}>{escape(card.ref.name)}</span></a> {line}</li>\n'
    )
