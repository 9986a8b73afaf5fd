from collections.abc import Iterator
from contextlib import contextmanager

from graph.errors import StoreUnavailable

_CLIENTS = ("pysolr", "elasticsearch", "requests", "urllib3")


@contextmanager
def reporting_faults() -> Iterator[None]:
    """A search server that fails is treated as a store that does: a 503, or a clear end to an import."""
    try:
        yield
    except Exception as error:
        # The clients are optional, so their exceptions cannot be imported. Their text may hold a password.
        if type(error).__module__.partition(".")[0] not in _CLIENTS:
            raise
        raise StoreUnavailable(f"The search server cannot be used ({type(error).__name__}).") from error
