"""Who may see what. Every page, count, feed, quote, notice, search and API answer starts here.

`public` is what anyone may see, and all that is ever counted. `readable` adds what is the viewer's own
business. A librarian sees what was meant for the public, and never a private list or shelf.
"""

from typing import TypeVar, cast

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from community.models import Article, Contribution, Notice, Post, Shelving, State, Tag, Tagging, User

C = TypeVar("C", bound=Contribution)
Viewer = User | None


def is_public(model: type[Contribution]) -> Q:
    rule = Q(state=State.PUBLISHED)
    if model is Post:
        return rule & Q(thread__state=State.PUBLISHED)
    if model is Tagging:
        return rule & Q(tag__is_banned=False)
    if model is Contribution:
        rule &= Q(post__isnull=True) | Q(post__thread__state=State.PUBLISHED)
        rule &= Q(tagging__isnull=True) | Q(tagging__tag__is_banned=False)
    return rule


def public(model: type[C]) -> QuerySet[C]:
    return cast(QuerySet[C], model._default_manager.filter(is_public(model)))


def readable(model: type[C], viewer: Viewer) -> QuerySet[C]:
    rule = is_public(model)
    if viewer:
        rule |= Q(author=viewer)
        if viewer.can_moderate:
            rule |= ~Q(state=State.PRIVATE)
        if viewer.can_publish and model in (Article, Contribution):
            rule |= Q(sort="article")
    return cast(QuerySet[C], model._default_manager.filter(rule).exclude(state=State.DELETED))


def own(model: type[C], viewer: User) -> QuerySet[C]:
    return readable(model, viewer).filter(author=viewer)


def tags() -> QuerySet[Tag]:
    """A tag exists for the public only while it is publicly on some work."""
    return Tag.objects.filter(Exists(public(Tagging).filter(tag=OuterRef("pk"))))


def notices(viewer: User) -> QuerySet[Notice]:
    shown = Exists(public(Contribution).filter(pk=OuterRef("contribution")))
    mine = Q(contribution__author=viewer)
    return viewer.notices.filter((~mine & Q(shown)) | (mine & Q(contribution__state=State.HIDDEN)))


def _not_suspended(user: str) -> Q:
    return Q(**{f"{user}__suspended_at": None}) | Q(**{f"{user}__suspended_until__lte": timezone.now()})


def _once_each(rows: QuerySet[Shelving]) -> QuerySet[Shelving]:
    """Of a reader's rows on works that were merged, only the latest."""
    work = Coalesce("resource__merged_into", "resource")
    later = rows.filter(
        Q(updated__gt=OuterRef("updated")) | Q(updated=OuterRef("updated"), pk__gt=OuterRef("pk")),
        Q(resource=OuterRef("work")) | Q(resource__merged_into=OuterRef("work")),
        user=OuterRef("user"),
    )
    return rows.annotate(work=work).filter(~Exists(later))


def ratings(*, merged: bool = True) -> QuerySet[Shelving]:
    """To be summed up, never listed: an average does not tell who gave the stars."""
    rows = Shelving.objects.filter(rating__isnull=False)
    return (_once_each(rows) if merged else rows).filter(_not_suspended("user"))


def shelves_are_open(owner: User, viewer: Viewer) -> bool:
    return owner == viewer or (owner.shelves_are_public and not owner.is_suspended)


def shelvings(owner: User, viewer: Viewer) -> QuerySet[Shelving]:
    rows = _once_each(Shelving.objects.all()).filter(user=owner).order_by(F("updated").desc(), "-pk")
    return rows if shelves_are_open(owner, viewer) else rows.none()


def has_profile(owner: User, viewer: Viewer) -> bool:
    """A name is text too: it is not shown before something of its owner's is."""
    if viewer and (viewer == owner or viewer.can_moderate):
        return True
    written = public(Contribution).filter(author=owner).exclude(sort="tagging")
    return shelves_are_open(owner, None) or written.exists()
