import pytest

from tests.web.pages import get_page, id_of, page_of

PLACES = """
:finland skos:prefLabel "Finland" ; geo:lat 64 ; geo:long 26 .
:helsinki skos:prefLabel "Helsinki" ; geo:lat "60,17" ; geo:long 24.94 ; skos:broader :finland .
:twin skos:prefLabel "Twin" ; geo:lat 60.17 ; geo:long 24.94 .
:village a k:Place ; skos:prefLabel "Village" ; skos:broader :finland .
:lima skos:prefLabel "Lima" ; geo:lat -12 ; geo:long -77 .
:nowhere skos:prefLabel "Nowhere" ; geo:lat "nan" ; geo:long 900 .
:one a k:romaani ; skos:prefLabel "Harbour" ; k:worldPlace :helsinki, :lima ; k:tekija :anna .
:two a k:romaani ; k:worldPlace :helsinki, :twin . :three a k:romaani ; k:worldPlace :village .
:four a k:romaani ; k:worldPlace :nowhere ; k:tekija :bo . :five a k:romaani .
:anna k:placeOfBirth :lima ; k:hasLivedIn :helsinki . :bo k:placeOfBirth :helsinki .
"""


@pytest.fixture
def markers(turtle, client):
    turtle(PLACES)

    def get(name, **query):
        found = client.get(f"/en/maps/{name}/markers/", query).json()["markers"]
        return [
            (each["size"], [(place["name"], place["count"]) for place in each["places"]]) for each in found
        ]

    return get


def test_places_gather_and_part_with_the_zoom(markers, client):
    assert markers("stories", zoom=1) == [(3, [("Finland", 3)]), (1, [("Lima", 1)])]
    assert markers("stories", zoom=8, box="20,55,30,70") == [
        (1, [("Finland", 3)]),
        (2, [("Helsinki", 2), ("Twin", 1)]),
    ]
    assert markers("stories", zoom=8, q="harbour") == [(1, [("Helsinki", 1)]), (1, [("Lima", 1)])]
    for query in ("zoom=99", "zoom=x", "box=1,2,3", "box=nan,1,2,3"):
        assert client.get(f"/en/maps/stories/markers/?{query}").status_code == 400
    page = get_page(client, "/en/maps/")
    assert page.has_in_order(
        "4 works counted", "1 with no place", "(2 in all)", "Finland", "Helsinki", "Village *"
    )


def test_authors_link_to_the_people_counted(markers, client):
    assert markers("lived") == [(1, [("Helsinki", 1)])]
    assert len(markers("born", zoom=5)) == 2
    page = get_page(client, f"/en/maps/born/?birthplace={id_of('finland')}")
    assert "Lima" not in "".join(name for name in page.links if name.startswith("Authors,"))
    found = client.get("/api/v1/search/?" + page.links["Authors, Helsinki: 1"].partition("?")[2]).json()
    assert [each["id"] for each in found["results"]] == [id_of("bo")]


def test_leaflet_is_loaded_only_where_there_is_a_place(markers, client):
    def has_map(name):
        return any("leaflet" in address for address in page_of(client, name).addresses)

    names = ("one", "three", "four", "five", "anna", "lima", "nowhere")
    assert list(filter(has_map, names)) == ["one", "three", "anna", "lima"]
    assert markers(f"of/{id_of('three')}") == [(1, [("Finland", 0)])]


def test_the_cached_facet_panel_follows_the_catalogue_and_the_language(turtle, client):
    def panel(url):
        return client.get(url).text.partition('id="facets"')[2].partition("</section>")[0]

    turtle(PLACES)
    before = panel("/en/maps/")
    assert "Helsinki" in before
    assert panel("/en/statistics/") == before
    assert "Narrow down" not in panel("/fi/maps/")
    turtle(":six a k:romaani ; k:worldPlace :helsinki .", "more.ttl")
    assert panel("/en/maps/") != before


def positions(client):
    found = client.get("/en/maps/stories/markers/", {"zoom": 12}).json()["markers"]
    return {each["places"][0]["name"]: [round(degrees) for degrees in each["at"]] for each in found}


def test_a_well_known_place_needs_no_coordinates(turtle, client):
    turtle(':w a k:romaani ; k:worldPlace :a, :b . :a skos:prefLabel "Oslo" . :b skos:prefLabel "Perth" .')
    assert positions(client) == {"Oslo": [60, 11]}
    assert "GeoNames" in get_page(client, "/en/maps/").links


def test_the_catalogues_own_coordinates_win(turtle, client):
    turtle(':w a k:romaani ; k:worldPlace :a . :a skos:prefLabel "Oslo" ; geo:lat 48 ; geo:long -97 .')
    assert positions(client) == {"Oslo": [48, -97]}
    assert "GeoNames" not in get_page(client, "/en/maps/").links


def test_naming_the_larger_place_later_places_a_namesake(turtle, client):
    turtle(':w a k:romaani ; k:worldPlace :a . :a skos:prefLabel "Perth" ; skos:broader :b .')
    turtle(':b skos:prefLabel "Scotland" .', "more.ttl")
    assert positions(client)["Perth"] == [56, -3]


def test_a_large_map_opens_without_its_outliers(turtle, client):
    near = "".join(f":w{n} k:worldPlace :p{n} . :p{n} geo:lat 60 ; geo:long {n + 1} ." for n in range(40))
    works = "".join(f':w{n} a k:romaani . :p{n} skos:prefLabel "p{n}" .' for n in range(40))
    turtle(
        f'{near} {works} :w0 k:worldPlace :pole . :pole skos:prefLabel "Pole" ; geo:lat -80 ; geo:long 20 .'
    )
    (container,) = get_page(client, "/en/maps/").find("div", **{"class": "map"})
    assert container["data-bounds"].startswith("[[60.0,")
