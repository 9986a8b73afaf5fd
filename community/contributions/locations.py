"""Where a contribution was written: the name of its place for mixed lists, and its URL for links."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from community import visibility
from community.comments import queries as comment_queries
from community.forums import queries as forum_queries
from community.models import Comment, Contribution, Post, Tagging, Topic
from community.resources import cards_by_id, entries_by_id, last_names_by_id
from web.views import localized_catalogue


@dataclass(frozen=True)
class LocatedContribution:
    """A contribution with the name of its place: its resource's name, its topic's title, or its own title."""

    item: Contribution
    place: str


def select_locations(rows: QuerySet[Contribution]) -> QuerySet[Contribution]:
    """Add to a queryset the related rows that `locate` reads, which saves queries for each item."""
    return rows.select_related(
        "author", "comment", "tagging", "post__thread", "topic__board", "booklist", "article"
    )


def locate(
    rows: Iterable[Contribution], viewer: visibility.Viewer, *, public: bool = False
) -> list[LocatedContribution]:
    """Pair each contribution with the name of its place, as the viewer may see it.

    Pass `public=True` if all the rows are public. Then so are their topics, which saves a query.
    """
    items = list(rows)
    specific_items = [item.specific for item in items]
    resource_ids = [item.resource_id for item in specific_items if isinstance(item, Comment | Tagging)]
    localized = localized_catalogue()
    cards = cards_by_id(localized, resource_ids)
    last_names = last_names_by_id(localized, resource_ids)
    topics = {specific.thread_id for specific in specific_items if isinstance(specific, Post)}
    if topics and not public:
        topics = set(visibility.readable(Topic, viewer).filter(pk__in=topics).values_list("pk", flat=True))

    def place(specific: Contribution) -> str:
        if isinstance(specific, Comment | Tagging):
            if card := cards.get(specific.resource_id):
                return card.ref.name
            parts = last_names.get(specific.resource_id), _("No longer in the catalogue")
            return " · ".join(filter(None, parts))
        if isinstance(specific, Post):
            return str(specific.thread) if specific.thread_id in topics else _("Removed")
        return str(specific)

    return [
        LocatedContribution(item, place(specific))
        for item, specific in zip(items, specific_items, strict=True)
    ]


def page_url(item: Contribution, viewer: visibility.Viewer) -> str | None:
    """Return the URL of the page and anchor that show the item to this viewer, or None if no page does."""
    if isinstance(item, Post):
        return _post_url(item, viewer)
    if not isinstance(item, Comment | Tagging):
        return item.get_absolute_url()
    localized = localized_catalogue()
    entry = entries_by_id(localized, [item.resource_id]).get(item.resource_id)
    if not entry:
        return None
    url = localized.ref(entry.iri).url
    if isinstance(item, Tagging):
        return f"{url}#readers"
    page = _comment_page_number(item, entry.id, viewer)
    if page > 1:
        url = f"{reverse('community:comments', args=[entry.id])}?page={page}"
    return f"{url}#c{item.pk}"


def _post_url(post: Post, viewer: visibility.Viewer) -> str | None:
    if not visibility.readable(Topic, viewer).filter(pk=post.thread_id).exists():
        return None
    posts_above = forum_queries.posts_in(post.thread, viewer).filter(pk__lt=post.pk)
    page = posts_above.count() // forum_queries.PAGE_SIZE + 1
    query = f"?page={page}" if page > 1 else ""
    return f"{post.thread.get_absolute_url()}{query}#c{post.pk}"


def _comment_page_number(comment: Comment, resource_id: str, viewer: visibility.Viewer) -> int:
    thread = comment.parent_id or comment.pk
    in_newer_thread = Q(parent__gt=thread) | Q(parent=None, pk__gt=thread)
    earlier_in_thread = Q(pk__lt=comment.pk) & (Q(parent=thread) | Q(pk=thread))
    above = comment_queries.comments_on(resource_id, viewer).filter(in_newer_thread | earlier_in_thread)
    return above.count() // comment_queries.PAGE_SIZE + 1
