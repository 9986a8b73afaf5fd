"""Where a contribution is, for lists that mix sorts, and for links to it."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from community import visibility
from community.comments import queries as comments
from community.forums import queries as forums
from community.models import Comment, Contribution, Post, Tagging, Topic
from community.resources import cards_of, entries_of
from web.views import localized_catalogue


@dataclass(frozen=True)
class Placed:
    item: Contribution
    place: str


def with_places(rows: QuerySet[Contribution]) -> QuerySet[Contribution]:
    return rows.select_related(
        "author", "comment", "tagging", "post__thread", "topic__board", "booklist", "article"
    )


def placed(rows: Iterable[Contribution], viewer: visibility.Viewer, *, public: bool = False) -> list[Placed]:
    """`public` says that the rows are, and so their topics too, which saves a query."""
    items = list(rows)
    specifics = [item.specific for item in items]
    cards = cards_of(
        localized_catalogue(), (s.resource_id for s in specifics if isinstance(s, Comment | Tagging))
    )
    topics = {each.thread_id for each in specifics if isinstance(each, Post)}
    if topics and not public:
        topics = set(visibility.readable(Topic, viewer).filter(pk__in=topics).values_list("pk", flat=True))

    def place(each: Contribution) -> str:
        if isinstance(each, Comment | Tagging):
            card = cards.get(each.resource_id)
            return card.ref.name if card else _("No longer in the catalogue")
        if isinstance(each, Post):
            return str(each.thread) if each.thread_id in topics else _("Removed")
        return str(each)

    return [Placed(item, place(each)) for item, each in zip(items, specifics, strict=True)]


def address(item: Contribution, viewer: visibility.Viewer) -> str | None:
    """The page that shows it to this viewer, if one does."""
    if isinstance(item, Post):
        if not visibility.readable(Topic, viewer).filter(pk=item.thread_id).exists():
            return None
        page = forums.posts_in(item.thread, viewer).filter(pk__lt=item.pk).count() // forums.PAGE + 1
        return f"{item.thread.get_absolute_url()}{f'?page={page}' if page > 1 else ''}#c{item.pk}"
    if not isinstance(item, Comment | Tagging):
        return item.get_absolute_url()
    localized = localized_catalogue()
    thing = entries_of(localized, [item.resource_id]).get(item.resource_id)
    if not thing:
        return None
    url = localized.ref(thing.iri).url
    if isinstance(item, Tagging):
        return f"{url}#readers"
    thread = item.parent_id or item.pk
    before = (
        Q(parent__gt=thread)
        | Q(parent=None, pk__gt=thread)
        | (Q(pk__lt=item.pk) & (Q(parent=thread) | Q(pk=thread)))
    )
    page = comments.comments_on(thing.id, viewer).filter(before).count() // comments.PAGE + 1
    if page > 1:
        url = f"{reverse('community:comments', args=[thing.id])}?page={page}"
    return f"{url}#c{item.pk}"
