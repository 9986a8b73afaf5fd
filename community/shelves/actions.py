"""The changes that a reader makes to shelves, ratings and book lists."""

from datetime import date
from typing import Any

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import reader_action, require
from community.contributions.actions import CleanedText, lock_for_update, write
from community.errors import Refused
from community.models import BookList, Event, Shelving, State, User
from community.moderation.models import AuditAction
from community.resources import about, resource_for
from community.shelves.models import RATINGS, Shelf
from graph.access.localized import Ref
from graph.directory.read import Entry
from web.views import localized_catalogue

MAX_LISTS = 100
MAX_LIST_ITEMS = 200


def _merged_shelving(user: User, work: Ref) -> Shelving:
    """Return the user's row for this very work, or a new one, without saving it.

    Each field has the latest value that the user gave to the work or to one that was merged into it.
    """
    rows = list(user.shelvings.filter(about(work.thing.id)).order_by("updated", "pk"))
    latest_values = {}
    for row in rows:
        for name in ("shelf", "rating", "read_on"):
            if value := getattr(row, name):
                latest_values[name] = value
    shelving = next((row for row in rows if row.resource_id == work.thing.id), None)
    if not shelving:
        shelving = Shelving(user=user, resource=resource_for(work.thing))
    for name, value in latest_values.items():
        setattr(shelving, name, value)
    shelving.title = work.name
    return shelving


def shelve(user: User, work: Entry, **changes: Any) -> Shelving:
    """Set the user's `shelf`, `rating` or both for a work. An empty shelf or a rating of None removes it."""
    is_valid_shelf = changes.get("shelf", "") in ("", *Shelf.values)
    is_valid_rating = changes.get("rating") in (None, *RATINGS)
    if not is_valid_shelf or not is_valid_rating:
        raise Refused(_("There is no such shelf or rating."))
    ref = localized_catalogue().ref(work.iri)
    with reader_action(user, "shelve", private=True):
        row = _merged_shelving(user, ref)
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


def shelve_imported(user: User, work: Ref, shelf: str, rating: int | None, read_on: date | None) -> None:
    """Shelve an imported book, and keep whatever the user had already set for it.

    A book without a shelf goes on “read” if it is rated, and else on “want to read”. The caller runs this
    within a `reader_action`.
    """
    row = _merged_shelving(user, work)
    row.rating = row.rating or rating
    row.read_on = row.read_on or read_on
    row.shelf = row.shelf or shelf or (Shelf.READ if row.rating else Shelf.WANT)
    row.save()


def unshelve(user: User, pk: int) -> None:
    """Delete the user's Shelving by its primary key, which works even if the work has left the catalogue."""
    with reader_action(user, "shelve", private=True):
        user.shelvings.filter(pk=pk).delete()


def make_list(user: User, title: str, body: str = "", *, public: bool = False) -> BookList:
    """Create an empty book list. A public one is screened like any other text."""
    if visibility.own(BookList, user).count() >= MAX_LISTS:
        raise Refused(_("The limit of %(most)d has been reached.") % {"most": MAX_LISTS})
    return write(user, BookList, CleanedText(BookList, title, body), private=not public)


def add_to_list(user: User, booklist: BookList, work: Entry) -> None:
    """Add a work to the end of the user's own list, unless it is there already."""
    require(booklist.author_id == user.pk)
    with reader_action(user, "shelve", private=booklist.state == State.PRIVATE):
        if booklist.items.filter(about(work.id)).exists():
            return
        if booklist.items.count() >= MAX_LIST_ITEMS:
            raise Refused(_("The limit of %(most)d has been reached.") % {"most": MAX_LIST_ITEMS})
        last = booklist.items.aggregate(last=Max("position"))["last"] or 0
        booklist.items.create(resource=resource_for(work), position=last + 1)


def remove_from_list(user: User, booklist: BookList, id: str) -> None:
    """Remove the work with this ID from the user's own list."""
    require(booklist.author_id == user.pk)
    with reader_action(user, "shelve", private=True):
        booklist.items.filter(about(id)).delete()


def move_up(user: User, booklist: BookList, id: str) -> None:
    """Swap the work with this ID and the one above it on the user's own list."""
    require(booklist.author_id == user.pk)
    with reader_action(user, "shelve", private=booklist.state == State.PRIVATE):
        item = booklist.items.filter(about(id)).first()
        if item and (above := booklist.items.filter(position__lt=item.position).last()):
            item.position, above.position = above.position, item.position
            item.save()
            above.save()


def feature(user: User, booklist: BookList, featured: bool) -> None:
    """Put a book list on the home page, or take it off.

    Only a librarian's list will do, since a reader could change theirs once it is there.
    """
    require(user.can_publish and booklist.by_librarian)
    with reader_action(user, "edit"):
        booklist = lock_for_update(booklist)
        booklist.is_featured = featured
        booklist.save(update_fields=["is_featured"])
        Event.objects.create(
            actor=user, action=AuditAction.FEATURE, contribution=booklist, detail=f"featured={featured}"
        )
