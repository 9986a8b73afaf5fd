"""Reading the current snapshot through, and making again what is damaged in it."""

from pathlib import Path

from graph.catalogue import Manifest
from graph.snapshots import checksums, folders, writer
from graph.snapshots.draft import Say
from ingest import actions
from ingest.record_store.database import CONVERSIONS, RECORDS
from ingest.report import Report


def repair(say: Say, *, skip_demo: bool = False) -> None:
    """Check the current snapshot's files, and rebuild the derived ones that are damaged.

    Raises Lost if the damage is to something that cannot be rebuilt.
    """
    lease = folders.lease_current()
    if not lease or (skip_demo and Manifest.read(lease.folder).demo):
        return
    folder = lease.folder
    checksums.require_intact(folder, thorough=True)
    names = checksums.damaged(folder, thorough=True)
    if CONVERSIONS.name in names:
        (folder / CONVERSIONS.name).unlink(missing_ok=True)
    must_convert = lacks_conversions(folder)
    if not folders.pointed_at(folder.parent):
        names.add(f"../{folders.POINTER}")
    del lease
    if names:
        say(f"{checksums.describe(folder, names)} The indexes are rebuilt.")
        writer.rebuild(say)
    if must_convert:
        actions.reconvert(Report(), say)


def lacks_conversions(folder: Path) -> bool:
    """Return whether a snapshot has records, but no conversions of them that this release can use."""
    return RECORDS.exists(folder) and not CONVERSIONS.is_current(folder)
