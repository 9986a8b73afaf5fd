"""Running the checks. To add one, write a function that returns a finding, and list it here."""

import os
import re
from collections.abc import Callable, Iterator
from urllib.parse import unquote

from graph.errors import TarinastoError
from portal import environment
from portal.doctor import files, meaning, services
from portal.doctor.findings import Finding, fault

# A check that does not apply returns None. One that raises has found a fault.
CHECKS: dict[str, Callable[[], Finding | None]] = {
    "data folder": files.data_folder,
    "file system": files.file_system,
    "free space": files.free_space,
    "database": services.database,
    "cache": services.cache,
    "catalogue": files.contents,
    "kept files": files.kept_files,
    "indexes": files.derived_files,
    "triple store": services.triple_store,
    "search server": services.search_server,
    "meaning": meaning.search_by_meaning,
    "writer": files.writer,
    "librarian": services.librarian,
    "pictures": files.pictures,
    "mail": services.mail,
    "deployment": services.deployment,
}
_PASSWORD = re.compile(r"://[^:/]*:(.+)@|password=([^&]+)")


def run_checks() -> Iterator[tuple[str, Finding]]:
    """Run each check that applies, and yield its name and its finding, on one line and without passwords."""
    for name, check in CHECKS.items():
        try:
            finding = check()
        except TarinastoError as error:
            finding = fault(str(error))
        except Exception as error:
            finding = fault(f"It could not be checked ({type(error).__name__}: {error}).")
        if finding:
            yield name, Finding(finding.level, " ".join(_without_passwords(finding.text).split()))


def _without_passwords(text: str) -> str:
    """Hide the passwords of the settings, since a client's error may quote the address that it was given."""
    for name in environment.DEFAULTS:
        for groups in _PASSWORD.findall(os.environ.get(name, "")):
            for password in filter(None, groups):
                text = text.replace(password, "***").replace(unquote(password), "***")
    return text
