"""Turns the errors of search servers' client libraries into the portal's own."""

from collections.abc import Iterator
from contextlib import contextmanager

from graph.errors import StoreUnavailable

_CLIENTS = ("pysolr", "elasticsearch", "requests", "urllib3")


@contextmanager
def translating_server_errors() -> Iterator[None]:
    """Raise StoreUnavailable when a search server fails within the block.

    As with a failing triple store, a page then answers 503, and an import ends with a clear message.
    """
    try:
        yield
    except Exception as error:
        # The clients are optional, so their exceptions cannot be imported. Their text may hold a password.
        if type(error).__module__.partition(".")[0] not in _CLIENTS:
            raise
        raise StoreUnavailable(f"The search server cannot be used ({type(error).__name__}).") from error
