from collections import Counter

import pytest

from graph import vocabulary as v
from graph.rdf.terms import to_line
from ingest.grouping.works import group
from ingest.marc.identity import same_things
from tests.ingest.marc.records import convert_shared_file, texts


@pytest.fixture(scope="module")
def helmet():
    return convert_shared_file("helmet/records.xml")


def test_every_record_is_an_edition_with_valid_statements(helmet):
    assert len({one.edition for one in helmet}) == 600
    assert all(to_line(statement) for one in helmet for statement in one.owned + one.shared)


def test_only_true_pairs_of_editions_are_joined(helmet):
    works = group(one.mentions[0] for one in helmet).works
    assert Counter(map(len, works.values())) == {1: 588, 2: 6}


def test_no_person_has_two_names_or_two_pages(helmet):
    same = dict(same_things(name for one in helmet for name in one.names))
    people = {
        (same.get(iri, iri), name)
        for one in helmet
        for iri, _, kind in one.shared
        if kind == v.PERSON
        for name in texts(one, v.NAME, iri)
    }
    assert len(people) == len({iri for iri, _ in people})
    assert len({iri for iri, _ in people}) == len({name for _, name in people})
