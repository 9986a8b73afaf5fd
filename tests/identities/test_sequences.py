"""Sequences of imports and edits that once lost people's work, checked on the pages and in the JSON."""

import pytest

from editor.errors import LaterEdits
from graph.kinds import Kind
from tests.editor.driving import Form, changes, post_action
from tests.identities.library import Book, Library, isbn, labels, record_numbers

ID = "$0http://example.org/authority/"


@pytest.fixture
def library(data_folder):
    """A library with all its indexes, which pages need."""
    return Library(data_folder.parent)


def test_a_removed_author_and_theme_stay_removed_when_their_headings_change(library):
    book = Book(1, "Yö", coauthor="Berg, Bo", theme="kalastajat")
    library.send(book)
    work = library.work_of(book)
    library.remove(work, "authors", "Berg, Bo")
    library.remove(work, "themes", "kalastajat")
    for coauthor in (f"Berg, Bo{ID}1", "Berg, Bo E."):
        library.send(book.but(coauthor=coauthor, theme=f"kalastajat{ID}2"))
        assert labels(library.json(work)["authors"]) == ["Aho, Anna"]
        assert library.json(work)["themes"] == []
    assert "Berg" not in library.page(work).text


def test_a_withdrawn_book_returns_with_all_that_people_gave_it(library):
    book = Book(1, "Yö", author="Aho, A.")
    library.send(book)
    work = library.work_of(book)
    library.rewrite(work, "description", "A long night")
    library.comment(work, "I read it twice")
    library.shelve(work, "read", 5)
    url = library.json(work)["url"]
    library.withdraw(book)
    assert library.page(work).status_code == 410
    assert "Yö" in library.page(work).text
    assert "withdrawn" in library.visitor.get(f"/api/v1/works/{work}/?lang=en").json()["detail"]

    library.send(book.but(author="Aho, Anna"))
    assert library.json(work)["url"] == url
    assert "A long night" in library.page(work).text
    assert "I read it twice" in library.page(work).text
    assert library.shelved() == {work: ("read", 5)}
    assert f"/en/works/{work}/" in library.reader.get("/en/me/").text


def test_a_book_that_takes_the_title_of_another_takes_nothing_else(library):
    books = Book(1, "Eka"), Book(2, "Toka")
    library.send(*books)
    first, second = map(library.work_of, books)
    library.rewrite(second, "description", "Of the second")
    library.comment(second, "On the second")
    library.send(Book(1, "Toka"), Book(2, "Kolmas"))
    assert list(map(library.work_of, books)) == [first, second]
    assert library.json(second)["description"] == "Of the second"
    assert "On the second" in library.page(second).text
    assert "the second" not in library.page(first).text


@pytest.mark.parametrize("verdict", ["one", "other"])
def test_a_book_made_in_the_editor_outlives_the_record_that_it_was_merged_with(library, verdict):
    library.send(Book(9, "Yö", author="Berg, Bo"))
    Form(library.librarian, "new/work").fill(n0__name__0__text="Oma kirja").save()
    own, book = library.named("Oma kirja"), Book(1, "Tuleva kirja")
    library.send(book)
    imported = library.work_of(book)
    post_action(library.librarian, f"merge/{own}/{imported}", verdict=verdict)
    library.withdraw(book)
    assert library.json(imported)["label"] == "Oma kirja"
    assert "<title>Oma kirja" in " ".join(library.page(own).text.split()).replace("> ", ">")


def test_a_merge_of_people_holds_through_a_respelling_and_can_be_reverted(library):
    book = Book(2, "Aamu", author="Groen, Gunn")
    library.send(Book(1, "Yö", author="Grön, Gun"), book)
    kept, other = library.named("Grön, Gun", Kind.AUTHOR), library.named("Groen, Gunn", Kind.AUTHOR)
    library.comment(other, "On the other")
    merge = library.merge(kept, other)
    library.send(book.but(author="Groen, Gunn Maria"))
    assert library.json(other)["label"] == "Grön, Gun"
    assert labels(library.json(kept)["works"]) == ["Aamu", "Yö"]

    library.revert(merge)
    assert library.json(other)["label"] == "Groen, Gunn Maria"
    assert "On the other" in library.page(other).text
    assert "On the other" not in library.page(kept).text


def test_merged_works_stay_one_when_an_edition_is_withdrawn(library):
    books = Book(1, "Yö"), Book(2, "Yö", year=2021), Book(3, "Aamu"), Book(4, "Aamu", year=2021)
    library.send(*books)
    work = library.named("Yö")
    library.merge(work, library.named("Aamu"))
    for book in books[0], books[2]:
        library.withdraw(book)
        assert library.ids() == [work]
    assert record_numbers(library.json(work)) == {2, 4}


def test_a_cover_follows_its_book_to_a_new_number(library):
    book = Book(1, "Yö", isbn=isbn(1))
    library.send(book)
    library.upload_cover(book)
    work, cover = library.work_of(book), library.edition_of(book)["cover"]
    library.send(book.but(number=2), deleted=[book])
    assert library.edition_of(book.but(number=2))["cover"] == cover
    assert "upload-" in library.page(work).text


def test_a_title_corrected_after_a_merge_stays_on_the_kept_book(library):
    library.send(Book(1, "Oikea kirja"), Book(2, "Aivan muu"))
    kept, other = library.named("Oikea kirja"), library.named("Aivan muu")
    merge = library.merge(kept, other)
    assert library.json(other)["label"] == "Oikea kirja"
    library.rewrite(kept, "name", "Korjattu kirja")
    with pytest.raises(LaterEdits):
        library.revert(merge, confirmed=False)
    assert len(changes()) == 2

    library.revert(merge, confirmed=True)
    assert library.json(kept)["label"] == "Korjattu kirja"
    assert library.json(other)["label"] == "Aivan muu"


def test_a_rewritten_description_stands_alone(library):
    book = Book(1, "Yö", description="The old text")
    library.send(book)
    work = library.work_of(book)
    library.rewrite(work, "description", "The new text")
    library.send(book.but(description="The old text."))
    assert library.json(work)["description"] == "The new text"
    assert "The old text" not in library.page(work).text


def test_an_open_form_is_saved_on_its_book_after_a_retitling(library):
    library.send(Book(1, "Eka"))
    work = library.named("Eka")
    form = library.form(work).fill(n0__description__0__text="Ours")
    library.send(Book(1, "Toka"))
    assert "Toka" in form.press("save").text.partition("</h1>")[0].partition("<h1")[2]
    form.save()
    assert library.json(work)["label"] == "Toka"
    assert library.json(work)["description"] == "Ours"
