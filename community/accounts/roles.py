"""The librarian's role. It is a group, and each of its permissions can also be given by itself."""

from django.contrib.auth.models import Group, Permission
from django.db import transaction
from django.db.models import Q

from community.models import Event, User
from community.moderation.models import AuditAction

LIBRARIANS = "Librarians"
# Maps each name that `tarinasto librarian --only` takes to the permission's app label and codename.
PERMISSIONS = {
    "catalogue": ("editor", "catalogue"),
    "moderate": ("community", "moderate"),
    "publish": ("community", "publish"),
}


def has_librarian() -> bool:
    """Return whether any account can moderate: a librarian, a moderator or a superuser."""
    return User.objects.filter(
        Q(groups__name=LIBRARIANS) | Q(is_superuser=True) | Q(user_permissions__codename="moderate")
    ).exists()


@transaction.atomic
def set_role(user: User, names: list[str] | None) -> None:
    """Give the user just the named PERMISSIONS or, for None, membership of the group that has them all.

    An empty list makes the user an ordinary reader. The change goes into the audit log.
    """
    permissions = {
        name: Permission.objects.get(content_type__app_label=app, codename=code)
        for name, (app, code) in PERMISSIONS.items()
    }
    group = Group.objects.get_or_create(name=LIBRARIANS)[0]
    group.permissions.add(*permissions.values())
    user.user_permissions.remove(*permissions.values())
    if names is None:
        user.groups.add(group)
    else:
        user.groups.remove(group)
        user.user_permissions.add(*(permissions[name] for name in names))
    Event.objects.create(
        action=AuditAction.ROLE, subject=user, detail=", ".join(permissions if names is None else names)
    )
