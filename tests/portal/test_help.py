"""What `tarinasto` prints when it is asked for help."""

import re

import pytest
from django.core.management import get_commands, load_command_class

from portal import cli
from tests.shared import ROOT


@pytest.fixture
def run(monkeypatch, capsys):
    """Calling it runs `tarinasto` in this process, and returns what it printed."""

    def run_command(*arguments):
        monkeypatch.setattr("sys.argv", ["tarinasto", *arguments])
        cli.main()
        return capsys.readouterr().out

    return run_command


@pytest.mark.parametrize("arguments", [[], ["--help"], ["-h"], ["help"]])
def test_help_lists_only_our_commands_each_with_a_line(run, arguments):
    ours = {name: app for name, app in get_commands().items() if (ROOT / app).is_dir()}
    lines = re.findall(r"^  (\w+) +(.+)$", run(*arguments), re.MULTILINE)
    assert sorted(name for name, _ in lines) == sorted(ours)
    for name, summary in lines:
        assert load_command_class(ours[name], name).help.startswith(summary)


def test_help_begins_with_serve_and_says_how_to_see_the_rest(run):
    text = run("--help")
    assert re.search(r"^  (\w+)", text, re.MULTILINE)[1] == "serve"
    assert "tarinasto help COMMAND" in text
    assert "tarinasto help --commands" in text


def test_all_commands_can_be_listed(run):
    assert run("help", "--commands").split() == sorted(get_commands())


@pytest.mark.parametrize(("name", "option"), [("serve", "--workers"), ("migrate", "--fake")])
def test_each_command_has_its_own_help(run, name, option):
    assert option in run("help", name)


def test_a_command_of_django_still_runs(run):
    assert "INSTALLED_APPS" in run("diffsettings")


def test_a_mistyped_command_gets_a_suggestion(run, capsys):
    with pytest.raises(SystemExit):
        run("injest")
    assert "Did you mean ingest?" in capsys.readouterr().err
