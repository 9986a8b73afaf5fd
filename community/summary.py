"""What readers have made of a work, in one query."""

from dataclasses import dataclass

from django.db.models import CharField, Count, Value
from django.db.models.functions import Cast

from community import visibility
from community.models import Tag, Tagging
from community.things import about

MOST_TAGS = 30


@dataclass(frozen=True)
class Summary:
    # With the number of readers who gave each.
    tags: list[tuple[Tag, int]]
    average: float | None
    rating_count: int


def summary_of(id: str) -> Summary:
    tags = visibility.public(Tagging).filter(about(id)).values_list("tag__name", "tag__key")
    stars = (
        visibility.ratings()
        .filter(about(id))
        .values_list(Cast("rating", CharField()), Value("", CharField()))
    )
    rows = list(
        tags.annotate(n=Count("author", distinct=True)).union(stars.annotate(n=Count("pk")), all=True)
    )
    rows.sort(key=lambda row: (-row[2], row[1]))
    count = sum(n for _, key, n in rows if not key)
    total = sum(int(rating) * n for rating, key, n in rows if not key)
    found = [(Tag(name=name, key=key), n) for name, key, n in rows if key]
    return Summary(found[:MOST_TAGS], round(total / count, 2) if count else None, count)
