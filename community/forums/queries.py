"""Queries for the forums' topics and posts."""

from django.db.models import Count, Exists, Max, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from community import visibility
from community.contributions.models import ContributionType
from community.models import Board, Contribution, Post, ReadMark, Topic
from search.language.words import words

PAGE_SIZE = 20
MAX_SEARCH_WORDS = 8


def topics(viewer: visibility.Viewer, board: Board | None = None) -> QuerySet[Topic]:
    """Return the topics that the viewer may see, the most recently active first.

    With a `board`, only its topics are returned, with the pinned ones on top. Each is annotated with
    `reply_count`, `latest` and, for a signed-in viewer, `is_unread`.
    """
    replies = visibility.public(Post).filter(thread=OuterRef("pk")).values("thread")
    found: QuerySet[Topic] = (
        visibility.readable(Topic, viewer)
        .select_related("author", "board")
        .annotate(
            reply_count=Coalesce(Subquery(replies.annotate(n=Count("pk")).values("n")), 0),
            latest=Coalesce(
                Subquery(replies.annotate(at=Max("published")).values("at")), "published", "created"
            ),
        )
        .order_by(*(["-is_pinned"] if board else []), "-latest", "-pk")
    )
    if viewer:
        read_marks = ReadMark.objects.filter(user=viewer, topic=OuterRef("pk"), until__gte=OuterRef("latest"))
        found = found.annotate(is_unread=~Exists(read_marks))
    return found.filter(board=board) if board else found


def posts_in(topic: Topic, viewer: visibility.Viewer) -> QuerySet[Post]:
    """Return the topic's posts that the viewer may see, the oldest first."""
    return visibility.readable(Post, viewer).filter(thread=topic).select_related("author").order_by("pk")


def public_writing() -> QuerySet[Contribution]:
    """Return all public topics and posts, the newest first."""
    return (
        visibility.public(Contribution)
        .filter(sort__in=[ContributionType.TOPIC, ContributionType.POST])
        .order_by("-published")
    )


def search(text: str) -> QuerySet[Contribution]:
    """Return the public topics and posts that contain every word of the text.

    A word may be part of a longer one, which serves inflected and compound words.
    """
    query_words = words(text)[:MAX_SEARCH_WORDS]
    found = public_writing().filter(*(Q(folded__contains=word) for word in query_words))
    return found if query_words else found.none()
