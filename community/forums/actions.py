from datetime import datetime

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import moderating
from community.contributions.actions import Text, locked, write
from community.errors import Conflict, Forbidden, Refused
from community.models import Board, Contribution, Post, ReadMark, State, Topic, User
from community.moderation.models import Deed


def start_topic(user: User, board: Board, title: str, body: str) -> Topic:
    topic = write(user, Topic, Text(Topic, title, body), board=board)
    mark_read(user, topic, timezone.now())
    return topic


def quotable(topic: Topic, pk: int) -> Contribution | None:
    return visibility.public(Contribution).filter(Q(pk=topic.pk) | Q(post__thread=topic), pk=pk).first()


def reply(user: User, topic: Topic, body: str, quote: int | None = None) -> Post:
    if topic.is_locked and not user.can_moderate:
        raise Forbidden(_("This topic is locked."))
    if topic.state != State.PUBLISHED:
        raise Refused(_("What you are replying to is no longer there."))
    quoted = quotable(topic, quote) if quote else None
    taking_part = visibility.public(Post).filter(thread=topic).values_list("author", flat=True).distinct()
    return write(
        user, Post, Text(Post, "", body), tell=[topic.author_id, *taking_part], thread=topic, quoted=quoted
    )


def mark_read(user: User, topic: Topic, until: datetime) -> None:
    mark, _created = ReadMark.objects.get_or_create(user=user, topic=topic, defaults={"until": until})
    if mark.until < until:
        ReadMark.objects.filter(pk=mark.pk, until__lt=until).update(until=until)


def arrange(
    user: User, topic: Topic, version: int, *, board: Board, is_pinned: bool, is_locked: bool, reason: str
) -> None:
    with moderating(user, Deed.ARRANGE, reason) as event:
        topic = locked(topic)
        if topic.version != version:
            raise Conflict(_("Someone changed this a moment ago. Check it, and try again."))
        topic.board, topic.is_pinned, topic.is_locked = board, is_pinned, is_locked
        topic.version += 1
        topic.save()
        event.contribution, event.detail = (
            topic,
            f"board={board.name}, pinned={is_pinned}, locked={is_locked}",
        )


def save_board(user: User, board: Board, name: str, description: str, position: int) -> None:
    with moderating(user, Deed.BOARD) as event:
        board.name, board.description, board.position = name, description, position
        board.save()
        event.detail = name
