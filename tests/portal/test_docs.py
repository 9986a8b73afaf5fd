"""The docs name only things that exist, and leave out no setting, command, extension point or page."""

import re
from pkgutil import resolve_name

import pytest
from django.core.management import get_commands

from graph import extensions
from portal import environment
from tests.shared import ROOT

README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
PACKAGES = sorted(path.parent.name for path in ROOT.glob("*/__init__.py"))
FOLDERS = [*PACKAGES, ".ci", "docs", "locale", "static", "templates"]
SOURCE_SUFFIXES = (".py", ".rq", ".html", ".css", ".js", ".toml", ".yaml")
# "editor.md" and "explore.npy" look like dotted names, but are files.
FILE_SUFFIXES = (*SOURCE_SUFFIXES, ".md", ".npy")

LINK = re.compile(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
CODE_BLOCK = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
CODE_SPAN = re.compile(r"`[^`]+`")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def read(page):
    return page.read_text(encoding="utf-8")


def code_in(page):
    """Return the page's code blocks and code spans as one text."""
    text = read(page)
    return "\n".join([*CODE_BLOCK.findall(text), *CODE_SPAN.findall(CODE_BLOCK.sub("", text))])


def words_in_code(page):
    return {word.rstrip(".") for word in re.findall(r"[\w./*?:=<>-]+", code_in(page))}


def is_repository_path(word):
    """Tell a path from a URL, which starts with a slash, and from a pattern such as `works/ID/`."""
    if not re.fullmatch(r"\.?[a-z_][a-z0-9_./-]*", word) or word in SOURCE_SUFFIXES:
        return False
    folder, slash, _ = word.partition("/")
    return word.endswith(SOURCE_SUFFIXES) or bool(slash and folder in FOLDERS)


def path_exists(path):
    """A template may be named as Django names it, and a file such as `apps.py` without its app."""
    return any((ROOT / folder / path).exists() for folder in (".", "templates", *PACKAGES))


def is_dotted_name(word):
    is_dotted = re.fullmatch(r"\w+(\.\w+)+", word)
    return bool(is_dotted) and word.partition(".")[0] in PACKAGES and not word.endswith(FILE_SUFFIXES)


def can_be_imported(name):
    try:
        resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", CODE_BLOCK.sub("", read(page)), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def link_works(page, target, anchor):
    path = page.parent / target if target else page
    return path.exists() and (not anchor or anchor in anchors_of(path))


@each_page
def test_every_file_path_exists(page):
    paths = filter(is_repository_path, words_in_code(page))
    assert sorted(path for path in paths if not path_exists(path)) == []


@each_page
def test_every_dotted_name_can_be_imported(page):
    names = filter(is_dotted_name, words_in_code(page))
    assert sorted(name for name in names if not can_be_imported(name)) == []


@each_page
def test_every_relative_link_leads_to_a_file_and_a_heading(page):
    assert [link for link in LINK.findall(read(page)) if not link_works(page, *link)] == []


@each_page
def test_every_make_target_exists(page):
    targets = re.findall(r"^([\w-]+):", read(ROOT / "Makefile"), re.MULTILINE)
    named = re.findall(r"(?:^|`)make ([\w-]+)", code_in(page), re.MULTILINE)
    assert [target for target in named if target not in targets] == []


def test_the_checks_find_the_paths_and_names_in_a_page():
    words = words_in_code(ROOT / "docs" / "architecture.md")
    assert "graph/extensions.py" in filter(is_repository_path, words)
    assert "graph.reader.Reader" in filter(is_dotted_name, words)


def test_the_readme_links_to_every_page():
    linked = {ROOT / target for target, _ in LINK.findall(read(README))}
    assert [page.name for page in PAGES if page not in {README, *linked}] == []


def test_every_setting_is_documented():
    manual = read(ROOT / "docs" / "settings.md")
    assert [name for name in environment.DEFAULTS if f"`{name}`" not in manual] == []


def test_every_command_is_documented():
    manual = read(ROOT / "docs" / "settings.md")
    commands = [name for name, app in get_commands().items() if app in PACKAGES]
    assert "ingest" in commands
    assert [name for name in commands if not re.search(f"`{name}[ `]", manual)] == []


def test_every_extension_point_is_documented():
    manual = read(ROOT / "docs" / "architecture.md")
    points = [name for name, value in vars(extensions).items() if isinstance(value, list)]
    assert "indexes" in points
    assert [name for name in points if f"`{name}`" not in manual] == []
