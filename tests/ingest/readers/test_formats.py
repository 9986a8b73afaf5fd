"""What follows from the table of formats."""

import pytest

from graph.errors import BadInput
from ingest.management.commands.ingest import Command
from ingest.readers import Format
from tests.shared import ROOT


@pytest.mark.parametrize("format", Format)
def test_the_help_names_each_format(format):
    assert format in Command.help


@pytest.mark.parametrize("format", Format)
def test_the_docs_name_each_format(format):
    assert format in (ROOT / "docs" / "import.md").read_text(encoding="utf-8")


def test_an_unknown_file_is_told_what_it_could_have_been(read):
    with pytest.raises(BadInput, match="it is not MARC, RDF, or a table with headings such as Title"):
        read("Dear reader")
