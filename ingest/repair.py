"""Reading the current snapshot through, and making again what is damaged in it."""

import logging
from pathlib import Path

from graph.catalogue import Manifest
from graph.errors import TarinastoError
from graph.runtime import disk
from graph.snapshots import auto_repair, checksums, folders, writer
from graph.snapshots.writer import Say
from ingest import actions
from ingest.record_store.database import CONVERSIONS, RECORDS
from ingest.report import Report

logger = logging.getLogger(__name__)


def repair(say: Say, *, skip_demo: bool = False) -> None:
    """Raises Lost if the damage is to something that cannot be rebuilt."""
    lease = folders.lease_current()
    if not lease or (skip_demo and Manifest.read(lease.folder).demo):
        return
    folder = lease.folder
    checksums.require_whole(folder, thorough=True)
    names = checksums.damaged(folder, thorough=True)
    if CONVERSIONS in names:
        (folder / CONVERSIONS).unlink(missing_ok=True)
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
    return (folder / RECORDS).exists() and not (folder / CONVERSIONS).exists()


def main() -> None:
    """Runs in the process that `graph.snapshots.auto_repair` starts."""
    try:
        repair(logger.warning)
    except TarinastoError as error:
        logger.error("The repair failed. %s", error)
    except Exception as error:
        if not disk.is_full(error):
            raise
        logger.error("The repair failed. %s", disk.explanation(error))
    else:
        auto_repair.failure_mark().unlink(missing_ok=True)
        logger.warning("The repair is done.")
