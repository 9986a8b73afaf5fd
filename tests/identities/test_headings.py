"""People, characters and series keep their addresses when their headings change."""

import pytest

from graph.kinds import Kind
from tests.identities.library import Book, isbn, labels

BOOK = Book(1, "Yö", isbn=isbn(1))
OTHER = Book(2, "Aamu", isbn=isbn(2))


def test_a_name_may_be_respelt_and_gain_a_forename_at_once(library):
    library.send(BOOK.but(author="Grön, Gun"))
    (person,) = library.ids(Kind.AUTHOR)
    library.send(BOOK.but(author="Groen, Gunn Maria"))
    assert library.label(person) == "Groen, Gunn Maria"


@pytest.mark.parametrize("author", ["Aho, Antti", "Berg, Anna"])
def test_another_person_in_a_wrong_authors_place_does_not_get_their_address(library, author):
    library.send(BOOK)
    (person,) = library.ids(Kind.AUTHOR)
    library.send(BOOK.but(author=author))
    assert library.last_name(person) == "Aho, Anna"


def test_a_person_is_known_again_by_any_book_that_they_had(library):
    first, other = BOOK.but(author="Aho, A."), OTHER.but(author="Aho, A.")
    library.send(first, other)
    (person,) = library.ids(Kind.AUTHOR)
    library.withdraw(first)
    library.withdraw(other)
    library.send(BOOK)
    assert library.label(person) == "Aho, Anna"


def test_a_person_whose_books_are_corrected_or_weeded_one_by_one_keeps_their_address(library):
    other = OTHER.but(author="Aho, A.")
    library.send(BOOK.but(author="Aho, A."), other)
    (person,) = library.ids(Kind.AUTHOR)
    library.send(BOOK)
    library.withdraw(other)
    assert library.label(person) == "Aho, Anna"


def test_a_withdrawn_person_does_not_become_the_namesake_who_got_one_of_their_books(library):
    other = OTHER.but(author="Aho, Anna$d1850-")
    library.send(BOOK.but(author=other.author), other)
    (person,) = library.ids(Kind.AUTHOR)
    library.send(BOOK.but(author="Aho, Anna$d1980-"))
    library.withdraw(other)
    assert library.leads_to(person) is None


def test_a_removed_character_stays_removed_when_it_gains_an_initial(library):
    library.send(BOOK.but(character="Usva, Ulla"))
    work = library.work_of(BOOK)
    library.remove(work, "characters", "Usva, Ulla")
    library.send(BOOK.but(character="Usva, Ulla K."))
    assert library.json(work)["characters"] == []


@pytest.mark.parametrize(
    ("field", "heading", "text"),
    [
        ("authors", "coauthor", "Berg, Bo$0http://example.org/authority/1"),
        ("themes", "theme", "kalastajat$0http://example.org/authority/2"),
        ("characters", "character", "Usva, Ulla"),
        ("series", "series", "Saariston tarinat ;$v2"),
    ],
)
def test_a_heading_that_a_librarian_has_used_keeps_its_name_without_records(library, field, heading, text):
    book = OTHER.but(**{heading: text})
    library.send(BOOK, book)
    work = library.work_of(BOOK)
    ref = library.json(library.work_of(book))[field][-1]
    form = library.form(work)
    form.buttons.append(f"pick 0 {field} {ref['iri']}")  # Suggesting it would need the search index.
    form.press(form.buttons[-1]).save()
    library.withdraw(book)
    assert ref["label"] in labels(library.json(work)[field])


def test_a_person_is_known_again_after_their_corrected_return_was_undone(library):
    library.send(BOOK.but(author="Aho, A."))
    (person,) = library.ids(Kind.AUTHOR)
    library.withdraw(BOOK)
    library.send(BOOK)
    library.undo()
    library.send(BOOK)
    assert library.label(person) == "Aho, Anna"


def test_a_heading_may_gain_lose_and_regain_an_id(library):
    library.send(BOOK)
    (person,) = library.ids(Kind.AUTHOR)
    for author in 2 * ["Aho, Anna K.$0http://example.org/authority/1", BOOK.author]:
        library.send(BOOK.but(author=author))
        assert [library.leads_to(person)] == library.ids(Kind.AUTHOR)


def test_a_heading_is_known_again_by_a_book_from_before_its_last_return(library):
    first, other = BOOK.but(character="Usva, Ulla"), OTHER.but(character="Usva, Ulla")
    for book in first, other:
        library.send(book)
        (character,) = library.ids(Kind.CHARACTER)
        library.withdraw(book)
    library.send(BOOK.but(character="Usva, Ulla K."))
    assert library.label(character) == "Usva, Ulla K."
