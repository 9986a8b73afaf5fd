from contextlib import suppress
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from community.errors import Refused
from community.resources import match_work
from community.shelves import goodreads
from community.shelves.actions import shelve
from community.shelves.suggestions import for_you
from community.summary import summary_of
from graph.models import Resource
from search.searcher import Searcher
from tests.web.pages import id_of
from web.views import localized_catalogue

HEADER = "Title,Author,ISBN,ISBN13,My Rating,Date Read,Exclusive Shelf\n"
EXPORT = (
    HEADER
    + '"Yö majakalla (Coast, #1)",Aino Aalto,"=""0306406152""","=""9780306406157""",4,2020/01/31,read\n'
)
SAVED_BY_EXCEL = (
    "sep=;\r\n"
    + HEADER.replace(",", ";")
    + "Yö majakalla (Coast, #1);Aino Aalto;306406152;9,78031E+12;4,0;31.1.2020;read\r\n;;;;;;\r\n"
)


def upload(user, data):
    return user.client.post("/en/me/import/", {"file": SimpleUploadedFile("books.csv", data)}, follow=True)


@pytest.mark.parametrize("text", [EXPORT, SAVED_BY_EXCEL, SAVED_BY_EXCEL.replace(";", "\t")])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_spreadsheet_changes_nothing(text, encoding):
    expected = goodreads.ExportedBook(
        "Yö majakalla (Coast, #1)", "Aino Aalto", ("9780306406157",), "read", 4, date(2020, 1, 31)
    )
    assert goodreads.read(text.encode(encoding)).rows == [expected]


@given(st.text(',;"\n\r=0159/.E+x\0', max_size=60))
def test_any_file_is_read_or_refused(text):
    with suppress(Refused):
        for row in goodreads.read((HEADER + text).encode()).rows:
            assert row.title
            assert row.rating in (None, 1, 5)


def test_doubtful_rows_go_to_the_reader(work, ann, ben):
    data = (EXPORT + "Poems,Cecilia Other,,,5,1/2/2020,read\nUnknown,Nobody,,,0,,to-read\n").encode()
    for _ in range(2):
        page = upload(ann, data).text
    assert "Books shelved: 1. Left for you to check: 2." in page
    assert "left out as unclear: 1" in page
    row = ann.import_rows.get(title="Poems")
    assert set(row.candidates) == {id_of("poems"), id_of("poems2")}
    ann.client.post(f"/en/me/import/{row.pk}/", {"work": id_of("poems2")})
    upload(ben, ann.client.get("/en/me/shelves.csv").content)
    for user in (ann, ben):
        assert set(user.shelvings.values_list("resource", "rating")) == {(work.id, 4), (id_of("poems2"), 5)}
    assert "not a Goodreads export" in upload(ann, b"PK\3\4").text


def test_ratings_on_merged_works_count_once(work, ann, ben):
    other = localized_catalogue().find(id_of("poems"))
    for user, entry, rating in ((ann, work, 1), (ann, other, 5), (ben, other, 3)):
        shelve(user, entry, rating=rating)
    Resource.objects.filter(id=other.id).update(merged_into=work.id)
    assert summary_of(work.id).average == 4
    assert summary_of(work.id).rating_count == 2
    shelve(ann, work, rating=None)
    assert summary_of(work.id).average == 3


def test_for_you_names_the_liked_book(demo, ann):
    localized = localized_catalogue()
    liked = match_work(Searcher(localized), "Dracula").certain
    disliked = match_work(Searcher(localized), "The Little Prince").certain
    shelve(ann, liked, rating=5)
    shelve(ann, disliked, rating=1)
    (group,) = for_you(localized, ann)
    assert group.source.thing == liked
    for suggestion in group.similar:
        assert suggestion.reasons
        assert suggestion.card.ref.thing != disliked
    assert "Dracula" in ann.client.get("/en/me/for-you/").text


def test_a_stray_byte_garbles_no_other_row():
    data = (HEADER + "Yö,Väinö,,,0,,read\n").encode() + b"Bad \xff,Bo,,,0,,read\n"
    assert goodreads.read(data).rows[0].author == "Väinö"
