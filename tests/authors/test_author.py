from tests.web.pages import get_page, json_of, labels, page_of


def test_works_are_in_order_of_time_and_apart_from_other_roles(client, turtle):
    turtle("""
        :p a foaf:Person ; skos:prefLabel "Jansson, Tove" .
        :late k:tekija :p ; k:manifests_in [ k:ilmestymisvuosi "1970" ] .
        :undated a k:romaani ; k:tekija :p .
        :zero k:tekija :p ; k:manifests_in [ k:ilmestymisvuosi "1999" ], [ k:ilmestymisvuosi "1945" ] .
        :turned k:manifests_in [ k:kaantaja :p ] . :drawn k:manifests_in [ k:kuvittaja :p ] .
        :life a k:essee ; k:asiasana :p .
    """)
    assert page_of(client, "p").has_in_order(
        "Tove Jansson", "zero", "late", "undated", "Translations", "turned", "Illustrations", "drawn",
        "Books about this person", "life",
    )  # fmt: skip
    author = json_of(client, "authors", "p")
    assert labels(author["works"]) == ["zero", "late", "undated"]
    assert labels(author["translated"]) == ["turned"]
    assert labels(author["illustrated"]) == ["drawn"]


def test_the_index_is_in_nordic_order_without_mere_subjects(client, turtle):
    names = ["Émond, A", "Zweig, B", "Åberg, C", "Ärje, D", "Öst, E"]
    turtle(
        ':w a k:romaani ; k:asiasana :king . :king a foaf:Person ; skos:prefLabel "King" .'
        + "".join(f':w k:tekija [ a foaf:Person ; skos:prefLabel "{name}" ] .' for name in reversed(names))
    )
    for language in ("fi", "sv", "en"):
        page = get_page(client, f"/{language}/authors/")
        assert page.has_in_order(*names)
        assert "King" not in page.links
    assert names[0] not in get_page(client, "/en/authors/?letter=ä").links
    assert names[3] in get_page(client, "/en/authors/?letter=ä").links
