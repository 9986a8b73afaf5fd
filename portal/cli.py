"""The `tarinasto` command."""

import os
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from graph.errors import TarinastoError


def main() -> None:
    try:
        # Loaded here, because Django would put off a fault in the settings and then show a traceback.
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings"))
        execute_from_command_line(sys.argv)
    except (TarinastoError, ImproperlyConfigured) as error:
        sys.exit(f"Error: {error}")
    except OperationalError as error:
        sys.exit(f"Error: the database cannot be used: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
