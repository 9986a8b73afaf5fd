"""Queries for the pages of shelves and book lists."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Count, Prefetch, QuerySet
from django.http import HttpRequest

from community import visibility
from community.models import BookList, ListItem, User
from community.resources import cards_by_id
from community.shelves.models import Shelf
from community.view_helpers import paginate
from web.cards import Card
from web.pagination import PAGE_SIZE
from web.views import localized_catalogue
from web.withdrawn import withdrawn_by_id


def shelf_page(request: HttpRequest, owner: User, viewer: visibility.Viewer) -> dict[str, Any]:
    """Return the template context for a page of the owner's books, on the shelf that `?shelf=` names or all.

    `books` pairs each Shelving with its work's card, and `withdrawn` pairs the others with the works that
    have left the catalogue.
    """
    rows = visibility.shelvings(owner, viewer)
    counts = dict(rows.order_by().values_list("shelf").annotate(Count("pk")))
    shelf = request.GET.get("shelf", "")
    shelf = shelf if shelf in Shelf.values else ""
    context = paginate(request, rows.filter(shelf=shelf) if shelf else rows, PAGE_SIZE)
    localized = localized_catalogue()
    ids = [row.resource_id for row in context["rows"]]
    cards = cards_by_id(localized, ids)
    withdrawn = withdrawn_by_id(localized, ids)
    return context | {
        "shelf": shelf,
        "all_count": sum(counts.values()),
        "tabs": [(key, label, counts.get(key, 0)) for key, label in Shelf.choices],
        "books": [(row, cards[row.resource_id]) for row in context["rows"] if row.resource_id in cards],
        "withdrawn": [
            (row, withdrawn[row.resource_id]) for row in context["rows"] if row.resource_id in withdrawn
        ],
        "can_unshelve": owner == viewer,
    }


def distinct_works(cards: Iterable[Card]) -> list[Card]:
    """Return one card for each work. Merging works can leave a list with the same one twice."""
    return list({card.ref.thing.id: card for card in cards}.values())


def with_covers(lists: QuerySet[BookList], count: int = 4) -> list[tuple[BookList, list[Card]]]:
    """Pair each book list with the cards of its first `count` works."""
    first_items = Prefetch("items", ListItem.objects.all()[:count], to_attr="first_items")
    ids_by_list = {
        booklist: [item.resource_id for item in vars(booklist)["first_items"]]
        for booklist in lists.select_related("author").prefetch_related(first_items)
    }
    cards = cards_by_id(localized_catalogue(), (id for ids in ids_by_list.values() for id in ids))
    return [
        (booklist, distinct_works(cards[id] for id in ids if id in cards))
        for booklist, ids in ids_by_list.items()
    ]
