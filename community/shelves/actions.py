from datetime import date
from typing import Any

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import acting, require
from community.contributions.actions import Text, locked, write
from community.errors import Refused
from community.models import BookList, Event, Shelving, State, User
from community.moderation.models import Deed
from community.resources import about, anchor
from community.shelves.models import Shelf
from graph.access.localized import Ref
from graph.directory.read import Entry
from web.views import localized_catalogue

MAX_LISTS = 100
MAX_ON_A_LIST = 200


def _current(user: User, work: Ref) -> Shelving:
    """The row on this very work, with what the reader last said of it or of one merged into it."""
    rows = list(user.shelvings.filter(about(work.thing.id)).order_by("updated", "pk"))
    row = next((each for each in rows if each.resource_id == work.thing.id), None) or Shelving(
        user=user, resource=anchor(work.thing)
    )
    said = {
        name: getattr(each, name)
        for each in rows
        for name in ("shelf", "rating", "read_on")
        if getattr(each, name)
    }
    for name, value in said.items():
        setattr(row, name, value)
    row.title = work.name
    return row


def shelve(user: User, work: Entry, **changes: Any) -> Shelving:
    """Set `shelf`, `rating` or both. An empty shelf or a rating of None takes it away."""
    if changes.get("shelf", "") not in ("", *Shelf.values) or changes.get("rating") not in (
        None,
        1,
        2,
        3,
        4,
        5,
    ):
        raise Refused(_("There is no such shelf or rating."))
    ref = localized_catalogue().ref(work.iri)
    with acting(user, "shelve", private=True):
        row = _current(user, ref)
        for name, value in changes.items():
            setattr(row, name, value)
        row.updated = timezone.now()
        row.save()
        # What is taken away must not come back from a merged work's row.
        rows = user.shelvings.filter(about(work.id))
        if cleared := {name: value for name, value in changes.items() if not value}:
            rows.update(**cleared)
            rows.filter(shelf="", rating=None).delete()
    return row


def fill_in(user: User, work: Ref, shelf: str, rating: int | None, read_on: date | None) -> None:
    """A step of an import."""
    row = _current(user, work)
    row.rating, row.read_on = row.rating or rating, row.read_on or read_on
    row.shelf = row.shelf or shelf or (Shelf.READ if row.rating else Shelf.WANT)
    row.save()


def unshelve(user: User, pk: int) -> None:
    """By the row, since its work may have left the catalogue."""
    with acting(user, "shelve", private=True):
        user.shelvings.filter(pk=pk).delete()


def make_list(user: User, title: str, body: str = "", *, public: bool = False) -> BookList:
    if visibility.own(BookList, user).count() >= MAX_LISTS:
        raise Refused(_("The limit of %(most)d has been reached.") % {"most": MAX_LISTS})
    return write(user, BookList, Text(BookList, title, body), private=not public)


def add_to_list(user: User, booklist: BookList, work: Entry) -> None:
    require(booklist.author_id == user.pk)
    with acting(user, "shelve", private=booklist.state == State.PRIVATE):
        if booklist.items.filter(about(work.id)).exists():
            return
        if booklist.items.count() >= MAX_ON_A_LIST:
            raise Refused(_("The limit of %(most)d has been reached.") % {"most": MAX_ON_A_LIST})
        last = booklist.items.aggregate(last=Max("position"))["last"] or 0
        booklist.items.create(resource=anchor(work), position=last + 1)


def remove_from_list(user: User, booklist: BookList, id: str) -> None:
    require(booklist.author_id == user.pk)
    with acting(user, "shelve", private=True):
        booklist.items.filter(about(id)).delete()


def move_up(user: User, booklist: BookList, id: str) -> None:
    require(booklist.author_id == user.pk)
    with acting(user, "shelve", private=booklist.state == State.PRIVATE):
        item = booklist.items.filter(about(id)).first()
        if item and (above := booklist.items.filter(position__lt=item.position).last()):
            item.position, above.position = above.position, item.position
            item.save()
            above.save()


def feature(user: User, booklist: BookList, featured: bool) -> None:
    """Only a librarian's list, since a reader could change theirs once it is on the home page."""
    require(user.can_publish and booklist.by_librarian)
    with acting(user, "edit"):
        booklist = locked(booklist)
        booklist.is_featured = featured
        booklist.save(update_fields=["is_featured"])
        Event.objects.create(
            actor=user, action=Deed.FEATURE, contribution=booklist, detail=f"featured={featured}"
        )
