"""What a user may do with a contribution. Pages use this to choose which links and forms to offer.

Actions check again before they change anything. What a user may see is in `visibility`.
"""

from dataclasses import dataclass

from community.contributions.models import ContributionType
from community.models import BookList, Contribution, State, Topic, User


@dataclass(frozen=True)
class Permissions:
    """The links that a user is offered under one contribution."""

    can_reply: bool = False
    can_quote: bool = False
    can_report: bool = False
    can_edit: bool = False
    can_delete: bool = False
    can_moderate: bool = False


def permissions_for(viewer: User | None, item: Contribution, topic: Topic | None = None) -> Permissions:
    """Return what the viewer is offered. `topic` is the forum topic on whose page the item is shown."""
    if not viewer:
        return Permissions()
    is_author = item.author_id == viewer.pk
    can_reply = item.is_published and viewer.can_write
    can_manage = can_change(viewer, item)
    return Permissions(
        can_reply=can_reply,
        can_quote=can_reply and topic is not None and not topic.is_locked,
        can_report=can_reply and not is_author and not viewer.can_moderate,
        can_edit=can_manage and not item.is_tagging,
        can_delete=can_manage,
        can_moderate=viewer.can_moderate and item.state != State.PRIVATE,
    )


def can_change(user: User, item: Contribution) -> bool:
    """Return whether the user may edit and delete the item.

    A blog post belongs to all who may publish, and anything else to its author alone.
    """
    return user.can_publish if item.sort == ContributionType.ARTICLE else item.author_id == user.pk


def can_post_in(viewer: User | None, topic: Topic) -> bool:
    """Return whether the viewer may reply in the topic or, for a visitor, could after signing in."""
    if not topic.is_published or (viewer and not viewer.can_write):
        return False
    return not topic.is_locked or bool(viewer and viewer.can_moderate)


def can_feature(viewer: User | None, booklist: BookList) -> bool:
    """Return whether the viewer may put the list on the home page, or take it off."""
    return bool(viewer and viewer.can_publish and booklist.by_librarian and booklist.is_published)
