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
MAX_FOUND = 500
_WORK = Coalesce("resource__merged_into", "resource")


def key_of(name: str) -> str:
    return " ".join(words(name))


def commonest(begun: str = "", count: int = 10) -> list[tuple[Tag, int]]:
    """With the number of works that each is on."""
    found, key = visibility.public(Tagging), key_of(begun)
    if key:
        found = found.filter(Q(tag__key__startswith=key) | Q(tag__key__contains=f" {key}"))
    rows = found.values_list("tag__name", "tag__key").annotate(n=Count(_WORK, distinct=True))
    return [(Tag(name=name, key=key), n) for name, key, n in rows.order_by("-n", "tag__key")[:count]]


def works_tagged(tag: Tag) -> QuerySet[Any, Any]:
    """IDs, those that the most readers agree on first."""
    rows = visibility.public(Tagging).filter(tag=tag).values(work=_WORK)
    return (
        rows.annotate(n=Count("author", distinct=True)).order_by("-n", "work").values_list("work", flat=True)
    )


def annotations(forms: Collection[str]) -> dict[str, Annotation]:
    """For search: the works with a tag that is one of the forms, or has one among its words."""
    wanted = sorted(forms, key=len)[:MAX_FORMS]
    tags = list(
        TagWords.objects.filter(words__in=wanted).values_list(Coalesce("tag__merged_into", "tag"), flat=True)
    )
    if not tags:
        return {}
    rows = visibility.public(Tagging).filter(tag__in=tags).annotate(work=_WORK)
    counted = rows.values_list("work", "tag__name", "tag__key").annotate(n=Count("pk")).order_by("-n", "work")
    return {
        work: Annotation("tags", _("readers’ tag"), Ref(Text(name), url=Tag(key=key).get_absolute_url()))
        for work, name, key, _count in reversed(list(counted[:MAX_FOUND]))
    }
