"""Queries for tags, and for the works that have them."""

from collections.abc import Collection
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from community import visibility
from community.models import Tag, Tagging, TagWords
from graph.access.localized import Ref
from graph.extensions import Annotation
from graph.rdf.terms import Text
from search.language.words import words

MAX_FORMS = 200
MAX_MATCHES = 500
_WORK_AFTER_MERGES = Coalesce("resource__merged_into", "resource")


def tag_key(name: str) -> str:
    """Return the name's words as search normalises them. Spellings with the same key are one tag."""
    return " ".join(words(name))


def most_used_tags(prefix: str = "", count: int = 10) -> list[tuple[Tag, int]]:
    """Return the most used public tags, each with the number of works that it is on.

    With a `prefix`, only the tags that have a word beginning with it are returned.
    """
    taggings = visibility.public(Tagging)
    if key := tag_key(prefix):
        taggings = taggings.filter(Q(tag__key__startswith=key) | Q(tag__key__contains=f" {key}"))
    rows = taggings.values_list("tag__name", "tag__key").annotate(n=Count(_WORK_AFTER_MERGES, distinct=True))
    return [(Tag(name=name, key=key), n) for name, key, n in rows.order_by("-n", "tag__key")[:count]]


def works_tagged(tag: Tag) -> QuerySet[Any, Any]:
    """Return the IDs of the works with this tag, with those that the most readers agree on first."""
    rows = visibility.public(Tagging).filter(tag=tag).values(work=_WORK_AFTER_MERGES)
    return (
        rows.annotate(n=Count("author", distinct=True)).order_by("-n", "work").values_list("work", flat=True)
    )


def annotations(forms: Collection[str]) -> dict[str, Annotation]:
    """Map the IDs of works to a public tag of theirs that matches one of a search term's forms.

    A tag matches if it is one of the forms, or has one among its words.
    """
    shortest_forms = sorted(forms, key=len)[:MAX_FORMS]
    tags = list(
        TagWords.objects.filter(words__in=shortest_forms).values_list(
            Coalesce("tag__merged_into", "tag"), flat=True
        )
    )
    if not tags:
        return {}
    rows = visibility.public(Tagging).filter(tag__in=tags).annotate(work=_WORK_AFTER_MERGES)
    counted = rows.values_list("work", "tag__name", "tag__key").annotate(n=Count("pk")).order_by("-n", "work")
    # Reversed, so that the most used of a work's matching tags is the one that stays.
    return {
        work: Annotation("tags", _("readers’ tag"), Ref(Text(name), url=Tag(key=key).get_absolute_url()))
        for work, name, key, _count in reversed(list(counted[:MAX_MATCHES]))
    }
