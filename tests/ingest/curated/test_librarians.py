"""Librarians' word on joins holds, and so do their edits when works join and part."""

import pytest
from django.core.management import call_command

from editor import actions
from editor.queues import duplicates
from graph import catalogue
from graph import vocabulary as v
from graph.errors import BadInput
from graph.kinds import Kind
from graph.rdf.terms import digest
from ingest.actions import decide, reconvert
from ingest.report import Report
from tests.editor.driving import Form, changes, id_of, iri, values_of
from tests.ingest.curated.samples import (
    ISBN,
    NIGHT,
    aliases,
    book,
    described,
    detail,
    doubts,
    iris,
    leads_to,
    record_ids,
    recorded_work,
)

pytestmark = pytest.mark.usefixtures("without_indexes")

NIGHT_ID = id_of("night")


def revert_latest(client):
    actions.revert(client.user, changes()[0].number, confirmed=True)


def edition_of(number):
    return next(each["iri"] for each in detail("night")["editions"] if str(number) in each["record_ids"])


@pytest.fixture
def joined(turtle, marc):
    """The IRI of a work of records that has joined the curated novel."""
    turtle(NIGHT)
    marc(described())
    return aliases(iri("night"))[0]


@pytest.fixture
def doubtful(turtle, marc):
    """The IRI of a work of records that is coded as a play, and so waits beside the curated novel."""
    turtle(NIGHT)
    marc(book(1, "520 __ $aTietueesta.", form="d"))
    return recorded_work()


def test_a_split_holds_through_imports_until_it_is_reverted(joined, marc, anna):
    actions.split_alias(anna.user, NIGHT_ID, joined)
    assert (detail(joined)["label"], detail(joined)["description"]) == ("PITKÄ YÖ", "Tietueesta.")
    marc(book(2))
    reconvert(Report())
    assert record_ids(joined) == ["1", "2"]
    assert record_ids("night") == []
    assert doubts() == []
    revert_latest(anna)
    assert record_ids("night") == ["1", "2"]


def test_a_split_person_gets_her_own_name_back(joined, marc, anna):
    marc(book(2, title="Aamu"))
    (person,) = aliases(iri("aho"))
    actions.split_alias(anna.user, id_of("aho"), person)
    marc(book(3, title="Ilta"))
    assert leads_to(person) == person
    assert values_of(person, v.NAME) == {"Aho, Anna"}


def test_different_from_in_a_source_parts_the_works(joined, turtle):
    turtle(f":night owl:differentFrom <{joined}> .")
    assert leads_to(joined) == joined


@pytest.mark.parametrize("moved", [["2"], ["1", "2"]])
def test_editions_that_are_split_off_stay_off_until_that_is_reverted(joined, marc, anna, moved):
    marc(book(2))
    actions.split_editions(anna.user, NIGHT_ID, [edition_of(number) for number in moved])
    reconvert(Report())
    assert record_ids(recorded_work()) == moved
    assert doubts() == []
    revert_latest(anna)
    assert iris() == [iri("night")]


def test_a_work_made_of_a_curated_edition_is_no_rival(joined, marc, anna):
    marc(book(2, f"020 __ $a{ISBN}"))
    actions.split_editions(anna.user, NIGHT_ID, [iri("first")])
    marc(book(3))
    (made,) = set(iris()) - {iri("night")}
    assert record_ids("night") == ["1", "3"]
    assert record_ids(made) == ["2"]


def test_a_doubtful_pair_is_in_the_command_and_in_the_queue(doubtful, capsys):
    call_command("pairs")
    assert f"{digest(doubtful)} {NIGHT_ID}" in capsys.readouterr().out
    assert [pair.reason for pair in duplicates.find_works(catalogue.current())] == [duplicates.IMPORT_UNSURE]


def test_the_command_joins_and_parts_a_pair(doubtful):
    decide(digest(doubtful), NIGHT_ID, Report(), same=True)
    assert detail(doubtful)["description"] == "Kuratoitu."
    decide(NIGHT_ID, digest(doubtful), Report(), same=False)
    assert detail(doubtful)["description"] == "Tietueesta."
    assert duplicates.find_works(catalogue.current()) == []


def test_the_command_does_not_overrule_the_editor(doubtful, anna):
    actions.keep_apart(anna.user, NIGHT_ID, digest(doubtful))
    assert doubts() == []
    with pytest.raises(BadInput, match="decided otherwise"):
        decide(digest(doubtful), NIGHT_ID, Report(), same=True)


def test_a_merge_lets_the_curated_work_lead_until_it_is_reverted(doubtful, anna):
    actions.merge(anna.user, NIGHT_ID, digest(doubtful))
    assert detail(doubtful)["description"] == "Kuratoitu."
    assert iris(Kind.AUTHOR) == [iri("aho")]
    assert doubts() == []
    revert_latest(anna)
    assert (detail(doubtful)["label"], detail(doubtful)["description"]) == ("PITKÄ YÖ", "Tietueesta.")


def test_a_merge_may_prefer_the_work_of_records(doubtful, marc, anna):
    actions.merge(anna.user, digest(doubtful), NIGHT_ID)
    marc(book(2, form="d"))
    assert iris() == [doubtful]
    assert detail(doubtful)["label"] == "PITKÄ YÖ"


def test_the_rules_do_not_join_what_a_revert_has_parted(doubtful, marc, anna):
    actions.merge(anna.user, NIGHT_ID, digest(doubtful))
    marc(book(1))
    revert_latest(anna)
    marc(book(2))
    assert leads_to(doubtful) == doubtful
    assert [pair.reason for pair in doubts()] == ["a librarian has reverted their merge"]


def test_edits_of_the_records_work_come_along(turtle, marc, anna):
    marc(described())
    Form.of(anna, recorded_work()).press("remove 0 themes 0").replace("PITKÄ YÖ", "Yö pitkä").save()
    turtle(NIGHT)
    assert detail("night")["keywords"] == []
    assert "Yö pitkä" in values_of("night", v.NAME)
