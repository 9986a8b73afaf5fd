"""The real `tarinasto` command in a process of its own, on a data folder of the test's."""

import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
from django.conf import settings
from django.test import override_settings

from graph.text.languages import PORTAL_LANGUAGES
from search.language import morphology
from tests.shared import ROOT, skip_unless_in_ci

CHECKOUT = (sys.executable, str(ROOT / "manage.py"))
TIMEOUT_SECONDS = 180
MAKE_LIBRARIAN = """
from community.accounts.actions import make_token
from community.accounts.roles import set_role
from community.models import User
set_role(user := User.objects.create_user("anna", "anna@example.org", "a long password"), None)
print(make_token(user, "test"))
"""


@cache
def _dictionaries():
    home = Path(settings.ORIGINAL_DATA_DIR)
    with override_settings(DATA_DIR=home):
        for language in PORTAL_LANGUAGES:
            morphology._dictionary.__wrapped__(language)
    return home / "cache"


def environment(folder, variables=None):
    """Return the environment for a command.

    A new data folder is given the opened dictionaries, which would take each test seconds to make.
    """
    if not any(Path(folder).glob("*")):
        shutil.copytree(_dictionaries(), Path(folder) / "cache")
    inherited = {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "PYTHONPATH")}
    return inherited | {"TARINASTO_DATA": str(folder)} | (variables or {})


@contextmanager
def postgres():
    """Give the URL of a new, empty PostgreSQL database."""
    if not (url := os.environ.get("TEST_POSTGRES_URL")):
        skip_unless_in_ci("needs TEST_POSTGRES_URL: see .ci/services")
    name = f"tarinasto_{secrets.token_hex(4)}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def tarinasto(folder, *arguments, variables=None, command=CHECKOUT, check=True):
    """Run a command to its end, and return the completed process."""
    done = subprocess.run(
        [*command, *map(str, arguments)],
        env=environment(folder, variables),
        cwd=Path(folder).parent,
        capture_output=True,
        text=True,
        timeout=TIMEOUT_SECONDS,
    )
    assert not (check and done.returncode), done.stdout + done.stderr
    return done


@dataclass(frozen=True)
class Server:
    """A running `tarinasto serve`."""

    process: subprocess.Popen
    folder: Path
    port: int
    log: Path

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def get(self, path, headers=None):
        """The response, with its `text`. Redirects are not followed."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=TIMEOUT_SECONDS)
        try:
            connection.request("GET", path, headers=headers or {})
            response = connection.getresponse()
            response.text = response.read().decode(errors="replace")
            return response
        finally:
            connection.close()


def wait_for(condition):
    """Call `condition` until it returns a true value, and return that."""
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return value


@contextmanager
def serving(folder, *arguments, variables=None, command=CHECKOUT):
    """Run `tarinasto serve` on a free loopback port. An empty folder gets the demo."""
    with tempfile.NamedTemporaryFile() as output:
        log = Path(output.name)
        process = subprocess.Popen(
            [*command, "serve", "--port", "0", *arguments],
            env=environment(folder, variables),
            cwd=Path(folder).parent,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )

        def announced():
            assert process.poll() is None, log.read_text()
            return re.search(r"is at http://\S+:(\d+)/", log.read_text())

        try:
            yield Server(process, Path(folder), int(wait_for(announced)[1]), log)
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(15)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
