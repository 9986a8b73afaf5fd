"""The `tarinasto` command."""

import os
import sys
from contextlib import nullcontext
from importlib import import_module

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, OperationalError

from graph.errors import TarinastoError
from graph.runtime import datafolder, disk
from portal.command_list import CommandLine


def main() -> None:
    """Run the command that `sys.argv` names. An error that the operator can fix is reported in one line."""
    try:
        # Loaded here, because Django would put off a fault in the settings and then show a traceback.
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings"))
        # These two must work on a data folder that other commands refuse, such as a half-restored one.
        is_recovery = sys.argv[1:2] in (["restore"], ["doctor"])
        with nullcontext() if is_recovery else datafolder.using(settings.DATA_DIR):
            CommandLine(sys.argv).execute()
    except (TarinastoError, ImproperlyConfigured) as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        if disk.is_full(error):
            sys.exit(f"Error: {disk.explanation(error)}")
        if type(error) in (OperationalError, DatabaseError):
            cause = " ".join(str(error).split())
            sys.exit(f"Error: the database cannot be used: {cause}. For advice, run: tarinasto doctor")
        raise


if __name__ == "__main__":
    main()
