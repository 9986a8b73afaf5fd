"""The catalogue as one snapshot has it. This is where the rest of the portal starts reading."""

import json
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from django.conf import settings

from graph.directory.read import Directory
from graph.errors import Damaged, StoreUnavailable
from graph.rdf.sparql import query
from graph.runtime.datafolder import write_atomically
from graph.snapshots import checksums, folders, redirects
from graph.stores.base import Store
from graph.stores.embedded import EmbeddedStore
from graph.stores.remote import RemoteStore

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


def outside_store(timeout: float, blanks: Store | None = None) -> RemoteStore:
    return RemoteStore(settings.SPARQL_URL, settings.SPARQL_UPDATE_URL, timeout, blanks)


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
    if names := checksums.damaged(lease.folder) - checksums.UNREAD_BY_PAGES:
        raise Damaged(f"{checksums.describe(lease.folder, names)} Run: tarinasto reindex")
    try:
        store: Store = EmbeddedStore(lease.folder / folders.STORE)
    except (OSError, RuntimeError) as error:
        raise Damaged(f"The store in {lease.folder} does not open: {error}. Run: tarinasto doctor") from error
    if settings.SPARQL_URL:
        store = outside_store(settings.SPARQL_TIMEOUT, blanks=store)
    redirects.try_to_settle(lease.folder)
    return Catalogue(lease.folder, store, lease)
