"""The figures against SPARQL on the file itself, and each link against the search that it leads to."""

import csv
import io
import math
import random
import statistics
from collections import defaultdict
from dataclasses import replace
from urllib.parse import urlsplit

import numpy as np
import pyoxigraph
import pytest
from django.http import QueryDict
from django.test import RequestFactory, override_settings

from explore.index import load_facts
from explore.maps import places
from explore.search_filters import requested_subset
from explore.statistics.pages import PAGES
from graph import catalogue
from graph import vocabulary as v
from graph.kinds import Kind
from graph.snapshots import writer
from ingest.importer import import_files
from ingest.report import Report
from search.answer import Answer, Match
from search.selection import Selection
from tests.conftest import EXAMPLE, PREFIXES, folder_settings
from tests.web.pages import get_page, id_of


def invented_catalogue():
    """Return Turtle in which cities rise, farms fall, war wins prizes, and any value may be missing."""
    rng = random.Random(8)
    lines = [":trams skos:broader :cities . :town skos:broader :land . :a0 k:sameAs :a1 ."]
    lines += [
        f':{name} skos:prefLabel "{name}" .' for name in ("cities", "trams", "war", "love", "crime", "town")
    ]
    lines += [':farms skos:prefLabel "=farms<b>" .']
    lines += [f":a{n} foaf:gender k:{rng.choice(['male', 'female'])} ." for n in range(1, 25)]

    def maybe(share, text):
        return text if rng.random() < share else ""

    for n in range(400):
        year = rng.randrange(1958, 1993)
        late = (year - 1958) / 35
        is_war = rng.random() < 0.2
        language = rng.choice(["fin", "swe", "eng"])
        lines += [
            f":w{n} a k:romaani ; k:tekija :a{rng.randrange(30)} ; k:manifests_in :o{n} . :o{n} k:kieli lang:{language} .",
            maybe(0.1, f":w{n} k:tekija :a{rng.randrange(30)} ."),
            maybe(0.9, f":w{n} k:alkukieli lang:{language} ."),
            maybe(0.9, f":o{n} k:ilmestymisvuosi {year} ."),
            maybe(0.8, f":o{n} k:sivuLkm {rng.randrange(80, 600)} ."),
            maybe(late * 0.7, f":w{n} k:teema :{rng.choice(['cities', 'trams'])} ; k:genre :crime ."),
            maybe(0.8 - late * 0.8, f":w{n} k:teema :farms ."),
            maybe(0.4, f":w{n} k:teema :love ; k:worldPlace :{rng.choice(['town', 'land'])} ."),
            maybe(0.5, f":w{n} k:genre :humour ."),
            maybe(is_war, f":w{n} k:teema :war ."),
            maybe(0.6 if is_war else 0.05, f":w{n} k:onPalkinto :prize ."),
        ]
        for t in range(rng.choice([0, 0, 1, 2])):
            node = f":t{n}_{t}"
            lines += [
                f":w{n} k:manifests_in {node} . {node} k:kieli lang:deu .",
                maybe(0.5, f"{node} k:kaantaja :translator ."),
                maybe(0.9, f"{node} k:ilmestymisvuosi {year + rng.randrange(25)} ."),
                maybe(0.8, f"{node} k:sivuLkm {rng.randrange(80, 600)} ."),
            ]
    return PREFIXES + "\n".join(lines)


@pytest.fixture(scope="module")
def folder(django_db_setup, django_db_blocker, tmp_path_factory):
    data_folder = tmp_path_factory.mktemp("invented")
    (data_folder / "books.ttl").write_text(invented_catalogue(), encoding="utf-8")
    with override_settings(**folder_settings(data_folder)), django_db_blocker.unblock():
        import_files([data_folder / "books.ttl"], Report())
    return data_folder


@pytest.fixture
def select(db, folder, settings):
    """Point the portal at the invented catalogue, and return a function that runs SPARQL on its file.

    The queries go to a store of their own, which the portal has never touched.
    """
    settings.DATA_DIR = folder
    store = pyoxigraph.Store()
    store.load(path=folder / "books.ttl")
    prefixes = {**v.PREFIXES, "": EXAMPLE}
    return lambda query: [[each.value for each in row] for row in store.query(query, prefixes=prefixes)]


def subset_for(query="", kind=Kind.WORK):
    return requested_subset(RequestFactory().get("/?" + query), kind)


def figures_of(name, query=""):
    return PAGES[name].make_figures(subset_for(query))


def cells_by_decade(figure, label):
    place = [each.label.text for each in figure.columns].index(label)
    return {row.label.text[:4]: row.cells[place] for row in figure.rows if row.cells[place].works}


TRANSLATED = "(EXISTS { ?e k:kaantaja ?t } || EXISTS { ?w k:alkukieli ?l . ?e k:kieli ?m FILTER (?l != ?m) })"


def first_decade_pattern(condition=f"!{TRANSLATED}", size=10):
    """Return a pattern that binds ?d to the decade of the first edition of ?w that meets the condition."""
    return f"""{{ SELECT ?w (xsd:integer(FLOOR(MIN(?y) / {size})) * {size} AS ?d) {{
        ?w k:manifests_in ?e . ?e k:ilmestymisvuosi ?y FILTER ({condition}) }} GROUP BY ?w }}"""


def count_by_decade(select, pattern, what="?w"):
    return {
        d: int(n) for d, n in select(f"SELECT ?d (COUNT(DISTINCT {what}) AS ?n) {{ {pattern} }} GROUP BY ?d")
    }


def test_lengths(select):
    (figure,) = figures_of("length")
    for label, dated, edition_filter in (
        ("Originals", "!" + TRANSLATED, "!" + TRANSLATED),
        ("Translations", TRANSLATED, TRANSLATED),
    ):
        pages = defaultdict(lambda: defaultdict(list))
        for d, w, n in select(
            f"SELECT ?d ?w ?n {{ {first_decade_pattern(dated)} ?w k:manifests_in ?e . ?e k:sivuLkm ?n FILTER ({edition_filter}) }}"
        ):
            pages[d][w].append(int(n))
        expected = {
            d: (len(w), statistics.median(map(statistics.median_high, w.values()))) for d, w in pages.items()
        }
        assert {
            d: (cell.works, cell.measure) for d, cell in cells_by_decade(figure, label).items()
        } == expected
    assert sum(each.works for each in figure.basis[:4]) == 400
    assert sum(each.works for each in figure.basis[4:]) == 400


def test_trends(select):
    rising, falling = figures_of("themes")
    rising_genres, _falling_genres = figures_of("genres")
    assert rising.columns[0].label.text == "cities"
    assert falling.columns[0].label.text == "=farms<b>"
    assert rising_genres.columns[0].label.text == "crime"
    cities = count_by_decade(select, first_decade_pattern() + "?w k:teema/skos:broader* :cities")
    themed = count_by_decade(select, first_decade_pattern() + "?w k:teema ?t")
    found = {d: (cell.works, cell.measure) for d, cell in cells_by_decade(rising, "cities").items()}
    assert found == {d: (n, 100 * n / themed[d]) for d, n in cities.items()}


def test_lift_and_no_claims_from_a_handful(select):
    def works(pattern):
        return len(select(f"SELECT DISTINCT ?w {{ {pattern} }}"))

    war = works("?w k:teema :war")
    war_won = works("?w k:teema :war ; k:onPalkinto ?a")
    themed = works("?w k:teema ?t")
    won = works("?w k:teema ?t ; k:onPalkinto ?a")
    (first,) = figures_of("awards")[0].rows
    lift, winners, total, evidence = first.cells
    assert first.label.text == "war"
    assert winners.works == war_won
    assert total.works == war
    assert evidence.words.text == "clear"
    assert lift.measure == pytest.approx(war_won / war / (won / themed))
    assert figures_of("awards", "year_from=1960&year_to=1960")[0].rows == []


def test_years(select):
    grid = figures_of("years")[0].grid
    sizes = {
        d: n
        for d, n in count_by_decade(select, first_decade_pattern(size=1) + "?w k:teema ?t").items()
        if n >= 3
    }
    assert list(map(str, grid.years)) == sorted(sizes)
    profiles = defaultdict(list)
    for theme in ("cities", "trams", "farms", "love", "war"):
        found = count_by_decade(select, first_decade_pattern(size=1) + f"?w k:teema :{theme}")
        usual = sum(found.get(year, 0) for year in sizes) / sum(sizes.values())
        for year, size in sizes.items():
            profiles[int(year)].append((found.get(year, 0) / size - usual) / math.sqrt(usual))
    vectors = [profiles[year] for year in grid.years]
    expected = [[np.dot(a, b) / math.hypot(*a) / math.hypot(*b) for b in vectors] for a in vectors]
    assert np.allclose(grid.values, expected)


def test_translations_and_genders(select):
    swedish = cells_by_decade(figures_of("translations")[0], "Swedish")
    assert {d: cell.works for d, cell in swedish.items()} == count_by_decade(
        select, first_decade_pattern(TRANSLATED) + "?w k:alkukieli lang:swe"
    )
    for gender in ("female", "male"):
        pattern = first_decade_pattern() + f"?w k:tekija/k:sameAs? ?a . ?a foaf:gender k:{gender}"
        works, authors = count_by_decade(select, pattern), count_by_decade(select, pattern, "?a")
        found = cells_by_decade(figures_of("gender")[0], gender)
        assert {d: (cell.works, cell.measure) for d, cell in found.items()} == {
            d: (works[d], authors[d]) for d in works
        }


def check_links(query):
    """Check that each number in the statistics and on the map is what its link finds; return how many."""
    chosen = subset_for(query)
    numbers = {(chosen.count, chosen.url())}
    for page in PAGES.values():
        for figure in page.make_figures(chosen):
            parts = [*figure.basis, *(cell for row in figure.rows for cell in row.cells)]
            numbers |= {(each.works, each.url) for each in parts if each.url}
    found = places.places_of_subset(chosen, places.MAPS["stories"].facet)
    numbers |= set(
        zip(
            found.counts.tolist(), map(found.url, chosen.localized.refs_by_number(found.numbers)), strict=True
        )
    )
    for number, url in numbers:
        selection = replace(Selection.from_query(QueryDict(urlsplit(url).query)), prefers_books=True)
        assert Answer(chosen.answer.searcher, selection, Match.BEST).count(selection) == number, url
        assert subset_for(urlsplit(url).query).count == number, url
    return len(numbers)


@pytest.mark.parametrize(
    "query",
    [
        "",
        "q=cities -war&year_from=1963&year_to=1987",
        f"author_gender={id_of(v.FEMALE)}&theme=-{id_of('love')}&length=201-300&length=301-500",
        f"original_language={id_of(v.LEXVO + 'swe')}&original_language={id_of(v.LEXVO + 'fin')}&place={id_of('land')}",
        "has=-translation&has=award",
        "theme=nothing&length=7&has=translated-99999999",
    ],
)
def test_each_number_is_what_its_link_finds(select, query):
    assert check_links(query) > 10


@pytest.mark.parametrize("name", ["demo", "dialect", "helmet"])
def test_each_number_is_what_its_link_finds_in_other_catalogues(request, client, name):
    request.getfixturevalue(name)
    assert check_links("") > 10
    for page in PAGES:
        assert get_page(client, f"/fi/statistics/{page}/").find("ul", **{"class": "basis"})


def test_a_page_has_a_chart_a_table_and_a_safe_spreadsheet(select, client):
    page = get_page(client, "/en/statistics/themes/?year_from=1960&has=translation")
    assert len(page.find("svg", role="img")) == 2
    assert len(page.find("table")) == 2
    assert page.has_in_order(
        "Has: a translation", "Falling themes", "=farms<b>", "works counted", "with no theme"
    )
    response = client.get(page.links["Download as CSV: Falling themes"])
    heads, first, *_ = csv.reader(io.StringIO(response.content.decode("utf-8-sig")))
    assert heads[:3] == ["Decade", "'=farms<b> (%)", "'=farms<b> (works)"]
    assert first[0] == "1960–1969"
    assert client.get("/en/statistics/none/").status_code == 404
    assert client.get("/en/statistics/?csv=none").status_code == 404


def test_a_catalogue_with_no_works(turtle, client):
    turtle(':a a skos:Concept ; skos:prefLabel "a" .')
    for page in PAGES:
        assert "too little" in get_page(client, f"/en/statistics/{page}/?q=a").text
    assert "None of these" in get_page(client, "/en/maps/born/").text


def test_the_index_follows_changes_as_a_rebuild_would(turtle):
    def by_id():
        return {row["id"]: row.tobytes() for row in load_facts(catalogue.current()) if row["id"]}

    turtle(
        ':w a k:romaani ; k:manifests_in :e ; k:teema :x . :e k:sivuLkm 100 ; k:ilmestymisvuosi :y . :y skos:prefLabel "1950" .',
        "a.ttl",
    )
    for change in (
        ":e k:sivuLkm 300 ; k:kaantaja :t ; k:ilmestymisvuosi :y .",
        ':y skos:prefLabel "1971" .',
        ":x geo:lat 60 ; geo:long 25 .",
    ):
        before = by_id()
        turtle(change, "a.ttl")
        assert by_id() != before
    followed = by_id()
    assert subset_for("has=translated-1970&length=201-300").count == 1
    check_links("")
    writer.rebuild()
    assert by_id() == followed


@pytest.mark.parametrize(
    ("statements", "count"),
    [
        (":a k:timeOfDeath 1989 .", 1),
        (":a k:timeOfDeath 1870 .", 0),
        (":a k:timeOfDeath 1870 . :w k:tekija :living .", 1),
        (":e k:kaantaja :translator .", 0),
        (f":a k:timeOfDeath 1870 . :e k:kaantaja :translator . :w <{v.ORIGINAL_YEAR}> 1838 .", 1),
    ],
)
def test_a_reprint_or_a_translation_is_not_a_new_work(turtle, statements, count):
    turtle(":w a k:romaani ; k:tekija :a ; k:teema :t ; k:manifests_in :e . :e k:ilmestymisvuosi 1990 .")
    turtle(statements, "more.ttl")
    assert figures_of("themes")[0].basis[0].works == count
    check_links("")


def test_a_film_is_not_counted(turtle):
    turtle(f":book a k:romaani ; k:teema :t . :film a k:teos ; k:teema :t ; <{v.MEDIUM}> :video .")
    assert subset_for().count == 1
    check_links("")


def test_the_commonest_values_are_counted(select):
    genres = figures_of("commonest")[0]
    expected = select("SELECT (COUNT(?w) AS ?n) { ?w k:genre ?g } GROUP BY ?g ORDER BY DESC(?n)")
    assert [bar.value for bar in genres.bars] == [int(n) for (n,) in expected]


def test_tabs_and_charts_with_no_data_are_left_out(turtle, client):
    turtle(":one a k:romaani ; k:genre :crime . :two a k:romaani ; k:genre :humour .")
    page = get_page(client, "/en/statistics/")
    assert "Commonest genres" in page.text
    assert "Commonest themes" not in page.text
    assert "/en/statistics/gender/" not in page.links.values()
