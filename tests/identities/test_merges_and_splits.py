"""Merges and splits hold, part what they should when reverted, and take nothing with them."""

import pytest

from graph.kinds import Kind
from tests.identities.library import Book, isbn, labels, record_numbers

ID = "$0http://example.org/authority/"
FIRST, SECOND, THIRD = (Book(n, "Yö", isbn=isbn(n), year=2000 + n) for n in (1, 2, 3))
OTHER = Book(4, "Aamu", isbn=isbn(4), theme="meri")


def works(library):
    return sorted(sorted(record_numbers(library.json(id))) for id in library.ids())


def test_two_editions_split_off_in_turn_stay_apart(library):
    library.send(FIRST, SECOND, THIRD)
    library.split(SECOND)
    library.split(THIRD)
    assert works(library) == [[1], [2], [3]]


def test_a_reverted_split_leaves_the_work_at_its_first_address(library):
    library.send(FIRST, SECOND, THIRD)
    work = library.work_of(FIRST)
    library.revert(library.split(SECOND, THIRD))
    assert library.ids() == [work]


def test_a_reverted_split_brings_back_the_comments_of_a_withdrawn_side(library):
    library.send(FIRST, SECOND)
    split = library.split(SECOND)
    library.comment(library.work_of(SECOND), "On the second")
    library.withdraw(SECOND)
    library.revert(split)
    assert library.comments(library.work_of(FIRST)) == ["On the second"]


def test_a_split_can_be_reverted_and_brought_back(library):
    library.send(FIRST, SECOND)
    split = library.split(SECOND)
    second = library.work_of(SECOND)
    library.revert(library.revert(split))
    assert library.work_of(SECOND) == second
    assert works(library) == [[1], [2]]


@pytest.mark.parametrize("book", [FIRST, SECOND])
def test_a_second_record_of_a_printing_joins_its_side_of_a_split(library, book):
    library.send(FIRST, SECOND)
    library.split(SECOND)
    library.send(book.but(number=9))
    assert library.work_of(book.but(number=9)) == library.work_of(book)


def test_a_reverted_merge_gives_back_what_was_tidied_away_from_the_other_book(library):
    library.send(FIRST, OTHER)
    kept, other = library.work_of(FIRST), library.work_of(OTHER)
    library.rewrite(other, "description", "Of the other")
    merge = library.merge(kept, other)
    library.rewrite(kept, "description", "Of both")
    library.remove(kept, "themes", "meri")
    library.revert(merge)
    assert library.json(kept)["description"] == "Of both"
    assert library.json(other)["description"] == "Of the other"
    assert labels(library.json(other)["themes"]) == ["meri"]


@pytest.mark.parametrize("form", ["Aho, Anna Maria", f"Aho, Anna{ID}1"])
@pytest.mark.parametrize("changing", [0, 1])
def test_namesakes_who_were_split_stay_apart_when_a_heading_changes(library, changing, form):
    books = FIRST.but(author="Aho, Anna$d1950-"), OTHER
    library.send(*books)
    library.part(*library.aliases(*library.ids(Kind.AUTHOR)))
    people = [library.json(library.work_of(book))["authors"][0]["id"] for book in books]
    library.send(books[changing].but(author=form))
    assert [labels(library.json(id)["works"]) for id in people] == [["Yö"], ["Aamu"]]


def test_a_new_printing_does_not_join_the_sides_of_a_split(library):
    library.send(FIRST, SECOND)
    library.split(SECOND)
    library.send(THIRD)
    assert library.work_of(FIRST) != library.work_of(SECOND)


def test_a_merge_holds_when_all_the_editions_of_both_works_are_replaced(library):
    library.send(FIRST, OTHER)
    work = library.work_of(FIRST)
    library.merge(work, library.work_of(OTHER))
    library.withdraw(FIRST, OTHER)
    library.send(SECOND, OTHER.but(number=5, isbn=isbn(5)))
    assert library.ids() == [work]


@pytest.mark.parametrize(("split_off", "staying"), [(FIRST, SECOND), (SECOND, FIRST)])
def test_a_weeded_edition_returns_to_its_side_of_a_split_under_a_corrected_title(library, split_off, staying):
    library.send(FIRST, SECOND, THIRD)
    library.split(split_off)
    library.withdraw(THIRD)
    library.send(FIRST.but(title="Ilta"), SECOND.but(title="Ilta"))
    library.send(THIRD.but(title="Ilta"))
    assert library.work_of(THIRD) == library.work_of(staying)


@pytest.mark.parametrize("number", [2, 9], ids=["its first number", "a third number"])
def test_a_renumbered_edition_keeps_its_side_of_a_split_when_it_is_renumbered_again(library, number):
    renumbered = SECOND.but(number=8)
    library.send(FIRST, SECOND)
    library.send(renumbered, deleted=[SECOND])
    library.split(renumbered)
    work = library.work_of(renumbered)
    library.send(SECOND.but(number=number), deleted=[renumbered])
    assert library.work_of(SECOND.but(number=number)) == work


def test_an_edition_that_is_split_off_again_stays_apart_from_an_earlier_split(library):
    library.send(FIRST, SECOND, THIRD)
    library.split(FIRST)
    library.revert(library.split(SECOND))
    library.split(SECOND)
    library.reconvert()
    assert works(library) == [[1], [2], [3]]


def test_the_latest_merge_chooses_the_address_when_it_rejoins_a_split(library):
    library.send(FIRST, SECOND, OTHER)
    library.split(SECOND)
    library.merge(library.work_of(OTHER), library.work_of(FIRST))
    kept = library.work_of(SECOND)
    library.merge(kept, library.work_of(OTHER))
    assert library.ids() == [kept]
