"""Reading a description: its language, the weights of its words, and its hints."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graph.text.languages import PORTAL_LANGUAGES
from search.best_matches.request import read_request
from search.best_matches.wording import granting_words, wording_of
from search.language.words import words

LONG = "It has been on my mind for ever and ever, and I would so like to have it again after all of this. "


def weights(text):
    return {word.typed: word.weight for word in read_request(text).words}


@pytest.mark.parametrize(
    ("text", "language", "left"),
    [
        ("I can't remember the title of a book about a dragon. Thanks!", "en", ["dragon"]),
        ("Etsin kirjaa, jossa oli muistaakseni lohikäärme. Kiitos!", "fi", ["lohikäärme"]),
        ("Jag letar efter en bok som handlade om en drake. Tack!", "sv", ["drake"]),
    ],
)
def test_the_words_of_asking_are_left_out(text, language, left):
    assert (read_request(text).languages, list(weights(text))) == ((language,), left)


def test_the_forms_of_a_word_are_one_word_whose_repeats_add_ever_less():
    assert weights("dragon dragons dragon dragons cave") == {"dragon": 2, "cave": 1}


@pytest.mark.parametrize(
    ("text", "heavier", "lighter"),
    [
        ("a weird dragon", "dragon", "weird"),
        ("a dragon in Bath", "bath", "dragon"),
        ("A dragon. A cave.", "dragon", "cave"),
        ("A girl. The cover had a dragon. She has a cave.", "cave", "dragon"),
    ],
)
def test_words_are_weighed(text, heavier, lighter):
    assert weights(text)[heavier] > weights(text)[lighter]


@pytest.mark.parametrize(
    "text",
    [
        "A wizard. It's not Harry Potter or The Worst Witch.",
        'A wizard, but it isn’t "the worst witch".',
        "A wizard, similar to Lord of the Rings.",
        'wizard -potter -"worst witch"',
    ],
)
def test_what_is_ruled_out_is_not_looked_for(text):
    assert list(weights(text)) == ["wizard"]


def test_a_denied_ordinary_word_stays():
    assert "human" in weights("She is not human.")


def test_only_a_long_text_needs_capitals_for_names():
    def names(text):
        return [word.typed for word in read_request(text).words if word.may_be_name]

    assert names("stephen king") == ["stephen", "king"]
    assert names(LONG + "A king meets Stephen.") == ["stephen"]


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("I read it in 2003 or 2004. It is set in 2050.", 2004),
        ("It was published in the 1980s.", 1989),
        ("I read it in the 90's.", 1999),
        ("I read all 90 pages.", None),
        ("Luin sen 80-luvulla.", 1989),
        ("Jag läste den på 1970-talet.", 1979),
        ("A boy grows up in the 1960s.", None),
    ],
)
def test_the_year_of_reading_is_told_from_that_of_the_story(text, year):
    assert read_request(text).latest_year == year


@pytest.mark.parametrize(
    ("text", "wishes"),
    [
        ("A YA sci-fi novel", {"teens", "science-fiction"}),
        ("Luin lapsena dekkaria", {"young", "crime"}),
        ("Det var en bilderbok", {"children"}),
        ("A sailor", set()),
    ],
)
def test_wishes(text, wishes):
    assert read_request(text).wishes == wishes


@pytest.mark.parametrize("language", PORTAL_LANGUAGES)
def test_the_word_lists_are_written_as_texts_are_split(language):
    wording = wording_of((language,))
    granting = [word for wish in wording.wishes.values() for word in granting_words(wish)]
    listed = [
        *wording.ignored,
        *wording.weak,
        *wording.aside,
        *wording.wishes,
        *wording.ruling_out,
        *granting,
    ]
    assert [each for each in listed if " ".join(words(each)) != each] == []


PIECES = ["not ", "Harry ", '"', "-", ". ", "\n", "read ", "1990s", "ei ", "İ", "ß", "龍", " ", "dragon "]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=4), max_size=30).map("".join))
def test_any_text_gives_distinct_words_with_positive_weights(text):
    found = read_request(text).words
    assert len({word.typed for word in found if word.weight > 0}) == len(found)
