"""Checks whether the current snapshot's derived files can be trusted, or must be rebuilt."""

from pathlib import Path

from graph import extensions, fields
from graph.catalogue import Manifest
from graph.rdf.terms import digest
from graph.snapshots import checksums, folders

# Raise this when a derived file changes in layout or meaning.
DERIVED_VERSION = 7


def index_stamp() -> str:
    """Return a digest of everything that decides the layout of a snapshot's derived files.

    It covers the link fields, each index's own layout and the versions of the SQLite files. A snapshot that
    was made with another stamp is rebuilt.
    """
    links = [
        (field.name, field.terms, field.paths, field.target, field.links_to_year) for field in fields.LINKS
    ]
    indexes = [(index.name, index.layout()) for index in extensions.indexes]
    databases = [(database.name, database.version) for database in extensions.databases]
    return digest(repr((DERIVED_VERSION, links, indexes, databases)))


def unindexed_mark() -> Path:
    """Return the path of a file that exists while an outside store has changes that no snapshot has."""
    return folders.home() / "unindexed"


def is_stale() -> bool:
    """Return whether the derived files are damaged, behind the store, or made by other code or settings."""
    lease = folders.lease_current()
    if not lease or Manifest.read(lease.folder).derived != index_stamp():
        return True
    return unindexed_mark().exists() or bool(checksums.damaged(lease.folder))
