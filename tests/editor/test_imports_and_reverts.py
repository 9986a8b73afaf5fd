"""Edits outlive imports and crashes, and can be reverted."""

import pytest

from community.comments.actions import comment
from graph import catalogue
from graph import vocabulary as v
from graph.snapshots import folders, writer
from ingest import actions
from ingest.importer import load_demo
from ingest.report import Report
from tests.editor.driving import (
    BOOKS,
    Crash,
    Form,
    changes,
    crash,
    id_of,
    iri,
    marc_record,
    post_action,
    signed_in,
    values_of,
    work_iris,
)
from web.views import localized_catalogue


def subject_names(work):
    return {name for each in values_of(work, v.THEME, v.KEYWORD) for name in values_of(each, v.NAME)}


def test_an_edit_outlives_imports_and_their_undoing(books, anna):
    form = Form.of(anna, "mikael").replace("Mikael", "Hakim").press("remove 0 themes 0")
    form.pick("0 themes", "lov", "love").save()
    folder = folders.current_folder()
    report = books()
    assert report.added == 0
    assert report.removed == 0
    assert folders.current_folder() == folder

    books(BOOKS.replace('"Mikael"@fi ;', '"Mikko"@fi, "Michael"@en ; k:teema :events ;', 1))
    assert values_of("mikael", v.NAME, v.THEME) == {"Hakim", "Michael", "love", "events"}
    actions.undo(Report())
    assert values_of("mikael", v.NAME, v.THEME) == {"Hakim", "love"}
    post_action(anna, "changes/1/revert")
    assert values_of("mikael", v.NAME, v.THEME) == {"Mikael", "war"}
    post_action(anna, "changes/2/revert")
    assert values_of("mikael", v.NAME, v.THEME) == {"Hakim", "love"}
    assert [change.reverted_by for change in changes()] == [None, 3, None]


def test_a_revert_does_not_bring_back_what_the_source_has_dropped(books, anna):
    Form.of(anna, "mikael").press("remove 0 themes 0").save()
    books(BOOKS.replace("k:teema :war ;", ""))
    post_action(anna, "changes/1/revert")
    assert values_of("mikael", v.THEME) == set()


def test_a_revert_takes_no_later_change_with_it(books, anna):
    Form.of(anna, "other").replace("Muu", "Toinen").create("0 characters", "Kaptah").save()
    Form.of(anna, "other").replace("Toinen", "Kolmas").save()
    (kaptah,) = values_of("other", v.CHARACTER)
    Form.of(anna, "mikael").pick("0 characters", "Kapt", kaptah).save()
    for later in (3, 2):
        assert f"Change {later} came later" in post_action(anna, "changes/1/revert")
        post_action(anna, f"changes/{later}/revert")
    assert post_action(anna, "changes/1/revert") == "The change was reverted."
    assert values_of("other", v.NAME, v.CHARACTER) == {"Muu"}
    assert catalogue.current().directory.by_iri(kaptah) is None
    assert "already" in post_action(anna, "changes/1/revert")


def test_an_edit_stays_on_a_work_that_is_retitled_or_withdrawn(import_marc, anna):
    import_marc(marc_record(1, "Yö", "meri", "sota"))
    (work,) = work_iris()
    form = Form.of(anna, work).fill(n0__description__0__text="Ours", verify="on")
    removals = [
        command for command in form.buttons if command.startswith(("remove 0 themes", "remove 0 keywords"))
    ]
    form.press(removals[0]).save()
    import_marc(marc_record(1, "Aamu", "meri", "sota"))
    assert work_iris() == [work]
    assert values_of(work, v.DESCRIPTION, v.UNVERIFIED) == {"Ours"}
    assert subject_names(work) == {"sota"}
    assert import_marc(marc_record(1, "Aamu", "meri", "sota")).number is None

    actions.undo(Report())
    assert values_of(work, v.DESCRIPTION) == {"Ours"}
    assert subject_names(work) == {"sota"}
    import_marc(marc_record(1, "Yö", status="d"))
    assert work_iris() == []
    assert values_of(work, v.DESCRIPTION) == set()
    import_marc(marc_record(1, "Yö", "meri", "sota"))
    assert values_of(work, v.DESCRIPTION) == {"Ours"}
    assert subject_names(work) == {"sota"}


def test_a_person_whom_a_librarian_has_used_outlives_their_records(import_marc, anna):
    import_marc(marc_record(1, "Yö"))
    (author,) = values_of(work_iris()[0], v.CREATOR)
    Form(anna, "new/work").fill(n0__name__0__text="Oma").pick("0 authors", "aho", author).save()
    import_marc(marc_record(1, "Yö", status="d"))
    (own,) = work_iris()
    assert values_of(own, v.CREATOR) == {author}
    assert values_of(author, v.NAME) == {"Aho, Anna"}


def test_works_from_records_are_merged_and_split_for_good(import_marc, anna):
    records = marc_record(1, "Aamu"), marc_record(2, "Yö"), marc_record(3, "Yö")
    import_marc(*records)
    before = work_iris()
    one, other = before
    Form.of(anna, one).fill(n0__description__0__text="Ours").save()
    reader = signed_in("reader", None).user
    for work in before:
        comment(reader, localized_catalogue().find(id_of(work)), f"I read {work}")

    def works_commented_on_page_of(work):
        page = anna.get(f"/en/works/{id_of(work)}/", follow=True).content.decode()
        return [each for each in before if f"I read {each}" in page]

    post_action(anna, f"merge/{id_of(one)}/{id_of(other)}", verdict="one")
    import_marc(*records, marc_record(4, "Yö"))
    (merged,) = work_iris()
    assert len(values_of(merged, v.HAS_EDITION)) == 4
    assert values_of(merged, v.DESCRIPTION) == {"Ours"}
    assert works_commented_on_page_of(one) == before
    assert works_commented_on_page_of(other) == before

    post_action(anna, "changes/2/revert")
    assert works_commented_on_page_of(one) == [one]
    assert works_commented_on_page_of(other) == [other]
    assert work_iris() == before
    assert values_of(one, v.DESCRIPTION) == {"Ours"}
    assert values_of(other, v.DESCRIPTION) == set()
    post_action(anna, f"split/{id_of(other)}", edition=min(values_of(other, v.HAS_EDITION)))
    import_marc(*records, marc_record(5, "Ilta"))
    assert sorted(len(values_of(work, v.HAS_EDITION)) for work in work_iris()) == [1, 1, 1, 2]
    assert b"Not the same" not in anna.get("/en/editor/duplicates/").content
    post_action(anna, "changes/4/revert")
    assert len(values_of(other, v.HAS_EDITION)) == 3


def test_other_things_are_merged_and_split_for_good(books, anna):
    anna.post(f"/en/editor/notes/{id_of('valtari')}/", {"text": "About the short name"})
    post_action(anna, f"merge/{id_of('waltari')}/{id_of('valtari')}", verdict="one")
    books(BOOKS + ":more a k:romaani ; k:tekija :valtari .")
    pages = [anna.get(f"/en/authors/{id_of(name)}/", follow=True) for name in ("waltari", "valtari")]
    assert pages[0].redirect_chain[-1] == pages[1].redirect_chain[-1]
    assert values_of("valtari", v.NAME) == {"Waltari, Mika"}
    assert values_of("waltari", v.OTHER_NAME) == {"Waltari, M."}
    assert b"About the short name" in anna.get(f"/en/editor/notes/{id_of('waltari')}/").content
    post_action(anna, "changes/1/revert")
    assert values_of("valtari", v.NAME, v.OTHER_NAME) == {"Waltari, M."}
    assert b"About the short name" not in anna.get(f"/en/editor/notes/{id_of('waltari')}/").content

    assert "but not all" in post_action(
        anna, f"split/{id_of('sinuhe')}", edition=[iri("first"), iri("second")]
    )
    post_action(anna, f"split/{id_of('sinuhe')}", edition=iri("second"))
    books()
    (new,) = changes()[0].body.made
    assert values_of(new, v.NAME, v.CREATOR, v.HAS_EDITION) == {"Turms", "waltari", "second"}
    assert values_of("sinuhe", v.HAS_EDITION) == {"first"}


def test_what_a_source_joined_can_be_parted(books, anna):
    joined = BOOKS + ":luxor owl:sameAs :hotel ."
    books(joined)
    post_action(anna, f"split/{id_of('hotel')}", alias=iri("luxor"))
    assert books(joined).number is None
    assert values_of("luxor", v.BROADER) == {"egypt"}
    assert values_of("hotel", v.BROADER) == {"vegas"}


def test_a_crash_leaves_the_graph_and_the_history_as_they_were(books, anna, monkeypatch):
    form = Form.of(anna, "other").replace("Muu", "Toinen")
    with monkeypatch.context() as patch:
        patch.setattr(folders, "make_current", crash)
        with pytest.raises(Crash):
            form.press("save")
    assert values_of("other", v.NAME) == {"Muu"}
    assert changes() == []
    form.save()
    writer.rebuild()
    assert values_of("other", v.NAME) == {"Toinen"}
    assert len(changes()) == 1


def test_the_first_import_replaces_an_edited_demo(turtle, anna):
    load_demo()
    Form(anna, "new/work").fill(n0__name__0__text="Kokeilu").save()
    assert turtle(BOOKS).replaced_demo
    assert len(work_iris()) == 4
    assert changes() == []
