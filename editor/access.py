"""Decides who may catalogue, and whether the catalogue can be changed at all."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from graph.stores import outside

PERMISSION = "editor.catalogue"
READ_ONLY = _("Editing is switched off, because the catalogue is read from a read-only endpoint.")


def may_catalogue(user: Any) -> bool:
    """Tell whether the user has the cataloguing permission and is not suspended. The user may be None."""
    return bool(user and user.has_perm(PERMISSION) and not user.is_suspended)


def is_read_only() -> bool:
    """Tell whether editing is off for everyone, because the outside store has no update URL."""
    return outside.is_read_only()


def can_edit(user: Any) -> bool:
    """Tell whether the user may catalogue, and the catalogue can be changed."""
    return may_catalogue(user) and not is_read_only()


def read_only_notice() -> str:
    """Return the sentence that explains why editing is off, or an empty string if it is on."""
    return str(READ_ONLY) if is_read_only() else ""
