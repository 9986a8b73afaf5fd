"""Pages cope with what real catalogues hold: text for links, cycles, missing labels and bad values."""

from graph import vocabulary as v
from tests.web.pages import crawl, id_of, json_of, labels, page_of, url_of


def test_text_shows_where_a_thing_is_expected(client, turtle):
    turtle("""
        :w a k:romaani ; skos:prefLabel "Book" ; k:tekija "Text Author" ; k:teema "text theme", :theme ;
            k:onPalkinto "Text Prize" ; k:suosittelu "Text Pick" ; k:hasReview "Text review." ;
            k:manifests_in :e, "no edition" .
        :e k:hasPublisher "Text Press" ; k:kaantaja "Text Translator" ; k:ilmestymisvuosi "1970-luku"@fi ;
            k:sarjassa "Text Series" ; k:alkuteos "Text Original" ; k:kieli "fin" ; k:sivuLkm "unpaged", 90 .
        :theme skos:broader "Text Parent" .
        :p a foaf:Person ; k:sameAs "Text Name" ; k:timeOfBirth "1900" ; k:placeOfBirth "Text Town" .
    """)
    page = page_of(client, "w")
    texts = ["Author", "Prize", "Pick", "review.", "Press", "Translator", "Series", "Original"]
    for text in texts:
        assert f"Text {text}" in page.text
        assert f"Text {text}" not in page.links
    assert page_of(client, "theme").has_in_order("Text Parent", "Book", "Text Author")
    assert page_of(client, "p").has_in_order("Text Name", "1900", "Text Town")
    work = json_of(client, "works", "w")
    assert work["authors"] == []
    assert work["series"] == []
    assert labels(work["themes"]) == ["theme"]
    assert work["unlinked"] == {
        "authors": ["Text Author"],
        "themes": ["text theme"],
        "series": ["Text Series"],
        "awards": ["Text Prize"],
    }
    (edition,) = work["editions"]
    assert edition["language"] == "fi"
    assert edition["year"] == 1970
    assert edition["pages"] == 90
    assert edition["unlinked"]["publishers"] == ["Text Press"]


def test_no_value_in_any_field_breaks_a_page(client, turtle):
    terms = sorted({t for t in vars(v).values() if isinstance(t, str) and t.startswith(("http", "urn"))})
    terms = [term for term in terms if term not in (v.IDENTICAL, v.TYPE)]
    classes = {"work": "k:romaani", "person": "foaf:Person", "series": "k:sarja", "place": "k:Place"}
    classes |= {"character": "k:henkiloHahmo", "edition": "k:fyysinen_teos"}
    lines = [":work k:manifests_in :edition ."]
    for name, cls in classes.items():
        lines += [f":{name} a {cls} ."]
        lines += [
            f':{name} <{term}> "", " "@fi, "text", -1, :{name}, :work, :undescribed .' for term in terms
        ]
    turtle("\n".join(lines))
    assert len(crawl(client, ["/en/"], follow=lambda url: not url.startswith(("/fi/", "/sv/")))) > 25


def test_things_with_no_label_or_no_description_have_pages(client, turtle):
    odd = "http://example.org/ä#Theba_%28Egypti%29"
    turtle(f':w k:manifests_in :e ; k:worldPlace <{odd}> ; k:tekija [], :a . :a skos:prefLabel "Чехов"@ru .')
    page = page_of(client, "w")
    assert {"Unnamed", "Чехов", "Theba (Egypti)"} <= page.links.keys()
    assert page.links["Чехов"].endswith("/author/")
    assert page_of(client, odd).titles == ["w"]
    assert b"Theba (Egypti)" in client.get(url_of(client, odd) + "?format=ttl").content.partition(b'"')[2]


def test_cycles_do_no_harm(client, turtle):
    turtle("""
        :a skos:broader :b . :b skos:broader :c . :c skos:broader :a, :c .
        :s a k:sarja ; k:sarjassa :t . :t a k:sarja ; k:sarjassa :s .
        :p a foaf:Person ; k:sameAs :q . :q a foaf:Person ; k:sameAs :p .
        :w a k:romaani ; k:teema :a ; k:sarjassa :s .
    """)
    assert [page_of(client, name).titles for name in "abcst"] == [["w"]] * 5
    assert page_of(client, "p").has_in_order("Also writes as q")


def test_a_merged_thing_keeps_its_old_address(client, turtle):
    turtle(""":a a foaf:Person ; skos:prefLabel "One" . :b a foaf:Person ; skos:prefLabel "Two" .
        :w a k:romaani ; k:tekija :a . :x a k:romaani ; k:tekija :b .""")
    old = url_of(client, "b")
    turtle(":b owl:sameAs :a .")
    response = client.get(old)
    assert response.status_code == 301
    assert response.url == url_of(client, "a")
    assert page_of(client, "b").titles == ["w", "x"]
    assert json_of(client, "authors", "b")["id"] == id_of("a")


def test_domains_and_ranges_make_no_types(client, turtle):
    turtle(
        "k:teema rdfs:domain k:romaani ; rdfs:range foaf:Person . :w a k:runo ; k:teema :t . :x k:teema :t ."
    )
    assert labels(client.get("/api/v1/works/").json()["results"]) == ["w"]
    assert "/concepts/" in url_of(client, "t")


def test_a_far_off_coordinate_is_outvoted(client, turtle):
    turtle(':p a k:Place ; geo:lat "60.1", "60,2", "-3", "north", "NaN", 999 ; geo:long 24.9, 25.0, 170 .')
    assert page_of(client, "p").schema["geo"] == {
        "@type": "GeoCoordinates",
        "latitude": 60.1,
        "longitude": 25,
    }


def test_reading_order_is_by_number_with_each_work_once(client, turtle):
    parts = [("ten", "10"), ("two", "osa 2"), ("two", "7"), ("three", "III"), ("half", "2,5")]
    turtle(
        ":s a k:sarja . :loose k:manifests_in [ k:sarjassa :s ] ."
        + "".join(
            f':{w} k:manifests_in [ k:sarjassa [ k:osanumero "{n}" ; k:sarjaInstanssi :s ] ] .'
            for w, n in parts
        )
    )
    order = [("two", 2), ("half", 2.5), ("three", 3), ("ten", 10), ("loose", None)]
    assert [(work["label"], work["number"]) for work in json_of(client, "series", "s")["works"]] == order
    assert page_of(client, "s").titles == [title for title, _ in order]
    assert page_of(client, "three").has_in_order("s, III", "Previous half", "Next ten")


def test_a_work_or_series_lists_the_books_about_it(client, turtle):
    turtle(":w a k:romaani . :s a k:sarja . :study a k:essee ; k:asiasana :w, :s .")
    assert page_of(client, "w").titles == ["study"]
    assert page_of(client, "s").titles == ["study"]
