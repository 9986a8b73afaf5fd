"""The check of search by meaning."""

from graph import catalogue
from graph.errors import TarinastoError
from portal.doctor.findings import Finding, fault, note, ok
from search import meaning


def search_by_meaning() -> Finding | None:
    """Check that the model runs, and say how many works it has encoded."""
    try:
        progress = meaning.progress(catalogue.current())
    except TarinastoError:
        return None  # The checks of the catalogue say why it does not open.
    if progress is None:
        return ok("no model is set in TARINASTO_ENCODER, so search is by words alone")
    counts = f"{progress.encoded:,} of {progress.works:,} works are encoded with {progress.model}"
    if progress.problem:
        outcome = f"{counts}, but the encoding stopped." if progress.encoded else "Search is by words alone."
        return fault(f"{outcome} {progress.problem.rstrip('.')}. When that is mended, run: tarinasto encode")
    if progress.is_finished:
        return ok(counts)
    if progress.is_running:
        return note(f"{counts}. The encoding is running.")
    return note(f"{counts}. For new and changed works, start the server or run: tarinasto encode")
