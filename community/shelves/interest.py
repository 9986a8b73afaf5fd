"""Counts the readers who have shelved or liked each work, which adds to its prominence."""

from django.db.models import Count
from django.db.models.functions import Coalesce

from community import visibility

# Shelves are private, so the order of a list must not give away what one or two readers have on theirs.
MIN_READERS = 3
# A reader who gave fewer stars does not recommend the book.
MIN_STARS = 3


def reader_counts() -> dict[str, int]:
    """Return by ID how many readers have shelved or rated each work, leaving out those who disliked it."""
    rows = visibility.counted_shelvings().exclude(rating__lt=MIN_STARS)
    works = rows.annotate(work=Coalesce("resource__merged_into", "resource")).values("work")
    counted = works.annotate(readers=Count("user", distinct=True)).filter(readers__gte=MIN_READERS)
    return dict(counted.values_list("work", "readers"))
