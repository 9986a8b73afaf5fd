"""The catalogue as one snapshot holds it. This is where the rest of the portal starts reading."""

import json
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from graph.directory.read import Directory
from graph.errors import Damaged, StoreUnavailable
from graph.rdf.sparql import query
from graph.runtime.datafolder import write_atomically
from graph.snapshots import checksums, folders, redirects
from graph.stores.base import Store
from graph.stores.embedded import EmbeddedStore
from graph.stores.outside import outside_store

T = TypeVar("T")


@dataclass(frozen=True)
class Manifest:
    """The facts about a snapshot that are stored in its `manifest.json`."""

    demo: bool = False
    # The index stamp of the code that made the derived files. They are rebuilt when it differs.
    derived: str = ""
    # How many statements an outside store had when it was indexed.
    size: int = 0

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        """Read a snapshot's manifest or, if that is damaged, the spare copy in its seal."""
        try:
            return cls(**json.loads((folder / checksums.MANIFEST).read_text()))
        except (OSError, ValueError, TypeError):
            seal = checksums.read(folder)
            # With no copy either, assume that it is not the demo, which an import would throw away.
            return cls(**json.loads(seal.manifest)) if seal else cls()

    def write(self, folder: Path) -> None:
        """Write the manifest into a draft's folder."""
        write_atomically(folder / checksums.MANIFEST, json.dumps(asdict(self)))


class Catalogue:
    """One open snapshot: its triple store, its directory of things, and its manifest.

    The lease, if one is given, keeps the snapshot on disk for as long as this object lives.
    """

    def __init__(self, folder: Path, store: Store, lease: folders.Lease | None = None) -> None:
        self.folder = folder
        self.store = store
        self.directory = Directory(folder)
        self.manifest = Manifest.read(folder)
        self._lease = lease
        self._cache: dict[object, Any] = {}

    @property
    def version(self) -> str:
        """The random part of the snapshot's name, which changes whenever the catalogue does."""
        return self.folder.name.removeprefix("snapshot-")

    def cached(self, make: Callable[["Catalogue"], T]) -> T:
        """Return `make(self)`, calling it only the first time and caching the result for this snapshot."""
        if make not in self._cache:
            self._cache[make] = make(self)
        return cast(T, self._cache[make])

    def ping(self) -> None:
        """Run a trivial query, which raises an error if the store does not answer."""
        list(self.store.select(query("graph/ping")))


_opened: Catalogue | None = None
_opening_lock = threading.Lock()


def current() -> Catalogue:
    """Return the newest published catalogue. Hold on to the result for a whole request."""
    global _opened
    with _opening_lock:
        if _opened is None or _opened.folder != folders.current_folder():
            lease = folders.lease_current()
            if lease is None:
                raise StoreUnavailable("The catalogue has not been indexed yet.")
            _opened = _open(lease)
        return _opened


def _open(lease: folders.Lease) -> Catalogue:
    """Open a leased snapshot, or raise Damaged if a file that pages need has changed."""
    not_needed_by_pages = {checksums.FILE, checksums.MANIFEST, *checksums.costly_names()}
    if names := checksums.damaged(lease.folder) - not_needed_by_pages:
        raise Damaged(f"{checksums.describe(lease.folder, names)} Run: tarinasto reindex")
    try:
        store: Store = EmbeddedStore(lease.folder / folders.STORE)
    except (OSError, RuntimeError) as error:
        raise Damaged(f"The store in {lease.folder} does not open: {error}. Run: tarinasto doctor") from error
    if outside := outside_store():
        store = outside.for_pages(blanks=store)
    redirects.try_to_apply(lease.folder)
    return Catalogue(lease.folder, store, lease)
