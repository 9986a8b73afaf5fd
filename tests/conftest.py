"""Catalogues to test on. Each is a real data folder, made by the real import."""

import gc
import inspect
import itertools
import os
from pathlib import Path

import pytest
from django.conf import settings as django_settings
from django.test import override_settings
from django.utils import translation
from hypothesis import settings as hypothesis_settings

from graph import extensions, vocabulary
from ingest.importer import import_files, load_demo
from ingest.report import Report
from tests.servers import postgres
from tests.shared import shared_file

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")

DIALECT = Path(__file__).parent / "data" / "dialect.ttl"
EXAMPLE = "http://example.org/"
PREFIXES = "".join(
    f"@prefix {name}: <{iri}> .\n" for name, iri in {**vocabulary.PREFIXES, "": EXAMPLE}.items()
)


def _opens_the_database(item):
    # One that takes `request` chooses its catalogue as it runs.
    fixtures = {"django_db_setup", "server_database"}.intersection(item.fixturenames)
    return fixtures or "request" in inspect.signature(item.function).parameters


def pytest_collection_modifyitems(config, items):
    """In the pass on PostgreSQL, run only the tests that use the database, and on one search engine."""

    def is_wanted(item):
        if os.environ.get("TEST_ON_POSTGRES"):
            is_second_engine = "[whoosh" in item.name
            return item.get_closest_marker("postgres") or (_opens_the_database(item) and not is_second_engine)
        return not item.get_closest_marker("postgres")

    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


def pytest_collection_finish():
    # As in the server: what is loaded stays, and walking it again and again takes a tenth of the run.
    gc.freeze()
    gc.set_threshold(20_000)


def folder_settings(folder):
    """Return the settings that put a data folder in use."""
    return {"DATA_DIR": folder, "MEDIA_ROOT": folder / "media"}


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


@pytest.fixture
def server_database(monkeypatch):
    """Commands and servers use the database that this pass is on."""
    if not os.environ.get("TEST_ON_POSTGRES"):
        yield
        return
    with postgres() as url:
        monkeypatch.setenv("DATABASE_URL", url)
        yield


@pytest.fixture
def without_indexes(monkeypatch):
    """Imports skip search, the recommender and the maps, which take most of their time."""
    monkeypatch.setattr(extensions, "indexes", [])


@pytest.fixture
def data_folder(db, settings, tmp_path):
    """An empty data folder, in use."""
    folder = tmp_path / "data"
    folder.mkdir()
    for name, value in folder_settings(folder).items():
        setattr(settings, name, value)
    return folder


@pytest.fixture
def ingest(data_folder):
    """Give a function that imports files into the empty data folder, and returns the report."""

    def run(*paths, source="", dry_run=False):
        report = Report(dry_run=dry_run)
        import_files(paths, report, source)
        return report

    return run


@pytest.fixture
def turtle(ingest, tmp_path):
    """Imports Turtle that may use the vocabulary's prefixes, and `:` for EXAMPLE."""
    names = (f"file{number}.ttl" for number in itertools.count())

    def run(text, name=None):
        path = tmp_path / (name or next(names))
        path.write_text(PREFIXES + text, encoding="utf-8")
        return ingest(path)

    return run


@pytest.fixture(scope="session")
def catalogue_folder(django_db_setup, django_db_blocker, tmp_path_factory):
    """Makes a shared catalogue the first time that it is asked for. Tests must not change it."""
    makers = {
        "demo": load_demo,
        "dialect": lambda: import_files([DIALECT], Report()),
        "helmet": lambda: import_files(
            [shared_file("helmet/records.xml"), *sorted(shared_file("vocab").iterdir())], Report()
        ),
    }
    folders = {}

    def folder(name):
        key = name, django_settings.SEARCH_ENGINE
        if key not in folders:
            made = tmp_path_factory.mktemp(name)
            with override_settings(**folder_settings(made)), django_db_blocker.unblock():
                makers[name]()
            folders[key] = made
        return folders[key]

    return folder


def _shared_catalogue(name):
    @pytest.fixture(name=name)
    def use(db, catalogue_folder, settings):
        for setting, value in folder_settings(catalogue_folder(name)).items():
            setattr(settings, setting, value)

    return use


demo = _shared_catalogue("demo")
dialect = _shared_catalogue("dialect")
helmet = _shared_catalogue("helmet")
