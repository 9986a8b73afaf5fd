"""What a query finds, and in which order. Every test runs on both engines."""

import math

import pytest

pytestmark = pytest.mark.usefixtures("engine")


def reasons_of(hit):
    return [reason["text"] for reason in hit["matched"]]


def test_each_word_may_match_a_different_thing(dialect, search_api):
    (hit,) = search_api("Waltari doctor inscriptions")["results"]
    assert hit["label"] == "The Egyptian"
    assert reasons_of(hit) == [
        "author: Mika Waltari",
        "main character Sinuhe: doctors",
        "cover: hieroglyphs, a kind of inscriptions",
    ]


@pytest.mark.parametrize(
    ("query", "title"),
    [
        ("a Waltari novel with a doctor in it", "The Egyptian"),
        ("Waltarin lääkäreistä kertova kirja", "The Egyptian"),
        ("läkaren inskriptioner", "The Egyptian"),
        ("korppi wsoy 1945", "The Egyptian"),
        ("hopealaiva korzeniowski", "Nostromo"),
        ("seaboard", "Nostromo"),
        ("finlandiapriset oksanen", "Puhdistus"),
        ("palmu skrofin", "Kuka murhasi rouva Skrofin?"),
        ("syyllisyys", "Strangers on a Train"),
        ("lagoon unrest", "Tales of Unrest"),
    ],
)
def test_details_find_one_work(dialect, hit_labels, query, title):
    assert hit_labels(query, kind="work") == [title]


def test_every_hit_says_why(demo, search_api):
    for query in ("murder london", "lääkäri", '"crime and punishment"', "finland war", "Jansson", "nobel"):
        hits = search_api(query)["results"]
        assert hits
        assert all(hit["matched"] for hit in hits), query


def test_broader_finds_narrower_through_cycles_and_aliases(turtle, search_api, hit_labels):
    turtle("""
        :w a k:teos ; skos:prefLabel "Sand" ; k:worldPlace :luxor ; k:teema :a .
        :luxor owl:sameAs :thebes . :thebes rdfs:label "Thebes"@en ; skos:broader :egypt .
        :egypt skos:prefLabel "Egypt"@en . :africa skos:prefLabel "Afrikka"@fi ; skos:narrower :egypt .
        :a skos:prefLabel "grief"@en ; skos:broader :b . :b skos:prefLabel "sorrow"@en ; skos:broader :a .
        :other a k:teos ; skos:prefLabel "Sun" ; k:worldPlace :africa .
    """)
    assert reasons_of(search_api("egypt", kind="work")["results"][0]) == ["place: Thebes, part of Egypt"]
    assert hit_labels("Afrikassa", kind="work") == ["Sun", "Sand"]
    assert hit_labels("sorrow", kind="work") == ["Sand"]
    assert hit_labels("thebes", kind="work") == ["Sand"]


BOOKS = """
    :serial a k:teos ; skos:prefLabel "A" ; k:teema [ skos:prefLabel "sarjamurhaajat"@fi ] .
    :winter a k:teos ; skos:prefLabel "B" ; dce:description "Talvisodan päivät Helsingissä."@fi .
    :state a k:teos ; skos:prefLabel "C" ; dce:description "Rahat ovat pankissa, ja koti on Minnesota."@fi .
    :city a k:teos ; skos:prefLabel "D" ; k:worldPlace [ skos:prefLabel "Helsinki"@fi ] ;
        k:manifests_in [ sch:isbn "951-0-09875-2"@fi ] .
    :old a k:teos ; skos:prefLabel "E" ; dce:description "The old man and the sea."@en .
    :sea a k:teos ; skos:prefLabel "F" ; dce:description "A man by the old sea."@en ;
        k:teema [ skos:prefLabel "old"@en ], [ skos:prefLabel "man"@en ] ; sch:isbn "951-0-09875-3" .
    :weather a k:teos ; skos:prefLabel "Sää"@fi . :gets a k:teos ; skos:prefLabel "Saa"@fi .
    :v a foaf:Person ; skos:prefLabel "Linna, Väinö" . :n a foaf:Person ; skos:prefLabel "Nesbø, Jo" .
"""


def test_words_as_people_type_them(turtle, hit_labels):
    turtle(BOOKS)
    expected = {
        "murha": ["A"],
        "murhista": ["A"],
        "sota": ["B"],
        "kissa": [],
        "Helsingissä": ["D", "B"],
        "HELSINKI -talvisota": ["D"],
        '"old man"': ["E"],
        "”old man”": ["E"],
        'sea -"old man"': ["F"],
        "sää": ["Sää"],
        "saa": ["Saa", "Sää"],
        "sa\u0308a\u0308": ["Sää"],
        "951-0-09875-3": ["F"],
    }
    for isbn in ("9510098752", "978-951-0-09875-2", "ISBN 978 951 0 09875 2", "urn:isbn:951-0-09875-2"):
        expected[isbn] = ["D"]
    assert {query: hit_labels(query, kind="work") for query in expected} == expected
    for name in ("vaino linna", "Linna, Väinö", '"vaino linna"', "Väinö Linnan"):
        assert hit_labels(name) == ["Linna, Väinö"]
    assert hit_labels("nesbo") == hit_labels("Nesbö") == ["Nesbø, Jo"]


def test_exact_then_direct_then_distant(turtle, hit_labels):
    turtle("""
        :c skos:prefLabel "storms"@en . :n skos:prefLabel "hurricanes"@en ; skos:broader :c .
        :1 a k:teos ; skos:prefLabel "Far"@en ; k:teema :n ; k:onPalkinto :p1, :p2, :p3 .
        :2 a k:teos ; skos:prefLabel "Near"@en ; k:teema :c .
        :3 a k:teos ; skos:prefLabel "Storm at dawn"@en ; k:teema :c ; dce:description "A storm."@en .
        :4 a k:teos ; skos:prefLabel "The Storm"@en .
    """)
    assert hit_labels("storm", kind="work") == ["The Storm", "Storm at dawn", "Near", "Far"]


def test_a_title_with_a_hyphen_is_not_its_own_exclusion(turtle, hit_labels):
    turtle(':w a k:teos ; skos:prefLabel "Ihana Lego -kirja"@fi ; k:tekija [ skos:prefLabel "Aho, Aino" ] .')
    assert hit_labels("Ihana Lego -kirja") == hit_labels("Ihana Lego -kirja Aho") == ["Ihana Lego -kirja"]


def test_a_typo_gets_a_suggestion(demo, search_api):
    assert search_api("tolkein hobbit")["suggestion"] == "tolkien hobbit"
    assert search_api("agatah chirstie")["suggestion"] == "agatha christie"
    assert search_api("qqqqzzzz")["suggestion"] is None
    inflected = search_api("Waltarin romaani jossa on lääkäri")
    assert inflected["count"] == 1
    assert inflected["suggestion"] is None


def test_no_hits_names_the_word_to_drop(dialect, search_api):
    assert search_api("waltari doctor submarine")["drop"] == [
        {"word": "submarine", "q": "waltari doctor", "count": 1}
    ]
    assert {offer["word"] for offer in search_api("hopealaiva waltari")["drop"]} == {"hopealaiva", "waltari"}


@pytest.mark.parametrize("order", ["relevance", "title", "newest"])
def test_pages_of_any_size_make_up_the_whole(demo, hit_labels, order):
    whole = hit_labels("murder", kind="work", sort=order)
    pages = range(1, math.ceil(len(whole) / 7) + 1)
    assert len(whole) > 21
    assert [
        label for n in pages for label in hit_labels("murder", kind="work", sort=order, page=n, page_size=7)
    ] == whole


def test_sorting(turtle, hit_labels):
    turtle("""
        :a a k:teos ; skos:prefLabel "Äes" ; k:manifests_in [ k:ilmestymisvuosi "1990" ] .
        :z a k:teos ; skos:prefLabel "Zorro" ; k:manifests_in [ k:ilmestymisvuosi "1919" ] .
        :o a k:teos ; skos:prefLabel "Åke" .
    """)
    assert hit_labels(sort="title") == ["Zorro", "Åke", "Äes"]
    assert hit_labels(sort="oldest") == ["Zorro", "Äes", "Åke"]
    assert hit_labels(sort="newest") == ["Äes", "Zorro", "Åke"]


def test_suggestions_while_typing(demo, client):
    def suggested(text):
        return client.get("/en/search/suggestions/", {"q": text}).json()[1]

    assert suggested("mika walt")[0] == "Mika Waltari"
    assert suggested("rikos ja rang")[0] == "Crime and Punishment"
    assert suggested("") == suggested('"-') == []
