"""Librarians are a group. Each of its permissions can also be given by itself."""

from django.contrib.auth.models import Group, Permission
from django.db import transaction
from django.db.models import Q

from community.models import Event, User
from community.moderation.models import Deed

LIBRARIANS = "Librarians"
# By the name that `tarinasto librarian --only` takes: the app and the code name.
PERMISSIONS = {"moderate": ("community", "moderate"), "publish": ("community", "publish")}


def has_librarian() -> bool:
    return User.objects.filter(
        Q(groups__name=LIBRARIANS) | Q(is_superuser=True) | Q(user_permissions__codename="moderate")
    ).exists()


@transaction.atomic
def set_role(user: User, names: list[str] | None) -> None:
    """Give just the permissions named or, for None, membership of the group that has them all."""
    known = {
        name: Permission.objects.get(content_type__app_label=app, codename=code)
        for name, (app, code) in PERMISSIONS.items()
    }
    group = Group.objects.get_or_create(name=LIBRARIANS)[0]
    group.permissions.add(*known.values())
    user.user_permissions.remove(*known.values())
    if names is None:
        user.groups.add(group)
    else:
        user.groups.remove(group)
        user.user_permissions.add(*(known[name] for name in names))
    Event.objects.create(action=Deed.ROLE, subject=user, detail=", ".join(known if names is None else names))
