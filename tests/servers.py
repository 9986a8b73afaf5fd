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
from tests.shared import ROOT, missing

CHECKOUT = (sys.executable, str(ROOT / "manage.py"))
PATIENCE = 180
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
    """A new data folder also gets the opened dictionaries, which would take each test seconds to make."""
    if not any(Path(folder).glob("*")):
        shutil.copytree(_dictionaries(), Path(folder) / "cache")
    inherited = {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "PYTHONPATH")}
    return inherited | {"TARINASTO_DATA": str(folder)} | (variables or {})


@contextmanager
def postgres():
    """The URL of a new, empty database."""
    if not (url := os.environ.get("TEST_POSTGRES_URL")):
        missing("needs TEST_POSTGRES_URL: see .ci/services")
    name = f"tarinasto_{secrets.token_hex(4)}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def tarinasto(folder, *arguments, variables=None, command=CHECKOUT, check=True):
    """Runs a command to its end."""
    done = subprocess.run(
        [*command, *map(str, arguments)],
        env=environment(folder, variables),
        cwd=Path(folder).parent,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert not (check and done.returncode), done.stdout + done.stderr
    return done


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen
    folder: Path
    port: int
    log: Path

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def get(self, path, headers=None):
        """The response, with its `text`. Redirects are not followed."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request("GET", path, headers=headers or {})
            response = connection.getresponse()
            response.text = response.read().decode(errors="replace")
            return response
        finally:
            connection.close()


def wait_for(condition):
    """The first true value that `condition` returns."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return value


@contextmanager
def serving(folder, *arguments, variables=None, command=CHECKOUT):
    """`tarinasto serve` on a free loopback port. An empty folder gets the demo."""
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
