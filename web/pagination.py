"""Long lists, a page at a time. Only the things on the page are read from the graph."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.core.paginator import InvalidPage, Page, Paginator
from django.http import Http404, HttpRequest
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from web.cards import Card, cards

PAGE_SIZE = 36
ORDERS = {"newest": _("Newest first"), "oldest": _("Oldest first"), "name": _("A–Ö")}


@dataclass(frozen=True)
class Listing:
    """Things in order, under a heading. A page can have several; `name` tells their page numbers apart."""

    heading: StrOrPromise
    numbers: Numbers
    name: str = ""
    # By place in the list.
    notes: Mapping[int, str] | None = None
    # The key in ORDERS, if the reader can choose.
    order: str = ""
    size: int = PAGE_SIZE


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str = ""
    current: bool = False


@dataclass(frozen=True)
class Pager:
    previous: str
    next: str
    pages: list[Link]


@dataclass(frozen=True)
class Shelf:
    """One page of a listing."""

    heading: StrOrPromise
    anchor: str
    count: int
    cards: list[Card]
    pager: Pager | None
    orders: list[Link]


def ordered(localized: LocalizedCatalogue, numbers: Numbers, order: str) -> Numbers:
    if order == "name":
        return localized.directory.by_name(numbers, localized.language)
    return localized.directory.by_year(numbers, localized.language, newest_first=order == "newest")


def chosen_order(request: HttpRequest, default: str) -> str:
    order = request.GET.get("sort", "")
    return order if order in ORDERS else default


def page_of(request: HttpRequest, count: int, size: int, parameter: str = "page") -> Page[int]:
    """The places on the page that was asked for."""
    try:
        return Paginator(range(count), size).page(request.GET.get(parameter) or 1)
    except InvalidPage as error:
        raise Http404 from error


def pager(
    page: Page[int], kept: list[tuple[str, str]], parameter: str = "page", anchor: str = ""
) -> Pager | None:
    if not page.has_other_pages():
        return None

    def url(number: int) -> str:
        return f"?{urlencode([*kept, (parameter, number)])}{anchor}"

    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
    return Pager(
        url(page.number - 1) if page.has_previous() else "",
        url(page.number + 1) if page.has_next() else "",
        [Link(str(n), url(n), n == page.number) if isinstance(n, int) else Link("…") for n in numbers],
    )


def shelve(request: HttpRequest, localized: LocalizedCatalogue, listing: Listing) -> Shelf:
    parameter = f"{listing.name}_page" if listing.name else "page"
    anchor = listing.name or "list"
    page = page_of(request, len(listing.numbers), listing.size, parameter)
    places = list(page.object_list)
    shown = cards(localized, listing.numbers[places])
    if listing.notes:
        shown = [
            replace(card, note=listing.notes.get(at, "")) for card, at in zip(shown, places, strict=True)
        ]
    letter = [("letter", request.GET["letter"])] if "letter" in request.GET else []
    orders = []
    if listing.order and len(listing.numbers) > 6 and not letter:
        orders = [Link(label, f"?sort={key}#{anchor}", key == listing.order) for key, label in ORDERS.items()]
    kept = letter + ([("sort", listing.order)] if listing.order and "sort" in request.GET else [])
    return Shelf(
        listing.heading,
        anchor,
        len(listing.numbers),
        shown,
        pager(page, kept, parameter, f"#{anchor}"),
        orders,
    )
