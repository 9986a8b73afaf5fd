import re

from django.core.management import get_commands

from portal import environment
from tests.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_every_setting_and_command_is_documented():
    manual = (ROOT / "docs" / "settings.md").read_text()
    commands = [name for name, app in get_commands().items() if (ROOT / app).is_dir()]
    assert "ingest" in commands
    assert [name for name in (*environment.DEFAULTS, *commands) if f"`{name}" not in manual] == []


def test_links_between_pages_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
                ], (page.name, anchor)
