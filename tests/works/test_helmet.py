"""The JSON of real records, against the records as plain XML."""

import re
from xml.etree import ElementTree

import pytest
from stdnum import isbn

from tests.shared import shared_file
from tests.web.pages import labels, page_of


def subfields(record, tags, code):
    paths = (f"{{*}}datafield[@tag='{tag}']/{{*}}subfield[@code='{code}']" for tag in tags.split())
    return [each.text for path in paths for each in record.findall(path)]


def letters(text):
    return re.sub(r"[\W_]", "", text.casefold())


@pytest.fixture
def records():
    return {
        subfields(r, "SID", "c")[0]: r for r in ElementTree.parse(shared_file("helmet/records.xml")).getroot()
    }


def test_each_record_is_an_edition_with_its_facts(client, helmet, records):
    url, found = "/api/v1/works/?page_size=100", {}
    while url:
        page = client.get(url).json()
        url = page["next"]
        for ref in page["results"]:
            work = client.get(f"/api/v1/works/{ref['id']}/").json()
            found |= {id: (work, edition) for edition in work["editions"] for id in edition["record_ids"]}
    assert found.keys() == records.keys()

    faults = []
    for id, record in records.items():
        work, edition = found[id]
        fixed = record.findtext("{*}controlfield[@tag='008']")
        people = labels(
            work["authors"] + edition["translators"] + edition["illustrators"] + edition["contributors"]
        )
        subjects = ("genres", "themes", "keywords", "places", "characters", "eras", "times")
        typed = [text.split()[0] for text in subfields(record, "020", "a")]
        checks = {
            "title": letters(subfields(record, "245", "a")[0]) in letters(edition["title"]),
            "isbn": {isbn.validate(t, convert=True) for t in typed if isbn.is_valid(t)}
            == set(edition["isbns"]),
            "year": str(edition["year"]) in " ".join([fixed[7:11], *subfields(record, "260 264", "c")]),
            "language": edition["language"]
            == {"fin": "fi", "swe": "sv", "eng": "en"}.get(fixed[35:38], edition["language"]),
            "author": all(
                any(letters(name) in letters(p) for p in people) for name in subfields(record, "100", "a")
            ),
            "subjects": {
                uri
                for uri in subfields(record, "650 651 655", "0")
                if uri.startswith("http://www.yso.fi/onto/yso/")
            }
            <= {ref["iri"] for key in subjects for ref in work[key]},
        }
        faults += [(id, name) for name, passed in checks.items() if not passed]
    assert faults == []


def test_yso_subjects_are_named_in_each_language(client, helmet):
    place = "http://www.yso.fi/onto/yso/p94426"
    for language, name in (("fi", "Suomi"), ("sv", "Finland"), ("en", "Finland")):
        page = page_of(client, place, language)
        assert page.schema["name"] == name
        assert page.titles
