"""Reading the current snapshot through, and making again what is damaged in it."""

import logging
from pathlib import Path

from graph import damage, publishing, seals, snapshots, space
from graph.catalogue import Manifest
from graph.errors import TarinastoError
from graph.publishing import Say
from ingest import revising
from ingest.kept.database import CONVERSIONS, RECORDS
from ingest.report import Report

logger = logging.getLogger(__name__)


def repair(say: Say, *, skip_demo: bool = False) -> None:
    """Raises Lost if the damage is to something that cannot be rebuilt."""
    lease = snapshots.lease_current()
    if not lease or (skip_demo and Manifest.read(lease.folder).demo):
        return
    folder = lease.folder
    seals.require_whole(folder, thorough=True)
    names = seals.damaged(folder, thorough=True)
    if CONVERSIONS in names:
        (folder / CONVERSIONS).unlink(missing_ok=True)
    must_convert = lacks_conversions(folder)
    if not snapshots.pointed_at(folder.parent):
        names.add(f"../{snapshots.POINTER}")
    del lease
    if names:
        say(f"{seals.describe(folder, names)} The indexes are rebuilt.")
        publishing.rebuild(say)
    if must_convert:
        revising.reconvert(Report(), say)


def lacks_conversions(folder: Path) -> bool:
    return (folder / RECORDS).exists() and not (folder / CONVERSIONS).exists()


def main() -> None:
    """Runs in the process that `graph.damage` starts."""
    try:
        repair(logger.warning)
    except TarinastoError as error:
        logger.error("The repair failed. %s", error)
    except Exception as error:
        if not space.is_full(error):
            raise
        logger.error("The repair failed. %s", space.explanation(error))
    else:
        damage.failure_mark().unlink(missing_ok=True)
        logger.warning("The repair is done.")
