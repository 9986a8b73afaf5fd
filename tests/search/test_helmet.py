"""Search on a real library's records."""

import pymarc

from tests.shared import shared_file


def record_ids(client, hit):
    editions = client.get(f"/api/v1/works/{hit['id']}/").json().get("editions", [])
    return [id for edition in editions for id in edition["record_ids"]]


def test_a_title_and_a_surname_put_the_work_first(helmet, client, search_api):
    tried = missed = 0
    for record in pymarc.parse_xml_to_array(str(shared_file("helmet/records.xml"))):
        if "100" not in record:
            continue
        title = " ".join(record["245"].get_subfields("a", "n", "p"))
        surname = record["100"]["a"].partition(",")[0]
        hits = search_api(f"{title} {surname}", page_size=1, facet_size=0)["results"]
        tried += 1
        if not hits or record["SID"]["c"] not in record_ids(client, hits[0]):
            missed += 1
    print(f"first in {tried - missed} of {tried}")
    assert tried > 500
    assert missed / tried <= 0.02


def test_any_language_finds_finnish_books(helmet, search_api):
    def works_with_theme(word):
        hits = search_api(word, kind="work")["results"]
        return {hit["id"] for hit in hits if hit["matched"][0]["field"] == "themes"}

    assert len(works_with_theme("witches") & works_with_theme("häxor")) >= 3
    assert (
        len(works_with_theme("friendship") & works_with_theme("vänskap") & works_with_theme("ystävyydestä"))
        >= 15
    )
