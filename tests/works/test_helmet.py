"""The JSON of real records, against the records as plain XML."""

import re
from xml.etree import ElementTree

import pytest
from stdnum import isbn

from tests.shared import shared_file
from tests.web.pages import labels, page_of

# The study, history and language of literature, and the literature of a language. A story is not about these.
NOT_OF_A_STORY = {f"http://www.yso.fi/onto/yso/p{number}" for number in (1066, 4678, 14860, 17103, 38299)}


def subfields(record, tags, code):
    paths = (f"{{*}}datafield[@tag='{tag}']/{{*}}subfield[@code='{code}']" for tag in tags.split())
    return [each.text for path in paths for each in record.findall(path)]


def letters_only(text):
    return re.sub(r"[\W_]", "", text.casefold())


@pytest.fixture
def records():
    return {
        subfields(record, "SID", "c")[0]: record
        for record in ElementTree.parse(shared_file("helmet/records.xml")).getroot()
    }


def test_each_record_is_an_edition_with_its_facts(client, helmet, records):
    url = "/api/v1/works/?page_size=100"
    found = {}
    while url:
        page = client.get(url).json()
        url = page["next"]
        for ref in page["results"]:
            work = client.get(f"/api/v1/works/{ref['id']}/").json()
            found |= {id: (work, edition) for edition in work["editions"] for id in edition["record_ids"]}
    assert found.keys() == records.keys()

    mismatches = []
    for id, record in records.items():
        work, edition = found[id]
        field_008 = record.findtext("{*}controlfield[@tag='008']")
        people = labels(
            work["authors"] + edition["translators"] + edition["illustrators"] + edition["contributors"]
        )
        subjects = ("genres", "themes", "keywords", "places", "characters", "eras", "times")
        typed_isbns = [text.split()[0] for text in subfields(record, "020", "a")]
        checks = {
            "title": letters_only(subfields(record, "245", "a")[0]) in letters_only(edition["title"]),
            "isbn": {isbn.validate(text, convert=True) for text in typed_isbns if isbn.is_valid(text)}
            == set(edition["isbns"]),
            "year": str(edition["year"]) in " ".join([field_008[7:11], *subfields(record, "260 264", "c")]),
            "language": edition["language"]
            == {"fin": "fi", "swe": "sv", "eng": "en"}.get(field_008[35:38], edition["language"]),
            "author": all(
                any(letters_only(name) in letters_only(person) for person in people)
                for name in subfields(record, "100", "a")
            ),
            "subjects": {
                uri
                for uri in subfields(record, "650 651", "0")
                if uri.startswith("http://www.yso.fi/onto/yso/") and uri not in NOT_OF_A_STORY
            }
            <= {ref["iri"] for key in subjects for ref in work[key]},
        }
        mismatches += [(id, name) for name, passed in checks.items() if not passed]
    assert mismatches == []


def test_yso_subjects_are_named_in_each_language(client, helmet):
    place = "http://www.yso.fi/onto/yso/p94426"
    for language, name in (("fi", "Suomi"), ("sv", "Finland"), ("en", "Finland")):
        page = page_of(client, place, language)
        assert page.schema["name"] == name
        assert page.titles
