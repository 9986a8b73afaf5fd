from django.db.models import Count, Exists, Max, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from community import visibility
from community.contributions.models import Sort
from community.models import Board, Contribution, Post, ReadMark, Topic
from search.language.words import words

PAGE = 20
MAX_SEARCH_WORDS = 8


def topics(viewer: visibility.Viewer, board: Board | None = None) -> QuerySet[Topic]:
    """The latest first, with `reply_count`, `latest` and, for a reader, `is_unread`."""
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
        seen = ReadMark.objects.filter(user=viewer, topic=OuterRef("pk"), until__gte=OuterRef("latest"))
        found = found.annotate(is_unread=~Exists(seen))
    return found.filter(board=board) if board else found


def posts_in(topic: Topic, viewer: visibility.Viewer) -> QuerySet[Post]:
    return visibility.readable(Post, viewer).filter(thread=topic).select_related("author").order_by("pk")


def public_writing() -> QuerySet[Contribution]:
    return visibility.public(Contribution).filter(sort__in=[Sort.TOPIC, Sort.POST]).order_by("-published")


def search(text: str) -> QuerySet[Contribution]:
    """Each word may be a part of a longer one, which serves inflected and compound words."""
    wanted = words(text)[:MAX_SEARCH_WORDS]
    found = public_writing().filter(*(Q(folded__contains=word) for word in wanted))
    return found if wanted else found.none()
