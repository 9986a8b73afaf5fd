"""The promise that stored data opens whole in every later release.

The released commit is installed, and makes a data folder and a backup. Today's code opens both.
"""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from PIL import Image

from tests.releases.visitor import Visitor
from tests.servers import serving, tarinasto
from tests.shared import ROOT, skip_unless_in_ci

pytestmark = pytest.mark.slow

COMMIT = "fc9907f"
INPUT = Path(__file__).parent / "version_1"


@dataclass(frozen=True)
class Released:
    folder: Path
    backup: Path
    token: str
    # By the name that each thing had after the first night.
    addresses: dict[str, str]

    def id(self, name):
        return self.addresses[name].split("/")[3]


def run(*command):
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install_release(home):
    """Return the release's command. Its own helper for driving the editor is put beside it."""
    if subprocess.run(["git", "cat-file", "-e", COMMIT], cwd=ROOT, capture_output=True).returncode:
        skip_unless_in_ci(f"needs a git checkout that has commit {COMMIT}")
    run("git", "archive", "--output", home / "release.tar.gz", "--prefix", "release/", COMMIT)
    run(sys.executable, "-m", "venv", home / "venv")
    run(home / "venv/bin/pip", "install", "--no-compile", home / "release.tar.gz")
    helpers = home / "helpers" / "tests"
    (helpers / "editor").mkdir(parents=True)
    (helpers / "conftest.py").write_text('EXAMPLE = "http://example.org/"\n')
    (helpers / "editor/driving.py").write_text(run("git", "show", f"{COMMIT}:tests/editor/driving.py"))
    return [home / "venv/bin/tarinasto"]


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    home = tmp_path_factory.mktemp("version-1")
    command, folder = install_release(home), home / "data"

    (folder / "cache").mkdir(parents=True)  # Else it would be given today's dictionaries.
    shutil.copy(INPUT / "catalogue.ttl", home)
    Image.new("RGB", (60, 90), "teal").save(home / "cover.png")

    def release(*arguments):
        variables = {"PYTHONPATH": str(home / "helpers")}
        return tarinasto(folder, *arguments, command=command, variables=variables).stdout

    release("ingest", home / "catalogue.ttl", INPUT / "night-1.mrk")
    used = json.loads(release("shell", "-v0", "-c", (INPUT / "use_portal.py").read_text()))
    release("link", INPUT / "places.ttl")
    release("ingest", INPUT / "night-2.mrk")
    release("backup", home / "backup.zip")
    return Released(folder, home / "backup.zip", **used)


@pytest.fixture(scope="module", params=["folder", "backup"])
def portal(request, released, tmp_path_factory):
    """Today's server on the released data. The tests that change it come last."""
    folder = tmp_path_factory.mktemp("today") / "data"
    if request.param == "folder":
        shutil.copytree(released.folder, folder)
    else:
        tarinasto(folder, "restore", released.backup)
    with serving(folder, "--workers", "1") as server:
        yield server


@pytest.fixture
def reader(portal, released):
    return Visitor(portal.url, token=released.token)


@pytest.fixture
def librarian(portal):
    visitor = Visitor(portal.url)
    visitor.post("/en/accounts/login/", login="anna", password="a long password")
    return visitor


def labels(refs):
    return sorted(ref["label"] for ref in refs)


def comments(reader, id):
    return [each["body"] for each in reader.json(f"works/{id}/comments/")["results"]]


def assert_the_edits_of_the_morning_book_hold(work):
    assert work["description"] == "Kirjastonhoitajan teksti."
    assert labels(work["themes"]) == ["meri"]
    assert labels(work["characters"]) == ["Kaptah"]


def test_the_catalogue_has_the_same_works(reader):
    assert labels(reader.json("works/?lang=fi")["results"]) == [
        "Aamun koitto",
        "Ehtoo",
        "Kaksoset",
        "Kaksoset",
        "Sinuhe egyptiläinen",
        "Sommar",
        "Turms",
        "Vinter",
    ]


@pytest.mark.parametrize(
    ("then", "now"),
    [
        ("Aamun kajo", "Aamun koitto"),
        ("Illan rusko", "Ehtoo"),
        ("Ehtoo", "Ehtoo"),
        ("Kaksoset", "Kaksoset"),
        ("Sinuhe", "Sinuhe egyptiläinen"),
        ("Aho, Anna", "Anna Aho"),
        ("Groen, Gunn", "Gun Grön"),
        ("Valtari, Mikko", "Mika Waltari"),
        ("Luxor", "Luxor"),
    ],
)
def test_an_address_leads_to_its_thing(reader, released, then, now):
    assert reader.heading(released.addresses[then]) == now


def test_edits_hold(reader, released):
    assert_the_edits_of_the_morning_book_hold(reader.json(f"works/{released.id('Aamun kajo')}/"))


def test_what_readers_wrote_is_on_its_book(reader, released):
    work = reader.json(f"works/{released.id('Aamun kajo')}/")
    assert comments(reader, work["id"]) == ["About Aamun kajo"]
    assert [tag["name"] for tag in work["tags"]] == ["cosy"]
    assert reader.json(f"works/{work['id']}/rating/")["rating"] == 4
    assert reader.json(f"works/{work['id']}/shelf/")["shelf"] == "read"


def test_comments_on_merged_things_are_shown(reader, released):
    assert "About Ehtoo" in reader.get(released.addresses["Illan rusko"])
    assert "About Groen, Gunn" in reader.get(released.addresses["Grön, Gun"])


@pytest.mark.parametrize(
    ("path", "text"), [("lists/", "Mornings"), ("forums/", "A topic"), ("blog/", "An article")]
)
def test_the_community_is_whole(reader, path, text):
    assert text in reader.get(f"/en/{path}")


def test_a_cover_is_served(reader, released):
    address = re.search(r'src="(/pictures/[^"]+)"', reader.get(released.addresses["Sinuhe"]))[1]
    assert Image.open(reader.open(address)).size == (60, 90)


def test_search_finds_an_edit(reader):
    assert labels(reader.json("search/?q=kaptah&kind=work")["results"]) == ["Aamun koitto"]


def test_a_librarian_sees_the_history_the_notes_and_the_proposed_links(librarian, released):
    assert "Kirjastonhoitajan teksti." in librarian.get("/en/editor/changes/")
    assert "A note to colleagues" in librarian.get(f"/en/editor/notes/{released.id('Aamun kajo')}/")
    assert "example.net/luxor" in librarian.get("/en/editor/links/")


def test_doctor_finds_no_fault(portal):
    assert "fault" not in tarinasto(portal.folder, "doctor").stdout


def test_converting_again_and_importing_the_same_records_changes_nothing(portal, reader, released):
    works = labels(reader.json("works/")["results"])
    tarinasto(portal.folder, "reconvert")
    assert "Nothing changed" in tarinasto(portal.folder, "ingest", INPUT / "night-2.mrk").stdout
    assert labels(reader.json("works/")["results"]) == works


def test_a_released_import_is_undone_and_the_withdrawn_book_comes_back_whole(portal, reader, released):
    tarinasto(portal.folder, "undo")
    work = reader.json(f"works/{released.id('Aamun kajo')}/")
    assert work["label"] == "Aamun kajo"
    assert_the_edits_of_the_morning_book_hold(work)
    assert comments(reader, released.id("Poistettava")) == ["About Poistettava"]


@pytest.mark.parametrize(("change", "name"), [(3, "Illan rusko"), (5, "Valtari, Mikko")])
def test_a_released_merge_is_reverted(librarian, released, change, name):
    librarian.post(f"/en/editor/changes/{change}/revert/")
    assert librarian.heading(released.addresses[name]) == " ".join(reversed(name.split(", ")))
