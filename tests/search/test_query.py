from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from search.language.query import MAX_WORDS, parse
from search.language.words import words

PIECES = [
    '"',
    "-",
    " ",
    " ",
    "AND",
    "OR",
    "(",
    ")",
    "*",
    "~",
    ":",
    "\\",
    "^",
    "\0",
    "waltari",
    "ä",
    "9510098752",
    "<b>",
]
QUERIES = st.one_of(st.text(max_size=60), st.lists(st.sampled_from(PIECES), max_size=12).map("".join))


def parsed_terms(text):
    return [("-" * term.excluded + term.text, term.literal) for term in parse(text).terms]


def test_the_parts_of_a_query():
    assert parsed_terms('Sci-fi "old  Man" -war -"new york" - 951-0-09875-2 "open') == [
        ("sci", False),
        ("fi", False),
        ("old man", True),
        ("-war", False),
        ("-new york", True),
        ("9789510098752", True),
        ("open", False),
    ]


def test_stop_words_count_only_alone_or_in_quotes():
    assert [term.text for term in parse('the "it" of king').required] == ["it", "king"]
    assert [term.text for term in parse("It").required] == ["it"]


def test_a_long_query_is_cut_and_says_so():
    query = parse("word " * 1000)
    assert len(query.terms) == MAX_WORDS
    assert query.cut


@given(QUERIES)
def test_terms_hold_only_words(text):
    query = parse(text)
    assert all(term.words for term in query.terms)
    assert all(word.isalnum() for term in query.terms for word in term.words)
    assert all(" " not in word for word in words(text))


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(QUERIES)
def test_any_text_is_a_valid_query(engine, dialect, client, text):
    for path in ("/api/v1/search/", "/fi/search/", "/fi/covers/", "/fi/search/suggestions/"):
        response = client.get(path, {"q": text})
        assert response.status_code == 200
        if "html" in response["Content-Type"]:
            assert b"<b>" not in response.content
