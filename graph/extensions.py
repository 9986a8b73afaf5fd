"""The extension points through which an app lets the apps above it take part in its work.

An app never imports one above it. The higher app adds itself to one of these lists in its
`AppConfig.ready()`, so the `apps.py` files show all that is plugged in. Entries are used in the order of
`INSTALLED_APPS`.

Every command runs `ready()`. Importing SciPy, the dictionaries and the REST framework there would double
the time that a short one takes, so the entries that need those import them when they are first called.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from graph.access.localized import LocalizedCatalogue, Ref
    from graph.catalogue import Catalogue
    from graph.directory.build import Update
    from graph.directory.layout import Numbers
    from graph.snapshots.draft import Draft, Say
    from graph.snapshots.sqlite import SqliteFile


@dataclass(frozen=True)
class Index:
    """Files that an app derives from the catalogue, and keeps in each snapshot."""

    name: str
    # Brings the files of a draft up to date, before the draft is published.
    update: Callable[[Draft, Catalogue, Update], None]
    # Returns what the files' layout depends on. When its repr changes, they are made again.
    layout: Callable[[], object] = tuple
    # Whether it may lag behind a librarian's edit in a large catalogue. Such indexes are updated last.
    may_lag: bool = False


@dataclass(frozen=True)
class Annotation:
    """A word that people have attached to a thing outside the catalogue, such as a reader's tag."""

    # What it is, for the API and for the reader, such as "tags" and "readers' tag".
    field: str
    label: str
    ref: Ref


# Snapshots

indexes: list[Index] = []
# The SQLite files and the folders of a snapshot that are backed up, and mirrored between nodes.
databases: list[SqliteFile] = []
original_folders: list[str] = []
# Each runs on a new draft before any writer gets it, to take back what a crashed writer left.
crash_recoveries: list[Callable[[Draft], None]] = []
# Each repairs the current snapshot, when a running portal has found it damaged.
repairs: list[Callable[[Say], None]] = []
# Each runs at the end of `reindex`, to finish what an app otherwise does in the background.
after_reindex: list[Callable[[Say], None]] = []

# Imports

# Each is entered before an import, an undo or a reconversion changes a draft, and left afterwards.
import_hooks: list[Callable[[Draft], AbstractContextManager[None]]] = []

# Lists

# Each returns, by a work's ID, how many readers have shown interest in it. It is asked every few minutes.
reader_counts: list[Callable[[], Mapping[str, int]]] = []
# Each returns the works that an app has found to retell or study another work, which lists then put last.
derivative_works: list[Callable[[Catalogue], Numbers]] = []
# Each returns a work's number once for every other book that names it or draws on it.
referenced_works: list[Callable[[Catalogue], Numbers]] = []

# Search and the API

# Each takes the forms of one search term, and returns the annotation that matched by each thing's ID.
search_annotations: list[Callable[[Collection[str]], Mapping[str, Annotation]]] = []
# Each takes the numbers of some works and of subjects to favour, and returns similar works, the best first.
similar_works: list[Callable[[LocalizedCatalogue, Sequence[int], Sequence[int]], list[int]]] = []
# Each returns, by name, more serializer fields for the JSON of a work.
work_api_fields: list[Callable[[], dict[str, Any]]] = []

# Commands

# The module that runs a `tarinasto` command, for the apps that start one in the background.
command_module = "django"
