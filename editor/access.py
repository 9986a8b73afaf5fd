"""Who may catalogue, and whether the catalogue can be changed at all."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from graph.stores import outside

PERMISSION = "editor.catalogue"
READ_ONLY = _("Editing is switched off, because the catalogue is read from a read-only endpoint.")


def may_catalogue(user: Any) -> bool:
    return bool(user and user.has_perm(PERMISSION) and not user.is_suspended)


def is_read_only() -> bool:
    return outside.is_read_only()
