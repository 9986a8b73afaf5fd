"""What readers and moderators do in the forums."""

from datetime import datetime

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import moderator_action
from community.contributions.actions import CleanedText, lock_for_update, write
from community.errors import Conflict, Forbidden, Refused
from community.models import Board, Contribution, Post, ReadMark, State, Topic, User
from community.moderation.models import AuditAction


def start_topic(user: User, board: Board, title: str, body: str) -> Topic:
    """Save a new topic on the board, and mark it as read by its writer."""
    topic = write(user, Topic, CleanedText(Topic, title, body), board=board)
    mark_read(user, topic, timezone.now())
    return topic


def quotable(topic: Topic, pk: int) -> Contribution | None:
    """Return the topic itself or its post with this primary key, if it is public, or else None."""
    return visibility.public(Contribution).filter(Q(pk=topic.pk) | Q(post__thread=topic), pk=pk).first()


def reply(user: User, topic: Topic, body: str, quote: int | None = None) -> Post:
    """Save a post in the topic, and notify those who have written in it.

    `quote` is the primary key of a text to quote. It is ignored unless that is a public text of this topic.
    """
    if topic.is_locked and not user.can_moderate:
        raise Forbidden(_("This topic is locked."))
    if topic.state != State.PUBLISHED:
        raise Refused(_("What you are replying to is no longer there."))
    quoted = quotable(topic, quote) if quote else None
    participants = visibility.public(Post).filter(thread=topic).values_list("author", flat=True).distinct()
    text = CleanedText(Post, "", body)
    return write(user, Post, text, notify=[topic.author_id, *participants], thread=topic, quoted=quoted)


def mark_read(user: User, topic: Topic, until: datetime) -> None:
    """Record that the user has read the topic up to a time. The mark never moves back."""
    mark, _created = ReadMark.objects.get_or_create(user=user, topic=topic, defaults={"until": until})
    if mark.until < until:
        ReadMark.objects.filter(pk=mark.pk, until__lt=until).update(until=until)


def arrange(
    user: User, topic: Topic, version: int, *, board: Board, is_pinned: bool, is_locked: bool, reason: str
) -> None:
    """Pin, lock or move a topic. Raises Conflict if it is no longer at `version`."""
    with moderator_action(user, AuditAction.ARRANGE, reason) as event:
        topic = lock_for_update(topic)
        if topic.version != version:
            raise Conflict(_("Someone changed this a moment ago. Check it, and try again."))
        topic.board = board
        topic.is_pinned = is_pinned
        topic.is_locked = is_locked
        topic.version += 1
        topic.save()
        event.contribution = topic
        event.detail = f"board={board.name}, pinned={is_pinned}, locked={is_locked}"


def save_board(user: User, board: Board, name: str, description: str, position: int) -> None:
    """Save a new or existing board with these values, and note it in the audit log."""
    with moderator_action(user, AuditAction.BOARD) as event:
        board.name = name
        board.description = description
        board.position = position
        board.save()
        event.detail = name
