"""The shipped settings, in a data folder of their own and with no outside services.

With TEST_ON_POSTGRES set, the database is a new one on the server at TEST_POSTGRES_URL.
"""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("TARINASTO_") or name == "DATABASE_URL"]:
    del os.environ[name]
os.environ["TARINASTO_DATA"] = tempfile.mkdtemp(prefix="tarinasto-tests-")
atexit.register(shutil.rmtree, os.environ["TARINASTO_DATA"], ignore_errors=True)

if os.environ.get("TEST_ON_POSTGRES"):
    if not os.environ.get("TEST_POSTGRES_URL"):
        raise SystemExit("TEST_ON_POSTGRES needs TEST_POSTGRES_URL. `make test-postgres` starts a server.")
    os.environ["DATABASE_URL"] = os.environ["TEST_POSTGRES_URL"]

from portal.settings import *  # noqa: E402, F403

# Tests change DATA_DIR.
ORIGINAL_DATA_DIR = DATA_DIR  # noqa: F405

# The commands that tests run must not inherit it.
if os.environ.pop("DATABASE_URL", None):
    DATABASES["default"]["TEST"] = {"NAME": f"tarinasto_test_{os.getpid()}"}  # noqa: F405
