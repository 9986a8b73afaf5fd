"""Template filters that draw a card as a cover, a portrait or a book on a shelf.

The picture's address goes into the cache's key beside the card, because a local file can come and go.
"""

from django import template
from django.utils.safestring import SafeString

from web.cards import Card
from web.fragments import cached_fragment

register = template.Library()


@register.filter
def cover(card: Card, picture: str | None = None) -> SafeString:
    """Draw a work's cover, with the card's own picture unless another address is given."""
    return cached_fragment("web/_cover.html", card=card, picture=card.picture if picture is None else picture)


@register.filter
def portrait(card: Card, picture: str | None = None) -> SafeString:
    """Draw a person's portrait, with the card's own picture unless another address is given."""
    address = card.picture if picture is None else picture
    return cached_fragment("web/_portrait.html", card=card, picture=address)


@register.filter
def book(card: Card) -> SafeString:
    """Draw an item of `ul.books`: a cover with its title and authors, or a person who has won an award."""
    return cached_fragment("web/_book.html", card=card, picture=card.picture)
