"""A form that is open while an import, or another librarian, changes what it is about."""

import re

import pytest

from graph import vocabulary as v
from tests.editor.driving import Form, changes, id_of, marc_record, post_action, values_of, work_iris

TYPED = "Typed with care"


def heading(form):
    return re.search(r"<h1>(.*?)</h1>", form.text, re.DOTALL)[1].strip()


@pytest.fixture
def form(anna, import_marc):
    """The open form of a book of two editions, with a description typed in."""
    import_marc(
        marc_record(1, "Eka", "talvi"), marc_record(2, "Eka"), marc_record(3, "Muu", author="Berg, Bo")
    )
    return Form.of(anna, work_iris()[0]).fill(n0__description__0__text=TYPED)


@pytest.mark.parametrize("namesakes", [(), (4, 5, 6)], ids=["alone", "joins a larger work"])
def test_a_retitled_book_is_named_through_the_conflict_and_the_second_save(
    form, anna, import_marc, namesakes
):
    title = "Ensimmäinen"
    if namesakes:
        import_marc(*(marc_record(number, title) for number in namesakes))
    import_marc(marc_record(1, title), marc_record(2, title))
    form.press("save")
    assert form.status == 409
    assert heading(form) == title
    assert "Unnamed" not in form.text
    assert TYPED in anna.get(form.save()).text
    assert changes()[0].label == title


def test_a_book_that_is_merged_away_is_saved_as_the_one_that_was_kept(form, ben):
    first, other = work_iris()
    post_action(ben, f"merge/{id_of(other)}/{id_of(first)}", verdict="one")
    assert heading(form.press("save")) == "Muu"
    assert "Unnamed" not in form.text
    form.save()
    assert values_of(other, v.DESCRIPTION) == {TYPED}


def test_a_withdrawn_book_is_not_saved_and_the_typing_stays_until_it_returns(form, anna, import_marc):
    import_marc(marc_record(1, "Eka", status="d"), marc_record(2, "Eka", status="d"))
    for _attempt in range(2):
        assert form.press("save").status == 410
        assert "“Eka” was withdrawn" in form.text
        assert heading(form) == "Eka"
        assert "Aho, Anna" in form.text
        assert "Unnamed" not in form.text
        assert form.values["n0-description-0-text"] == TYPED
    assert changes() == []
    import_marc(marc_record(1, "Eka", "talvi"), marc_record(2, "Eka"))
    assert TYPED in anna.get(form.save()).text


def test_a_withdrawn_edition_stops_the_save_until_it_is_removed(form, anna, import_marc):
    form.press("open 0 editions 0").press("open 0 editions 1").fill(n1__pages__0__text="321")
    first_iri = min(values_of(work_iris()[0], v.HAS_EDITION))
    import_marc(marc_record(1, "Eka", status="d"))
    row = int(first_iri in values_of(work_iris()[0], v.HAS_EDITION))
    assert "Edition “Eka” was withdrawn" in form.press("save").text
    assert form.values["n1-pages-0-text"] == "321"
    assert changes() == []
    form.press(f"remove 0 editions {row}").press("save")
    assert TYPED in anna.get(form.save()).text
