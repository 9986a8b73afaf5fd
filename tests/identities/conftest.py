"""An empty library for each test."""

import pytest

from tests.identities.library import Library


@pytest.fixture
def library(data_folder, without_indexes):
    return Library(data_folder.parent)
