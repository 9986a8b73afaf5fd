"""The changes that can be made to an account: privacy, API tokens, password links and deletion."""

import secrets
from collections.abc import Iterable

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import moderator_action, reader_action
from community.contributions.actions import erase
from community.contributions.models import ContributionType
from community.errors import Refused
from community.models import Event, State, Tag, Tagging, Token, User
from community.moderation.actions import lock_reader
from community.moderation.models import AuditAction

MAX_TOKENS = 10


def set_privacy(user: User, *, shelves_are_public: bool) -> None:
    """Open the user's shelves and ratings to everyone, or close them."""
    with reader_action(user, "account", private=not shelves_are_public):
        User.objects.filter(pk=user.pk).update(shelves_are_public=shelves_are_public)


def make_token(user: User, name: str) -> str:
    """Create an API token and return its secret, which is not stored and cannot be shown again."""
    with reader_action(user, "account", private=True):
        if user.tokens.count() >= MAX_TOKENS:
            raise Refused(_("The limit of %(most)d has been reached.") % {"most": MAX_TOKENS})
        secret = secrets.token_urlsafe(32)
        user.tokens.create(name=name, digest=Token.digest_of(secret))
    return secret


def revoke_token(user: User, pk: int) -> None:
    """Delete the user's token with this primary key, so that it stops working."""
    with reader_action(user, "delete", private=True):
        user.tokens.filter(pk=pk).delete()


def read_notices(user: User, contributions: Iterable[int]) -> None:
    """Mark as read the user's notices about the contributions with these primary keys."""
    # Looked up first, so that viewing a page seldom has to wait for the database's write lock.
    if unread := list(visibility.notices(user).filter(contribution__in=contributions, is_read=False)):
        user.notices.filter(pk__in=[notice.pk for notice in unread]).update(is_read=True)


def password_link(librarian: User, reader: User, reason: str = "") -> str:
    """Return the path at which a reader can set a new password, for one whom mail cannot reach."""
    with moderator_action(librarian, AuditAction.PASSWORD_LINK, reason) as event:
        reader = lock_reader(reader)
        event.subject = reader
        key = {"uidb36": user_pk_to_url_str(reader), "key": default_token_generator.make_token(reader)}
    return reverse("account_reset_password_from_key", kwargs=key)


@transaction.atomic
def delete_account(user: User) -> None:
    """Delete the account and all that the user wrote. The library's blog posts stay, without a name."""
    for item in user.contributions.exclude(sort=ContributionType.ARTICLE).exclude(state=State.DELETED):
        erase(item.specific)
    # Tags that only this reader used go too, unless a ban or a merge depends on them.
    tags = list(Tagging.objects.filter(author=user).values_list("tag", flat=True))
    Tagging.objects.filter(author=user).delete()
    merge_targets = Tag.objects.exclude(merged_into=None).values("merged_into")
    Tag.objects.filter(pk__in=tags, taggings=None, is_banned=False).exclude(pk__in=merge_targets).delete()
    user.events.exclude(action__in=AuditAction.values).delete()
    user.delete()
    Event.objects.create(action="leave")
