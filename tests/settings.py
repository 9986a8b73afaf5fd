"""The shipped settings, in a data folder of their own and with no outside services."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("TARINASTO_") or name == "DATABASE_URL"]:
    del os.environ[name]
os.environ["TARINASTO_DATA"] = tempfile.mkdtemp(prefix="tarinasto-tests-")
atexit.register(shutil.rmtree, os.environ["TARINASTO_DATA"], ignore_errors=True)

from portal.settings import *  # noqa: E402, F403
