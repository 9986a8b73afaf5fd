"""Long lists, shown a page at a time. Only the things on the page are read from the graph."""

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
# A shorter list fits one row, and the reader is offered no choice of order.
MIN_SORTABLE = 7
ORDERS = {"newest": _("Newest first"), "oldest": _("Oldest first"), "name": _("A–Ö")}


@dataclass(frozen=True)
class Listing:
    """A whole list of things under a heading, as their numbers in the directory."""

    heading: StrOrPromise
    numbers: Numbers
    # A page can have several listings. The name is this one's anchor, and the prefix of its `page` parameter.
    name: str = ""
    # The badges of some of the things, by their position in `numbers`.
    notes: Mapping[int, str] | None = None
    # The current key of ORDERS, if the reader can choose the order.
    order: str = ""
    size: int = PAGE_SIZE


@dataclass(frozen=True)
class Link:
    """One of a row of links, such as tabs or page numbers, of which one may be the current one."""

    label: StrOrPromise
    url: str = ""
    current: bool = False


@dataclass(frozen=True)
class Pager:
    """The links that web/_pager.html shows. `previous` and `next` are addresses, and empty at the ends."""

    previous: str
    next: str
    pages: list[Link]


@dataclass(frozen=True)
class Shelf:
    """One page of a listing, as web/_shelf.html shows it. `count` is that of the whole listing."""

    heading: StrOrPromise
    anchor: str
    count: int
    cards: list[Card]
    pager: Pager | None
    orders: list[Link]


def in_order(localized: LocalizedCatalogue, numbers: Numbers, order: str) -> Numbers:
    """Sort things by a key of ORDERS."""
    if order == "name":
        return localized.directory.by_name(numbers, localized.language)
    return localized.directory.by_year(numbers, localized.language, newest_first=order == "newest")


def chosen_order(request: HttpRequest, default: str) -> str:
    """Return the key of ORDERS that the `sort` parameter names, or the default if it names none."""
    order = request.GET.get("sort", "")
    return order if order in ORDERS else default


def page_of(request: HttpRequest, count: int, size: int, parameter: str = "page") -> Page[int]:
    """Return the requested page of the positions in a list of `count` items, or raise Http404."""
    try:
        return Paginator(range(count), size).page(request.GET.get(parameter) or 1)
    except InvalidPage as error:
        raise Http404 from error


def pager(
    page: Page[int], other_parameters: list[tuple[str, str]], parameter: str = "page", anchor: str = ""
) -> Pager | None:
    """Return the links to the other pages, which all keep `other_parameters`, or None if there are none."""
    if not page.has_other_pages():
        return None

    def url(number: int) -> str:
        return f"?{urlencode([*other_parameters, (parameter, number)])}{anchor}"

    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
    return Pager(
        previous=url(page.number - 1) if page.has_previous() else "",
        next=url(page.number + 1) if page.has_next() else "",
        pages=[
            Link(str(number), url(number), number == page.number) if isinstance(number, int) else Link("…")
            for number in numbers
        ],
    )


def make_shelf(request: HttpRequest, localized: LocalizedCatalogue, listing: Listing) -> Shelf:
    """Load the cards on the requested page of a listing, and make its links to other pages and orders."""
    parameter = f"{listing.name}_page" if listing.name else "page"
    anchor = listing.name or "list"
    count = len(listing.numbers)
    page = page_of(request, count, listing.size, parameter)
    positions = list(page.object_list)
    shown = cards(localized, listing.numbers[positions])
    if listing.notes:
        shown = [
            replace(card, note=listing.notes.get(position, ""))
            for card, position in zip(shown, positions, strict=True)
        ]

    orders = []
    if listing.order and count >= MIN_SORTABLE and "letter" not in request.GET:
        orders = [Link(label, f"?sort={key}#{anchor}", key == listing.order) for key, label in ORDERS.items()]

    other_parameters = []
    if "letter" in request.GET:
        other_parameters.append(("letter", request.GET["letter"]))
    if listing.order and "sort" in request.GET:
        other_parameters.append(("sort", listing.order))
    links = pager(page, other_parameters, parameter, f"#{anchor}")
    return Shelf(listing.heading, anchor, count, shown, links, orders)
