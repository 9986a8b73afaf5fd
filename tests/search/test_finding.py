"""What a query finds, and in which order. Every test runs on both engines."""

import pytest

pytestmark = pytest.mark.usefixtures("engine")


def why(hit):
    return [reason["text"] for reason in hit["matched"]]


def test_each_word_may_match_a_different_thing(dialect, ask):
    (hit,) = ask("Waltari doctor inscriptions")["results"]
    assert hit["label"] == "The Egyptian"
    assert why(hit) == [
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
def test_details_find_one_work(dialect, labels, query, title):
    assert labels(query, kind="work") == [title]


def test_every_hit_says_why(demo, ask):
    for query in ("murder london", "lääkäri", '"crime and punishment"', "finland war", "Jansson", "nobel"):
        hits = ask(query)["results"]
        assert hits
        assert all(hit["matched"] for hit in hits), query


def test_broader_finds_narrower_through_cycles_and_aliases(turtle, ask, labels):
    turtle("""
        :w a k:teos ; skos:prefLabel "Sand" ; k:worldPlace :luxor ; k:teema :a .
        :luxor owl:sameAs :thebes . :thebes rdfs:label "Thebes"@en ; skos:broader :egypt .
        :egypt skos:prefLabel "Egypt"@en . :africa skos:prefLabel "Afrikka"@fi ; skos:narrower :egypt .
        :a skos:prefLabel "grief"@en ; skos:broader :b . :b skos:prefLabel "sorrow"@en ; skos:broader :a .
        :other a k:teos ; skos:prefLabel "Sun" ; k:worldPlace :africa .
    """)
    assert why(ask("egypt", kind="work")["results"][0]) == ["place: Thebes, part of Egypt"]
    assert labels("Afrikassa", kind="work") == ["Sun", "Sand"]
    assert labels("sorrow", kind="work") == labels("thebes", kind="work") == ["Sand"]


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


def test_words_as_people_type_them(turtle, labels):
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
    assert {query: labels(query, kind="work") for query in expected} == expected
    for name in ("vaino linna", "Linna, Väinö", '"vaino linna"', "Väinö Linnan"):
        assert labels(name) == ["Linna, Väinö"]
    assert labels("nesbo") == labels("Nesbö") == ["Nesbø, Jo"]


def test_exact_then_direct_then_distant(turtle, labels):
    turtle("""
        :c skos:prefLabel "storms"@en . :n skos:prefLabel "hurricanes"@en ; skos:broader :c .
        :1 a k:teos ; skos:prefLabel "Far"@en ; k:teema :n ; k:onPalkinto :p1, :p2, :p3 .
        :2 a k:teos ; skos:prefLabel "Near"@en ; k:teema :c .
        :3 a k:teos ; skos:prefLabel "Storm at dawn"@en ; k:teema :c ; dce:description "A storm."@en .
        :4 a k:teos ; skos:prefLabel "The Storm"@en .
    """)
    assert labels("storm", kind="work") == ["The Storm", "Storm at dawn", "Near", "Far"]


def test_a_title_with_a_hyphen_is_not_its_own_exclusion(turtle, labels):
    turtle(':w a k:teos ; skos:prefLabel "Ihana Lego -kirja"@fi ; k:tekija [ skos:prefLabel "Aho, Aino" ] .')
    assert labels("Ihana Lego -kirja") == labels("Ihana Lego -kirja Aho") == ["Ihana Lego -kirja"]


def test_a_typo_gets_a_suggestion(demo, ask):
    assert ask("tolkein hobbit")["suggestion"] == "tolkien hobbit"
    assert ask("agatah chirstie")["suggestion"] == "agatha christie"
    assert ask("qqqqzzzz")["suggestion"] is None
    inflected = ask("Waltarin romaani jossa on lääkäri")
    assert (inflected["count"], inflected["suggestion"]) == (1, None)


def test_no_hits_names_the_word_to_drop(dialect, ask):
    assert ask("waltari doctor submarine")["drop"] == [
        {"word": "submarine", "q": "waltari doctor", "count": 1}
    ]
    assert {offer["word"] for offer in ask("hopealaiva waltari")["drop"]} == {"hopealaiva", "waltari"}


@pytest.mark.parametrize("order", ["relevance", "title", "newest"])
def test_pages_of_any_size_make_up_the_whole(demo, labels, order):
    whole = labels("murder", kind="work", sort=order)
    pages = range(1, -(-len(whole) // 7) + 1)
    assert len(whole) > 21
    assert [
        label for n in pages for label in labels("murder", kind="work", sort=order, page=n, page_size=7)
    ] == whole


def test_sorting(turtle, labels):
    turtle("""
        :a a k:teos ; skos:prefLabel "Äes" ; k:manifests_in [ k:ilmestymisvuosi "1990" ] .
        :z a k:teos ; skos:prefLabel "Zorro" ; k:manifests_in [ k:ilmestymisvuosi "1919" ] .
        :o a k:teos ; skos:prefLabel "Åke" .
    """)
    assert labels(sort="title") == ["Zorro", "Åke", "Äes"]
    assert labels(sort="oldest") == ["Zorro", "Äes", "Åke"]
    assert labels(sort="newest") == ["Äes", "Zorro", "Åke"]


def test_suggestions_while_typing(demo, client):
    def suggested(text):
        return client.get("/en/search/suggestions/", {"q": text}).json()[1]

    assert suggested("mika walt")[0] == "Mika Waltari"
    assert suggested("rikos ja rang")[0] == "Crime and Punishment"
    assert suggested("") == suggested('"-') == []
