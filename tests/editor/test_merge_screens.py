"""Choosing the name that a merge keeps, and reverting a merge that later changes follow."""

import pytest

from graph import vocabulary as v
from tests.editor.driving import Form, id_of, marc_record, post_action, values_of, work_iris


@pytest.fixture
def works(import_marc):
    import_marc(marc_record(1, "Aivan muu"), marc_record(2, "Oikea kirja"))
    return work_iris()


@pytest.mark.parametrize(("verdict", "title"), [("one", "Aivan muu"), ("other", "Oikea kirja")])
def test_the_librarian_chooses_the_title(works, anna, verdict, title):
    one, other = map(id_of, works)
    screen = anna.get(f"/en/editor/merge/{one}/", {"with": other}).text
    assert "Choose which title is kept." in screen
    assert f"Merge, and keep “{title}”" in screen.split(f'value="{verdict}"')[1].split("</button>")[0]
    post_action(anna, f"merge/{one}/{other}", verdict=verdict)
    assert values_of(works[0], v.NAME) == {title}


def test_the_history_tells_apart_merged_works_whose_titles_are_in_different_languages(turtle, anna):
    turtle(':kept a k:romaani ; skos:prefLabel "Sumu"@fi . :other a k:romaani ; skos:prefLabel "Mist"@en .')
    post_action(anna, f"merge/{id_of('kept')}/{id_of('other')}", verdict="one")
    Form.of(anna, "kept").fill(n0__description__0__text="Later").save()
    assert "will stay on “Sumu”" in anna.get("/en/editor/changes/1/").text


def test_reverting_a_merge_asks_about_every_later_change(works, anna, ben):
    wrong, right = works
    post_action(anna, f"merge/{id_of(right)}/{id_of(wrong)}", verdict="one")
    Form.of(ben, right).replace("Oikea kirja", "Korjattu kirja").save()
    question = anna.post("/en/editor/changes/1/revert/", follow=True).text
    assert "will stay on “Oikea kirja”" in question
    assert "Korjattu kirja" in question
    assert 'name="confirmed" value="2"' in question
    assert work_iris() == [right]

    Form.of(ben, right).fill(n0__description__0__text="Not yet seen").save()
    assert "changed since the merge" in post_action(anna, "changes/1/revert", confirmed="2")
    assert post_action(anna, "changes/1/revert", confirmed="3") == "The change was reverted."
    assert values_of(right, v.NAME) == {"Korjattu kirja"}
    assert values_of(wrong, v.NAME) == {"Aivan muu"}
