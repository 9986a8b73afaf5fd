"""Whether the current snapshot's derived files can be trusted."""

from pathlib import Path

from django.conf import settings

from graph import fields
from graph.catalogue import Manifest
from graph.rdf.terms import digest
from graph.snapshots import checksums, folders

# Raise this when a derived file changes in layout or meaning.
DERIVED_VERSION = 5


def derived_stamp() -> str:
    links = [field.name for field in fields.LINKS]
    return digest(repr((DERIVED_VERSION, links, settings.DERIVED_INDEXES, settings.DERIVED_OPTIONS)))


def unindexed_mark() -> Path:
    """Exists while an outside store holds changes that no snapshot reflects."""
    return folders.home() / "unindexed"


def is_stale() -> bool:
    """Whether the derived files are damaged, behind the store, or made by other code or settings."""
    lease = folders.lease_current()
    if not lease or Manifest.read(lease.folder).derived != derived_stamp():
        return True
    return unindexed_mark().exists() or bool(checksums.damaged(lease.folder))
