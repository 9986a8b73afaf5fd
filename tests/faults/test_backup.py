"""A backup of a live portal, restored elsewhere and compared."""

import json
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple
from urllib.request import ProxyHandler, Request, build_opener
from zipfile import ZipFile

import pytest

from portal.backups.archive import HEADER
from tests.conftest import PREFIXES
from tests.editor.driving import BOOKS, id_of, picture
from tests.servers import postgres, serving, tarinasto

pytestmark = pytest.mark.slow

WORK = f"/api/v1/works/{id_of('mikael')}/"
EDIT_AND_MERGE = """
from django.conf import settings
from community.accounts.actions import make_token
from tests.editor.driving import Form, post_action, id_of, signed_in
settings.ALLOWED_HOSTS.append("testserver")
anna = signed_in("anna", None)
Form.of(anna, "mikael").replace("Mikael", "Hakim").save()
post_action(anna, f"merge/{id_of('waltari')}/{id_of('valtari')}", verdict="one")
print(make_token(anna.user, "test"))
"""


class Backup(NamedTuple):
    """An archive, a librarian's API token, and what the portal held just after the archive was written."""

    archive: Path
    token: str
    pages: tuple
    comments: list
    files: dict


def post_comment(server, token, text):
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    request = Request(f"{server.url}{WORK}comments/", json.dumps({"body": text}).encode(), headers)
    build_opener(ProxyHandler({})).open(request).close()


def served_pages(server):
    paths = [
        "/api/v1/works/",
        f"/api/v1/works/{id_of('sinuhe')}/",
        "/api/v1/search/?q=hakim",
        "/sparql?query=SELECT+*+{?s+?p+?o}+ORDER+BY+?s+?p+?o",
    ]
    found = [server.get(path).text.replace(server.url, "") for path in paths]
    return *found, server.get(f"/en/authors/{id_of('valtari')}/").headers["Location"]


def served_comments(server):
    return sorted(
        each["body"] for each in json.loads(server.get(f"{WORK}comments/?page_size=100").text)["results"]
    )


def uploads_and_key(folder):
    return {path.name: path.read_bytes() for path in (*(folder / "media").iterdir(), folder / "secret-key")}


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    """A backup that was taken while comments were being posted."""
    home = tmp_path_factory.mktemp("backup")
    folder, books, archive = home / "data", home / "books.ttl", home / "backup.zip"
    (home / "cover.png").write_bytes(picture().read())
    books.write_text(
        PREFIXES + BOOKS + ':first k:kansikuva [ an:tiedostoUrl "cover.png" ] .', encoding="utf-8"
    )
    tarinasto(folder, "ingest", books)
    token = tarinasto(folder, "shell", "-v0", "-c", EDIT_AND_MERGE).stdout.strip()
    with serving(folder, "--workers", "1") as server:
        post_comment(server, token, "000 Ensimmäinen 📚")
        done = threading.Event()

        def keep_posting():
            for number in range(1, 60):
                if not done.wait(0.05):
                    post_comment(server, token, f"{number:03}")

        with ThreadPoolExecutor(1) as executor:
            posting = executor.submit(keep_posting)
            tarinasto(folder, "backup", archive)
            done.set()
            posting.result()
        assert "in use" in tarinasto(folder, "restore", "--replace", archive, check=False).stderr
        return Backup(archive, token, served_pages(server), served_comments(server), uploads_and_key(folder))


def assert_restored(backup, folder, variables=None):
    with serving(folder, "--workers", "1", variables=variables) as server:
        assert served_pages(server) == backup.pages
        assert uploads_and_key(folder) == backup.files
        restored_comments = served_comments(server)
        assert restored_comments
        assert restored_comments == backup.comments[: len(restored_comments)]
        post_comment(server, backup.token, "The token and the numbering hold.")


def test_a_backup_is_restored_into_an_empty_folder(backup, tmp_path):
    assert backup.archive.stat().st_mode & 0o077 == 0
    tarinasto(tmp_path / "data", "restore", backup.archive)
    assert_restored(backup, tmp_path / "data")


@pytest.mark.postgres
def test_it_moves_a_portal_to_postgresql_and_back(backup, tmp_path):
    with postgres() as url:
        variables = {"DATABASE_URL": url}
        tarinasto(tmp_path / "data", "restore", backup.archive, variables=variables)
        tarinasto(tmp_path / "data", "backup", tmp_path / "again.zip", variables=variables)
        assert_restored(backup, tmp_path / "data", variables)
    tarinasto(tmp_path / "back", "restore", tmp_path / "again.zip")
    assert_restored(backup, tmp_path / "back")


def test_nothing_is_lost_to_a_restore_or_a_bad_archive(backup, tmp_path):
    archive, folder = backup.archive, tmp_path / "data"
    (tmp_path / "own.ttl").write_text(PREFIXES + ":own a k:romaani .")
    tarinasto(folder, "ingest", tmp_path / "own.ttl")
    pointer = (folder / "catalogue" / "CURRENT").read_text()
    (tmp_path / "cut.zip").write_bytes(archive.read_bytes()[:-100])
    with ZipFile(shutil.copy(archive, tmp_path / "escaping.zip"), "a") as zipped:
        zipped.writestr("files/media/../../escaped", "")
    with ZipFile(tmp_path / "newer.zip", "w") as zipped:
        zipped.writestr(HEADER, json.dumps({"version": 999}))
    for arguments, cause in (
        (["restore", archive], "is not empty"),
        (["restore", "--replace", "cut.zip"], "cut short"),
        (["restore", "--replace", "escaping.zip"], "no place in a data folder"),
        (["restore", "--replace", "newer.zip"], "Upgrade Tarinasto"),
        (["backup", "own.ttl"], "not overwritten"),
    ):
        done = tarinasto(folder, *arguments, check=False)
        assert done.returncode == 1, done.stderr
        assert cause in done.stderr
        assert "Traceback" not in done.stderr
    assert (folder / "catalogue" / "CURRENT").read_text() == pointer
    tarinasto(folder, "restore", "--replace", archive)
    (aside,) = folder.glob("replaced-*")
    tarinasto(aside, "export", tmp_path / "old.nt")
    assert "example.org/own" in (tmp_path / "old.nt").read_text()
