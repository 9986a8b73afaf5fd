import sqlite3
import threading
import weakref
from pathlib import Path
from typing import Any

# In a statement, a list of values given as one JSON parameter.
LIST = "(SELECT value FROM json_each(?))"


class ReadOnlyDatabase:
    """A derived SQLite file of a snapshot. Threads can share it."""

    def __init__(self, path: Path) -> None:
        uri = path.absolute().as_uri() + "?mode=ro&immutable=1"
        self._connection = sqlite3.connect(uri, uri=True, check_same_thread=False)
        self._lock = threading.Lock()
        weakref.finalize(self, self._connection.close)

    def rows(self, statement: str, *values: object) -> list[Any]:
        with self._lock:
            return self._connection.execute(statement, values).fetchall()
