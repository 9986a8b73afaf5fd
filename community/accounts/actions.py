import secrets
from collections.abc import Iterable

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import acting, moderating
from community.contributions.actions import erase
from community.errors import Refused
from community.models import Event, State, Tag, Tagging, Token, User
from community.moderation.actions import locked_reader
from community.moderation.models import Deed

MAX_TOKENS = 10


def set_privacy(user: User, *, shelves_are_public: bool) -> None:
    with acting(user, "account", private=not shelves_are_public):
        User.objects.filter(pk=user.pk).update(shelves_are_public=shelves_are_public)


def make_token(user: User, name: str) -> str:
    """Returns the secret, which cannot be had again."""
    with acting(user, "account", private=True):
        if user.tokens.count() >= MAX_TOKENS:
            raise Refused(_("The limit of %(most)d has been reached.") % {"most": MAX_TOKENS})
        secret = secrets.token_urlsafe(32)
        user.tokens.create(name=name, digest=Token.digest_of(secret))
    return secret


def revoke_token(user: User, pk: int) -> None:
    with acting(user, "delete", private=True):
        user.tokens.filter(pk=pk).delete()


def read_notices(user: User, contributions: Iterable[int]) -> None:
    # Looked up first, so that viewing a page seldom has to wait for the right to write.
    if unread := list(visibility.notices(user).filter(contribution__in=contributions, is_read=False)):
        user.notices.filter(pk__in=[notice.pk for notice in unread]).update(is_read=True)


def password_link(librarian: User, reader: User, reason: str = "") -> str:
    """For a reader at the counter, when mail cannot reach them."""
    with moderating(librarian, Deed.RESET, reason) as event:
        event.subject = reader = locked_reader(reader)
        key = {"uidb36": user_pk_to_url_str(reader), "key": default_token_generator.make_token(reader)}
    return reverse("account_reset_password_from_key", kwargs=key)


@transaction.atomic
def delete_account(user: User) -> None:
    """All that the reader wrote goes with it. The library's blog posts stay, without a name."""
    for item in user.contributions.exclude(sort="article").exclude(state=State.DELETED):
        erase(item.specific)
    tags = list(Tagging.objects.filter(author=user).values_list("tag", flat=True))
    Tagging.objects.filter(author=user).delete()
    targets = Tag.objects.exclude(merged_into=None).values("merged_into")
    Tag.objects.filter(pk__in=tags, taggings=None, is_banned=False).exclude(pk__in=targets).delete()
    user.events.exclude(action__in=Deed.values).delete()
    user.delete()
    Event.objects.create(action="leave")
