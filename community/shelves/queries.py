from collections.abc import Iterable
from typing import Any

from django.db.models import Count, Prefetch, QuerySet
from django.http import HttpRequest

from community import visibility
from community.models import BookList, ListItem, User
from community.resources import cards_of
from community.shelves.models import Shelf
from community.view_helpers import paged
from web.cards import Card
from web.pagination import PAGE_SIZE
from web.views import localized_catalogue


def shelf_page(request: HttpRequest, owner: User, viewer: visibility.Viewer) -> dict[str, Any]:
    rows = visibility.shelvings(owner, viewer)
    counts = dict(rows.order_by().values_list("shelf").annotate(Count("pk")))
    shelf = request.GET.get("shelf", "")
    shelf = shelf if shelf in Shelf.values else ""
    context = paged(request, rows.filter(shelf=shelf) if shelf else rows, PAGE_SIZE)
    cards = cards_of(localized_catalogue(), (row.resource_id for row in context["rows"]))
    return context | {
        "shelf": shelf,
        "all_count": sum(counts.values()),
        "tabs": [(key, label, counts.get(key, 0)) for key, label in Shelf.choices],
        "books": [(row, cards[row.resource_id]) for row in context["rows"] if row.resource_id in cards],
        "gone": [row for row in context["rows"] if row.resource_id not in cards],
    }


def distinct(cards: Iterable[Card]) -> list[Card]:
    """Works that were merged are one."""
    return list({card.ref.thing.id: card for card in cards}.values())


def with_covers(lists: QuerySet[BookList], count: int = 4) -> list[tuple[BookList, list[Card]]]:
    found = list(
        lists.select_related("author").prefetch_related(
            Prefetch("items", ListItem.objects.all()[:count], "first")
        )
    )
    ids = {each: [item.resource_id for item in vars(each)["first"]] for each in found}
    cards = cards_of(localized_catalogue(), (id for each in ids.values() for id in each))
    return [(each, distinct(cards[id] for id in ids[each] if id in cards)) for each in found]
