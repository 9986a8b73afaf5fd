import base64
import hashlib
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum import isbn

from graph.rdf.terms import digest
from graph.text import values
from graph.text.languages import language_iri, language_name, language_tag

ISBN = "9780306406157"


@pytest.mark.parametrize(
    "text",
    [
        "0-306-40615-2",
        "978 0 306 40615 7",
        "ISBN-13: 978–0–306–40615–7",
        "0306406152 (sid.)",
        "0.306.40615.2",
    ],
)
def test_any_spelling_of_an_isbn(text):
    assert values.isbn13(text) == ISBN


@pytest.mark.parametrize(
    ("reader", "cases"),
    [
        (values.isbn13, {"080442957x": "9780804429573", "0306406153": None, "": None, ISBN + "1": None}),
        (values.year, {"19.9.1908": 1908, "1970-luku": 1970, "[c1945?]": 1945, "1945-01-01T00:00:00": 1945}),
        (values.year, {"n. 700 eKr.": -700, "-0384": -384, "9999": None, "s.a.": None, "19080919": 1908}),
        (values.year, {"70 eKr.": -70, "43 BC": -43, "8.12.65 eaa.": -65, "12": None, "12345678": None}),
        (values.part_number, {"[6]": 6, "osa 2,5": 2.5, "XIV": 14, "XC": 90, "Liite": None, "0": 0}),
        (values.page_count, {"779": 779, "ix, 283 sivua": 283, "2 vol. (391, [3] s.)": 391, "": None}),
        (values.page_count, {"96 s. ; 210 mm": 96, "1 024 s.": 1024, "1,024 pages": 1024, "12, 345 s.": 345}),
        (values.web_address, {" https://a.fi/ä ": "https://a.fi/ä", "HTTP://a.fi": "HTTP://a.fi"}),
        (
            values.web_address,
            dict.fromkeys(["javascript:a()", "//a.fi", "http://", "http://[", "ht\ntp://a"]),
        ),
        (language_tag, {"fin": "fi", language_iri("ger"): "de", "smn": "smn", "sv": "sv", "suomi": ""}),
        (language_tag, {"nor": "no", "nob": "nb", "swe": "sv", "und": "und", "tgl": "tl", "hbs": "sh"}),
    ],
)
def test_reading(reader, cases):
    assert {text: reader(text) for text in cases} == cases


@given(st.text() | st.text("0123456789٣²XIV -.,s"))
def test_any_text_gives_a_sane_value_or_none(text):
    assert re.fullmatch("[0-9]{13}", values.isbn13(text) or ISBN)
    assert abs(values.year(text) or 0) < 3000
    assert (values.part_number(text) or 0) >= 0
    assert 0 < (values.page_count(text) or 1) < 100_000


def test_languages_are_named_for_the_reader():
    assert [language_name("sv", reader) for reader in ("fi", "sv", "en")] == ["ruotsi", "svenska", "Swedish"]


@given(st.from_regex(r"97[89][0-9]{9}|[0-9]{9}", fullmatch=True))
def test_plain_isbns_are_checked_as_stdnum_checks_them(start):
    for number in (start + last for last in "0123456789X"):
        assert values.isbn13(number) == (
            isbn.validate(number, convert=True) if isbn.is_valid(number) else None
        )


@given(st.text(st.characters(codec="utf-8")))
def test_an_id_is_the_start_of_a_hash_in_base_32(iri):
    assert digest(iri) == base64.b32encode(hashlib.sha256(iri.encode()).digest()).decode()[:12].lower()
