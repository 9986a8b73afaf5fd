"""Running a stranger's query: read-only, in a process of its own, and within limits."""

import fcntl
import json
import logging
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pyoxigraph
from django.conf import settings
from django.utils.translation import gettext as _

from graph.catalogue import Catalogue
from graph.errors import TarinastoError
from graph.opendata.tokens import Outline, outline
from graph.rdf.terms import is_iri
from graph.snapshots import folders
from graph.vocabulary import PREFIXES

logger = logging.getLogger(__name__)

MAX_CHARACTERS = 50_000
MAX_BYTES = 16 * 2**20
MAX_GRAPHS = 100
CHILD = Path(__file__).with_name("child.py")


class Refused(TarinastoError):
    """A query has no answer. The message says why, and `status` is the HTTP status to answer with."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Results:
    """The serialised answer to a query, and how many rows it has."""

    body: bytes
    rows: int
    # The limit at which they were cut: "rows", "bytes", or empty if they are whole.
    cut: str


def inspect(query: str) -> Outline:
    """Return the outline of a query, or raise Refused if it is too long or is not one that may be run."""
    if len(query) > MAX_CHARACTERS:
        raise Refused(413, _("A query can have at most %(most)s characters.") % {"most": MAX_CHARACTERS})
    found = outline(query)
    if found.form == "UPDATE":
        raise Refused(403, _("This endpoint is read-only: updates are refused."))
    if found.calls_service:
        raise Refused(403, _("SERVICE is refused: this endpoint fetches nothing."))
    if not found.form:
        raise Refused(400, _("That is not a SELECT, ASK, CONSTRUCT or DESCRIBE query."))
    return found


def run(
    catalogue: Catalogue,
    query: str,
    media_type: str,
    *,
    rows: int | None = None,
    default_graphs: Sequence[str] = (),
    named_graphs: Sequence[str] = (),
) -> Results:
    """Run a query in a sandboxed process, and return its results in the media type, or raise Refused.

    The lease that `catalogue` holds keeps the snapshot on disk meanwhile.
    """
    graphs = [*default_graphs, *named_graphs]
    if len(graphs) > MAX_GRAPHS or not all(map(is_iri, graphs)):
        raise Refused(400, _("Name at most %(most)s graphs, each by an IRI.") % {"most": MAX_GRAPHS})
    request = {
        "query": query,
        "type": media_type,
        "union": not inspect(query).names_graphs,
        "default_graphs": default_graphs,
        "named_graphs": named_graphs,
        "store": str(catalogue.folder / folders.STORE),
        "library": str(Path(pyoxigraph.__file__).parents[1]),
        "prefixes": PREFIXES,
        "seconds": settings.QUERY_SECONDS,
        "megabytes": settings.QUERY_MEGABYTES,
        "rows": min(rows or settings.QUERY_ROWS, settings.QUERY_ROWS),
        "bytes": MAX_BYTES,
    }
    with slot() as lock_descriptor:
        try:
            process = subprocess.run(
                [sys.executable, "-I", "-S", CHILD],
                input=json.dumps(request).encode(),
                capture_output=True,
                timeout=settings.QUERY_SECONDS,
                # No passwords from the environment. The slot stays taken even if this worker dies.
                env={"MALLOC_ARENA_MAX": "1"},
                pass_fds=[lock_descriptor],
            )
        except subprocess.TimeoutExpired:
            message = _("The query was stopped after %(seconds)g seconds.")
            raise Refused(504, message % {"seconds": settings.QUERY_SECONDS}) from None
    return _results(process)


@contextmanager
def slot() -> Iterator[int]:
    """Take one of the query slots that all workers share, and yield the descriptor of its lock.

    If all are taken, Refused is raised at once, since waiting would hold up pages.
    """
    folder = settings.DATA_DIR / "cache" / "query-slots"
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(settings.QUERY_SLOTS):
        with (folder / str(number)).open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            yield lock.fileno()
            return
    raise Refused(503, _("Too many queries are running. Please try again in a moment."))


def _results(process: "subprocess.CompletedProcess[bytes]") -> Results:
    """Read the output of the child process, and raise Refused if it failed."""
    head, _newline, body = process.stdout.partition(b"\n")
    report = {} if process.returncode else json.loads(head)
    if (
        report.get("fault") == "memory"
        or b"memory allocation" in process.stderr
        or b"bad_alloc" in process.stderr
    ):
        message = _("The query was stopped: it needs more than %(megabytes)s MB of memory.")
        raise Refused(507, message % {"megabytes": settings.QUERY_MEGABYTES})
    if process.returncode == -signal.SIGSEGV:
        raise Refused(400, _("The query is nested too deeply."))
    if process.returncode:
        logger.warning("A query ended with status %s: %s", process.returncode, process.stderr[-1000:])
        raise Refused(500, _("The query could not be run."))
    if "fault" in report:
        wording = _("The query cannot be read") if report["fault"] == "syntax" else _("The query failed")
        raise Refused(400, f"{wording}: {report['message']}")
    return Results(body, report["rows"], report["cut"])
