"""Joins as the pages and the forms of the editor meet them: works that librarians have made, and comments."""

from community.comments.actions import comment
from editor import actions
from graph import vocabulary as v
from graph.kinds import Kind
from ingest.actions import decide
from ingest.report import Report
from tests.editor.driving import Form, changes, id_of, values_of
from tests.ingest.curated.samples import (
    NIGHT,
    book,
    deletion,
    detail,
    iris,
    labels,
    leads_to,
    record_ids,
    recorded_work,
)
from web.views import localized_catalogue


def make_work(client, author):
    form = Form(client, "new/work").fill(n0__name__0__text="Pitkä yö")
    (form.pick("0 authors", "Aho", author) if author else form.create("0 authors", "Aho, Anna")).save()
    return next(each for each in iris() if each.startswith(v.MADE))


def test_a_record_joins_the_work_that_a_librarian_has_made(marc, anna):
    marc(book(9, title="Muu", author="Berg, Bo"))
    made = make_work(anna, None)
    marc(book(1))
    assert record_ids(made) == ["1"]
    assert labels(detail(made)["authors"]) == ["Aho, Anna"]
    marc(deletion(1))
    assert detail(made)["label"] == "Pitkä yö"


def test_a_made_work_may_be_by_an_author_from_records(marc, anna):
    marc(book(9, title="Muu"))
    (author,) = iris(Kind.AUTHOR)
    made = make_work(anna, author)
    marc(book(1, author="Aho, A."))
    assert record_ids(made) == ["1"]
    assert values_of(author, v.NAME) >= {"Aho, Anna"}


def test_the_command_knows_a_work_that_was_made_after_the_last_import(marc, anna):
    marc(book(1, form="d", title="Toinen nimi"))
    work = recorded_work()
    made = make_work(anna, None)
    decide(id_of(made), id_of(work), Report(), same=True)
    assert leads_to(work) == made


def test_reverting_a_made_work_gives_the_records_their_title_back(marc, anna):
    marc(book(1))
    work = recorded_work()
    made = make_work(anna, None)
    marc(book(9, title="Muu"))
    assert leads_to(work) == made
    actions.revert(anna.user, changes()[0].number)
    assert detail(work)["label"] == "PITKÄ YÖ"
    assert labels(detail(work)["authors"]) == ["Aho, Anna"]
    assert leads_to(made) == work


def test_a_comment_on_the_records_work_comes_along_and_parts_with_it(turtle, marc, anna):
    marc(book(1))
    work = recorded_work()
    comment(anna.user, localized_catalogue().find(id_of(work)), "Read it twice")

    def has_comment(name):
        return "Read it twice" in anna.get(f"/en/works/{id_of(name)}/", follow=True).content.decode()

    turtle(NIGHT)
    assert has_comment("night")
    actions.split_alias(anna.user, id_of("night"), work)
    assert has_comment(work)
    assert not has_comment("night")
