"""Who may see what. Every page, count, feed, quote, notice, search and API answer starts here.

`public` is what anyone may see, and all that is ever counted. `readable` adds what is the viewer's own
business. A librarian sees what was meant for the public, and never a private list or shelf.
"""

from typing import TypeVar, cast

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from community.contributions.models import ContributionType
from community.models import Article, Contribution, Notice, Post, Shelving, State, Tag, Tagging, User

C = TypeVar("C", bound=Contribution)
Viewer = User | None


def is_public(model: type[Contribution]) -> Q:
    """Return the filter for a model's public rows: published, in a published topic, with no banned tag."""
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
    """Return the contributions of this model that anyone may see."""
    return cast(QuerySet[C], model._default_manager.filter(is_public(model)))


def readable(model: type[C], viewer: Viewer) -> QuerySet[C]:
    """Return the contributions that the viewer may see: the public ones, their own, and those of their role.

    A moderator also sees held and hidden texts, and a publisher the blog's drafts. Nobody sees deleted
    ones.
    """
    rule = is_public(model)
    if viewer:
        rule |= Q(author=viewer)
        if viewer.can_moderate:
            rule |= ~Q(state=State.PRIVATE)
        if viewer.can_publish and model in (Article, Contribution):
            rule |= Q(sort=ContributionType.ARTICLE)
    return cast(QuerySet[C], model._default_manager.filter(rule).exclude(state=State.DELETED))


def own(model: type[C], viewer: User) -> QuerySet[C]:
    """Return the viewer's own contributions, in every state but deleted."""
    return readable(model, viewer).filter(author=viewer)


def tags() -> QuerySet[Tag]:
    """Return the tags that the public may see: those that are now publicly on some work."""
    return Tag.objects.filter(Exists(public(Tagging).filter(tag=OuterRef("pk"))))


def notices(viewer: User) -> QuerySet[Notice]:
    """Return the notices to show: those of replies that are public, and of own texts that are hidden."""
    is_shown = Exists(public(Contribution).filter(pk=OuterRef("contribution")))
    is_own = Q(contribution__author=viewer)
    public_reply = ~is_own & Q(is_shown)
    own_hidden_text = is_own & Q(contribution__state=State.HIDDEN)
    return viewer.notices.filter(public_reply | own_hidden_text)


def _not_suspended(field: str) -> Q:
    return Q(**{f"{field}__suspended_at": None}) | Q(**{f"{field}__suspended_until__lte": timezone.now()})


def _latest_per_work(rows: QuerySet[Shelving]) -> QuerySet[Shelving]:
    """Keep only the latest of a reader's rows on works that were merged into one."""
    work = Coalesce("resource__merged_into", "resource")
    later = rows.filter(
        Q(updated__gt=OuterRef("updated")) | Q(updated=OuterRef("updated"), pk__gt=OuterRef("pk")),
        Q(resource=OuterRef("work")) | Q(resource__merged_into=OuterRef("work")),
        user=OuterRef("user"),
    )
    return rows.annotate(work=work).filter(~Exists(later))


def ratings(*, merged: bool = True) -> QuerySet[Shelving]:
    """Return the ratings that count towards averages, which leaves out suspended readers'.

    They may be summed up but never listed, since they are private. `merged=False` skips the check for a
    reader's several ratings of merged works, when the caller knows that there was no merge.
    """
    rows = Shelving.objects.filter(rating__isnull=False)
    return (_latest_per_work(rows) if merged else rows).filter(_not_suspended("user"))


def counted_shelvings() -> QuerySet[Shelving]:
    """Return the shelvings that may be summed up, but never listed: all but suspended readers'."""
    return Shelving.objects.filter(_not_suspended("user"))


def shelves_are_open(owner: User, viewer: Viewer) -> bool:
    """Return whether the viewer may see the owner's shelves and ratings."""
    return owner == viewer or (owner.shelves_are_public and not owner.is_suspended)


def shelvings(owner: User, viewer: Viewer) -> QuerySet[Shelving]:
    """Return the owner's shelved and rated works, the latest first, if the viewer may see them."""
    rows = _latest_per_work(Shelving.objects.all()).filter(user=owner).order_by(F("updated").desc(), "-pk")
    return rows if shelves_are_open(owner, viewer) else rows.none()


def has_profile(owner: User, viewer: Viewer) -> bool:
    """Return whether the viewer may see the owner's profile page.

    A username is unmoderated text too, so it is not shown until some of its owner's writing or shelves are.
    """
    if viewer and (viewer == owner or viewer.can_moderate):
        return True
    written = public(Contribution).filter(author=owner).exclude(sort=ContributionType.TAGGING)
    return shelves_are_open(owner, None) or written.exists()
