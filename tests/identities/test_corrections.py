"""Corrections that move a record from one work to another, or make another book of it."""

import pytest

from tests.identities.library import Book, Library, isbn, record_numbers

FIRST, SECOND = (Book(n, "Yö", isbn=isbn(n), year=2000 + n) for n in (1, 2))
OTHER = Book(3, "Aamu", isbn=isbn(3))


@pytest.fixture
def works(library):
    """The addresses of "Yö" and "Aamu", which have a comment each."""
    library.send(FIRST, SECOND, OTHER)
    for title in "Yö", "Aamu":
        library.comment(library.named(title), f"On {title}")
    return library.named("Yö"), library.named("Aamu")


@pytest.mark.parametrize(
    "put_right", [Library.undo, lambda library: library.send(OTHER)], ids=["undo", "import"]
)
def test_works_that_a_wrong_title_joined_part_with_their_own_comments(library, works, put_right):
    library.send(OTHER.but(title="Yö"))
    assert library.comments(works[1]) == ["On Aamu", "On Yö"]
    put_right(library)
    assert (library.work_of(FIRST), library.work_of(OTHER)) == works
    assert list(map(library.comments, works)) == [["On Yö"], ["On Aamu"]]


@pytest.mark.parametrize("book", [FIRST, SECOND])
def test_an_edition_that_leaves_a_work_takes_no_comments_to_another(library, works, book):
    library.send(book.but(title="Aamu"))
    assert record_numbers(library.json(works[1])) == {book.number, OTHER.number}
    assert list(map(library.comments, works)) == [["On Yö"], ["On Aamu"]]


@pytest.mark.parametrize("book", [FIRST, SECOND])
def test_an_edition_that_is_retitled_leaves_the_address_to_the_other(library, works, book):
    library.send(book.but(title="Ilta"))
    assert library.label(works[0]) == "Yö"


def test_a_number_that_is_given_to_another_book_brings_it_nothing(library, works):
    library.upload_cover(OTHER)
    stranger = Book(OTHER.number, "Ilta", author="Berg, Bo", isbn=isbn(9))
    library.send(stranger)
    assert library.last_name(works[1]) == "Aamu"
    assert library.comments(library.work_of(stranger)) == []
    assert library.edition_of(stranger)["cover"] is None
    library.undo()
    assert library.work_of(OTHER) == works[1]
    assert library.edition_of(OTHER)["cover"]


def test_records_that_trade_numbers_take_their_addresses_and_covers_along(library, works):
    library.upload_cover(OTHER)
    library.send(FIRST.but(number=OTHER.number), OTHER.but(number=FIRST.number))
    assert [bool(library.json(work)["cover"]) for work in works] == [False, True]
    assert list(map(library.label, works)) == ["Yö", "Aamu"]


def test_a_book_that_comes_again_under_another_author_gets_its_comments_on_the_deletion(library, works):
    again = OTHER.but(number=9, author="Berg, Bo")
    library.send(again)
    library.withdraw(OTHER)
    assert library.comments(library.work_of(again)) == ["On Aamu"]


def test_a_book_without_an_isbn_is_known_again_by_its_author_and_title(library):
    library.send(Book(1, "Yö", author="Aho, A."))
    (work,) = library.ids()
    library.withdraw(Book(1, "Yö"))
    library.send(Book(2, "Yö"))
    assert library.ids() == [work]
