"""Search on a real library's records."""

import pymarc

from tests.shared import shared_file


def test_a_title_and_a_surname_put_the_work_first(helmet, client, ask):
    tried = missed = 0
    for record in pymarc.parse_xml_to_array(str(shared_file("helmet/records.xml"))):
        if "100" in record:
            title = " ".join(record["245"].get_subfields("a", "n", "p"))
            hits = ask(f"{title} {record['100']['a'].partition(',')[0]}", page_size=1, facet_size=0)[
                "results"
            ]
            editions = (
                client.get(f"/api/v1/works/{hits[0]['id']}/").json().get("editions", []) if hits else []
            )
            tried += 1
            missed += record["SID"]["c"] not in [id for edition in editions for id in edition["record_ids"]]
    print(f"first in {tried - missed} of {tried}")
    assert tried > 500
    assert missed / tried <= 0.02


def test_any_language_finds_finnish_books(helmet, ask):
    def about(word):
        hits = ask(word, kind="work")["results"]
        return {hit["id"] for hit in hits if hit["matched"][0]["field"] == "themes"}

    assert len(about("witches") & about("häxor")) >= 3
    assert len(about("friendship") & about("vänskap") & about("ystävyydestä")) >= 15
