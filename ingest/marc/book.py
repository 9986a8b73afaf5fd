"""What has been read from a bibliographic record, for the steps that need several parts of it."""

from typing import NamedTuple

from ingest.marc.characters import Character
from ingest.marc.fields import Fields
from ingest.marc.forms import Medium
from ingest.marc.people import Agent, Credit
from ingest.marc.publishers import Publisher
from ingest.marc.series import Series
from ingest.marc.titles import Title


class Book(NamedTuple):
    """The parts of a bibliographic record that have been read and interpreted."""

    fields: Fields
    edition: str
    title: Title
    medium: Medium
    form: str
    credits: list[Credit]
    author: Agent | None
    # IDs that the record puts on two people.
    disputed: set[str]
    series: list[Series]
    cast: list[Character]
    year: int | None
    isbns: list[str]
    pages: int | None
    publishers: list[Publisher]
    is_translation: bool
