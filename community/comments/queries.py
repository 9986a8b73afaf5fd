"""Queries for the comments on a resource."""

from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from community import visibility
from community.models import Comment
from community.resources import about, models_with_rows

PAGE_SIZE = 30


def comments_on(id: str, viewer: visibility.Viewer) -> QuerySet[Comment]:
    """Return the comments that the viewer may see: the newest thread first, and each from its beginning."""
    comments = visibility.readable(Comment, viewer).filter(about(id)).select_related("author")
    return comments.order_by(Coalesce("parent", "pk").desc(), "pk")


def comment_count(id: str) -> int:
    """Return the number of public comments on the resource with this ID."""
    return visibility.public(Comment).filter(about(id)).count() if Comment in models_with_rows(id) else 0
