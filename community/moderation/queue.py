"""Queries for the moderation queue."""

from dataclasses import dataclass

from django.db.models import Prefetch, Q, QuerySet

from community import visibility
from community.contributions.locations import locate, select_locations
from community.models import Comment, Contribution, Post, Report, State, User
from community.tags.queries import tag_key


@dataclass(frozen=True)
class QueueRow:
    """A contribution in the queue, with the name of its place and the text that it answers, if any."""

    item: Contribution
    place: str
    answered: Contribution | None

    @property
    def has_markdown_link(self) -> bool:
        """Whether the text may have a link whose address does not show once it is rendered."""
        return "](" in self.item.body


def queued_contributions(moderator: User, show: str = "") -> QuerySet[Contribution]:
    """Return the contributions for one of the queue's SHOW_CHOICES.

    "held", "reported" and the default, which is both, wait for a decision and come the oldest first.
    "hidden", "published" and "all" come the newest first.
    """
    items = visibility.readable(Contribution, moderator).exclude(state=State.PRIVATE)
    if show == "all":
        return items.order_by("-pk")
    if show in (State.HIDDEN, State.PUBLISHED):
        return items.filter(state=show).order_by("-pk")
    held = Q(state=State.HELD)
    reported = Q(pk__in=Report.objects.filter(is_open=True).values("contribution"))
    rule = {"held": held, "reported": reported}.get(show, held | reported)
    return items.filter(rule).exclude(tagging__tag__is_banned=True).order_by("pk")


def filtered_queue(
    moderator: User, *, show: str = "", sort: str = "", user: str = "", q: str = "", item: int | None = None
) -> QuerySet[Contribution]:
    """Return the queue as the fields of a QueueFilter narrow it. Each item has its `open_reports`."""
    items = queued_contributions(moderator, show)
    if sort:
        items = items.filter(sort=sort)
    if user:
        items = items.filter(author__username__iexact=user)
    if item:
        items = items.filter(pk=item)
    if q:
        items = items.filter(Q(folded__contains=tag_key(q)) | Q(title__icontains=q))
    open_reports = Report.objects.filter(is_open=True).select_related("reporter")
    return select_locations(items).prefetch_related(Prefetch("reports", open_reports, "open_reports"))


def queue_rows(moderator: User, items: list[Contribution]) -> list[QueueRow]:
    """Return a row for each item on a page of the queue."""
    answered_ids = {_answered_id(item.specific) for item in items} - {None}
    answered = visibility.readable(Contribution, moderator).select_related("author").in_bulk(answered_ids)
    return [
        QueueRow(row.item, row.place, answered.get(_answered_id(row.item.specific)))
        for row in locate(items, moderator)
    ]


def _answered_id(item: Contribution) -> int | None:
    if isinstance(item, Post):
        return item.quoted_id or item.thread_id
    return item.parent_id if isinstance(item, Comment) else None
