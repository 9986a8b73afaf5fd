"""What readers have made of a work."""

from dataclasses import dataclass

from django.db.models import Count, Q

from community import visibility
from community.models import Shelving, Tag, Tagging
from community.resources import about, traces
from graph.models import Resource

MAX_TAGS = 30


@dataclass(frozen=True)
class Summary:
    # With the number of readers who gave each.
    tags: list[tuple[Tag, int]]
    average: float | None
    rating_count: int


def summary_of(id: str) -> Summary:
    present = traces(id)
    tags = _tags(id) if Tagging in present else []
    if Shelving not in present:
        return Summary(tags, None, 0)
    merged = Resource in present
    rated = visibility.ratings(merged=merged).filter(about(id) if merged else Q(resource=id))
    stars = list(rated.values_list("rating").annotate(n=Count("pk")))
    count, total = sum(n for _, n in stars), sum(n * (rating or 0) for rating, n in stars)
    return Summary(tags, round(total / count, 2) if count else None, count)


def _tags(id: str) -> list[tuple[Tag, int]]:
    rows = visibility.public(Tagging).filter(about(id)).values_list("tag__name", "tag__key")
    counted = rows.annotate(n=Count("author", distinct=True)).order_by("-n", "tag__key")
    return [(Tag(name=name, key=key), n) for name, key, n in counted[:MAX_TAGS]]
