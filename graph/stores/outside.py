"""The settings of an outside triple store. No other module reads them."""

from dataclasses import dataclass

from django.conf import settings

from graph.stores.base import Store
from graph.stores.remote import RemoteStore

# Imports and indexing ask for far more at a time than a page does.
WRITER_TIMEOUT_SECONDS = 1800.0


@dataclass(frozen=True)
class OutsideStore:
    """Where the outside store is, and how long a page waits for it."""

    query_url: str
    # Empty if the store is used read-only.
    update_url: str
    timeout: float

    @property
    def is_writable(self) -> bool:
        """Whether the portal may change the store, which it may if it has an update address."""
        return bool(self.update_url)

    def for_pages(self, blanks: Store | None = None) -> RemoteStore:
        """Connect with the short timeout. `blanks` holds the local copies of its blank nodes."""
        return RemoteStore(self.query_url, self.update_url, self.timeout, blanks)

    def for_writers(self, blanks: Store | None = None) -> RemoteStore:
        """Connect with the long timeout."""
        return RemoteStore(self.query_url, self.update_url, WRITER_TIMEOUT_SECONDS, blanks)

    def ping(self) -> None:
        """Raise StoreError unless the store answers promptly."""
        self.for_pages().ping()


def outside_store() -> OutsideStore | None:
    """Return the outside store that the catalogue is in, or None if it is in the embedded one."""
    if not settings.SPARQL_URL:
        return None
    return OutsideStore(settings.SPARQL_URL, settings.SPARQL_UPDATE_URL, settings.SPARQL_TIMEOUT)


def is_read_only() -> bool:
    """Tell whether the catalogue is in an outside store that the portal may not change."""
    outside = outside_store()
    return outside is not None and not outside.is_writable
