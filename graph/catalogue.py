"""The catalogue as one snapshot has it. This is where the rest of the portal starts reading."""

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
    demo: bool = False
    # Which code made the derived files. If it differs, they are made again.
    derived: str = ""
    # How many statements an outside store had when it was indexed.
    size: int = 0

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        try:
            return cls(**json.loads((folder / checksums.MANIFEST).read_text()))
        except (OSError, ValueError, TypeError):
            # When in doubt it is not the demo, which an import would throw away.
            seal = checksums.read(folder)
            return cls(**json.loads(seal.manifest)) if seal else cls()

    def write(self, folder: Path) -> None:
        write_atomically(folder / checksums.MANIFEST, json.dumps(asdict(self)))


class Catalogue:
    def __init__(self, folder: Path, store: Store, lease: folders.Lease | None = None) -> None:
        self.folder = folder
        self.store = store
        self.directory = Directory(folder)
        self.manifest = Manifest.read(folder)
        self._lease = lease
        self._kept: dict[object, Any] = {}

    @property
    def version(self) -> str:
        return self.folder.name.removeprefix("snapshot-")

    def keep(self, make: Callable[["Catalogue"], T]) -> T:
        """What `make` returns, made once for this snapshot."""
        if make not in self._kept:
            self._kept[make] = make(self)
        return cast(T, self._kept[make])

    def ping(self) -> None:
        list(self.store.select(query("graph/ping")))


_opened: Catalogue | None = None
_opening = threading.Lock()


def current() -> Catalogue:
    """The newest published catalogue. Hold on to the result for a whole request."""
    global _opened
    with _opening:
        if _opened is None or _opened.folder != folders.current_folder():
            lease = folders.lease_current()
            if lease is None:
                raise StoreUnavailable("The catalogue has not been indexed yet.")
            _opened = _open(lease)
        return _opened


def _open(lease: folders.Lease) -> Catalogue:
    unread_by_pages = {checksums.FILE, checksums.MANIFEST, *checksums.costly_names()}
    if names := checksums.damaged(lease.folder) - unread_by_pages:
        raise Damaged(f"{checksums.describe(lease.folder, names)} Run: tarinasto reindex")
    try:
        store: Store = EmbeddedStore(lease.folder / folders.STORE)
    except (OSError, RuntimeError) as error:
        raise Damaged(f"The store in {lease.folder} does not open: {error}. Run: tarinasto doctor") from error
    if outside := outside_store():
        store = outside.for_pages(blanks=store)
    redirects.try_to_settle(lease.folder)
    return Catalogue(lease.folder, store, lease)
