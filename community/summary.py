"""The readers' tags and average rating of a work, for its page and its JSON."""

from dataclasses import dataclass

from django.db.models import Count, Q

from community import visibility
from community.models import Shelving, Tag, Tagging
from community.resources import about, models_with_rows
from graph.models import Resource

MAX_TAGS = 30


@dataclass(frozen=True)
class Summary:
    """A work's public tags, the most used first, and the average and number of its ratings."""

    # Each tag comes with the number of readers who gave it.
    tags: list[tuple[Tag, int]]
    average: float | None
    rating_count: int


def summary_of(id: str) -> Summary:
    """Return the summary of the work with this ID, including the works that were merged into it."""
    present = models_with_rows(id)
    tags = _tags(id) if Tagging in present else []
    if Shelving not in present:
        return Summary(tags, None, 0)
    merged = Resource in present
    rated = visibility.ratings(merged=merged).filter(about(id) if merged else Q(resource=id))
    readers_by_rating = dict(rated.values_list("rating").annotate(n=Count("pk")))
    count = sum(readers_by_rating.values())
    total = sum((rating or 0) * readers for rating, readers in readers_by_rating.items())
    return Summary(tags, round(total / count, 2) if count else None, count)


def _tags(id: str) -> list[tuple[Tag, int]]:
    rows = visibility.public(Tagging).filter(about(id)).values_list("tag__name", "tag__key")
    counted = rows.annotate(n=Count("author", distinct=True)).order_by("-n", "tag__key")
    return [(Tag(name=name, key=key), n) for name, key, n in counted[:MAX_TAGS]]
