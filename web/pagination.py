"""Long lists, shown a page at a time. Only the things on the page are read from the graph."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from django.core.paginator import InvalidPage, Page, Paginator
from django.http import Http404, HttpRequest
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from web.best_known import best_known_first
from web.cards import Card, cards
from web.list_choices import ALL_MATERIAL, Filter, ListChoices, filter_menus, passes_filters

PAGE_SIZE = 36
# A shorter list fits one row, and the reader is offered no choice of order.
MIN_SORTABLE = 7
ORDERS = {
    "known": _("Best known"),
    "newest": _("Newest first"),
    "oldest": _("Oldest first"),
    "name": _("A–Ö"),
    "works": _("Most works"),
}
WORK_ORDERS = ("known", "newest", "oldest", "name")


@dataclass(frozen=True)
class Listing:
    """A whole list of things under a heading, as their numbers in the directory."""

    heading: StrOrPromise
    numbers: Numbers
    # A page can have several listings. The name is this one's anchor, and the prefix of its `page` parameter.
    name: str = ""
    # The badges of some of the things, by their position in `numbers`.
    notes: Mapping[int, str] | None = None
    # The keys of ORDERS that the reader can choose from, the default first. With none, the order is kept.
    # A listing that has `notes` must keep its order.
    orders: tuple[str, ...] = ()
    # Whether the reader can narrow it to a language and a literary form.
    has_filters: bool = False
    # Whether they are the works of one subject, whose most typical works are then favoured.
    of_subject: bool = False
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
    """One page of a listing, as web/_shelf.html shows it. `count` is that of all its pages."""

    heading: StrOrPromise
    anchor: str
    count: int
    cards: list[Card]
    pager: Pager | None
    orders: list[Link]
    filters: list[Filter]
    choices: ListChoices
    # Lets in or leaves out the films, games and other non-books.
    material_link: Link | None

    @property
    def has_only_non_books(self) -> bool:
        """Whether all that it has is left out until the reader asks for it."""
        return not self.count and not self.filters and self.material_link is not None


def in_order(
    localized: LocalizedCatalogue, numbers: Numbers, order: str, *, of_subject: bool = False
) -> Numbers:
    """Sort things by a key of ORDERS."""
    directory = localized.directory
    if order == "known":
        return best_known_first(localized, numbers, of_subject=of_subject)
    if order in ("newest", "oldest"):
        return directory.by_year(numbers, localized.language, newest_first=order == "newest")
    numbers = directory.by_name(numbers, localized.language)
    if order == "works":
        return numbers[np.argsort(-directory.things["works"][numbers], kind="stable")]
    return numbers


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
    """Narrow and sort a listing as the reader has chosen, and load the cards on the requested page."""
    parameter = f"{listing.name}_page" if listing.name else "page"
    anchor = listing.name or "list"
    directory = localized.directory
    choices = ListChoices.from_query(request.GET)
    numbers, order = listing.numbers, ""
    if listing.orders:
        wanted = choices.values.get("sort", "")
        order = wanted if wanted in listing.orders else listing.orders[0]
        numbers = in_order(localized, numbers, order, of_subject=listing.of_subject)

    is_non_book = directory.things["non_book"][numbers]
    is_offered = ~is_non_book | choices.wants_non_books
    offered = numbers[is_offered]
    passes = passes_filters(directory, numbers, choices) if listing.has_filters else np.True_
    positions = np.flatnonzero(is_offered & passes)
    page = page_of(request, len(positions), listing.size, parameter)

    orders, filters = [], []
    if len(positions) >= MIN_SORTABLE:
        orders = [
            Link(ORDERS[key], choices.url(anchor, sort=key), key == order)
            for key in _useful_orders(directory, offered, listing.orders)
        ]
    if listing.has_filters and (len(offered) >= MIN_SORTABLE or choices.is_filtered):
        filters = filter_menus(localized, offered, choices)
    return Shelf(
        heading=listing.heading,
        anchor=anchor,
        count=len(positions),
        cards=_cards_at(localized, numbers, positions[list(page)].tolist(), listing.notes or {}),
        pager=pager(page, list(choices.values.items()), parameter, f"#{anchor}"),
        orders=orders,
        filters=filters,
        choices=choices,
        material_link=_material_link(choices, anchor, int((is_non_book & passes).sum())),
    )


def _cards_at(
    localized: LocalizedCatalogue, numbers: Numbers, positions: list[int], notes: Mapping[int, str]
) -> list[Card]:
    """Return the cards at some positions of a list, with the badges that `notes` has for those positions."""
    shown = cards(localized, numbers[positions])
    if not notes:
        return shown
    return [replace(card, note=notes.get(at, "")) for card, at in zip(shown, positions, strict=True)]


def _useful_orders(directory: Directory, numbers: Numbers, orders: tuple[str, ...]) -> list[str]:
    """Return the orders to offer: none if there is no choice, and none by year if no year is known."""
    has_years = len(orders) > 1 and directory.things["year"][numbers].any()
    useful = [key for key in orders if has_years or key not in ("newest", "oldest")]
    return useful if len(useful) > 1 else []


def _material_link(choices: ListChoices, anchor: str, non_books: int) -> Link | None:
    """Return the link that lets a list's non-books in or leaves them out again, if it has any."""
    if not non_books:
        return None
    if choices.wants_non_books:
        return Link(_("Show only books"), choices.url(anchor, material=""))
    label = _("Include films and other material")
    return Link(f"{label} ({non_books})", choices.url(anchor, material=ALL_MATERIAL))
