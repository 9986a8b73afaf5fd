from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from community import visibility
from community.models import Comment
from community.resources import about, traces

PAGE = 30


def comments_on(id: str, viewer: visibility.Viewer) -> QuerySet[Comment]:
    """The newest thread first, and each thread from its beginning."""
    found = visibility.readable(Comment, viewer).filter(about(id)).select_related("author")
    return found.order_by(Coalesce("parent", "pk").desc(), "pk")


def comment_count(id: str) -> int:
    return visibility.public(Comment).filter(about(id)).count() if Comment in traces(id) else 0
