"""What a work gets when its records disagree."""

from dataclasses import replace

import pytest

from graph import vocabulary as v
from graph.rdf.terms import Text, as_stored, to_line
from graph.text.labels import choose_label
from ingest.grouping.work_statements import describe
from ingest.grouping.works import group
from tests.ingest.grouping.test_cases import case_file
from tests.ingest.marc.records import book

AUTHOR = "100 1_ $aHalla, Sirkka,$d1900-"
JUVENILE = "655 _7 $alastenkirjallisuus"


def edition(title="Yö", year=2000, *lines, **options):
    return book(AUTHOR, f"245 10 $a{title}", f"260 __ $c{year}", *lines, **options)


def chosen(predicate, *editions):
    """The values that the one work of these editions gets."""
    owned = {each.edition: "".join(map(to_line, each.owned)) for each in editions}
    ((work, members),) = group(mention for each in editions for mention in each.mentions).works.items()
    start = f"<{work}> <{predicate}> "
    lines = describe(work, members, [owned[member.id] for member in members])
    return sorted(as_stored(line[len(start) : -3]) for line in lines if line.startswith(start))


def title_for(language, *editions):
    return choose_label("", chosen(v.NAME, *editions), (), language).text


def retitled(old):
    """Three old editions under one title, and two new ones under another."""
    return [
        *(edition(old, year, language="eng") for year in (1940, 1950, 1960)),
        *(edition("No one left", year, f"240 10 $a{old}", language="eng") for year in (2000, 2010)),
    ]


@pytest.mark.parametrize("language", ["fi", "sv", "en"])
def test_a_withdrawn_original_title_gives_way_for_every_reader(language):
    assert title_for(language, *retitled("Ten guests")) == "No one left"


def test_an_old_title_stays_as_another_name():
    assert chosen(v.OTHER_NAME, *retitled("Ten guests"))[-1] == Text("Ten guests", "en")


def test_one_new_edition_does_not_rename_a_book_that_is_in_print():
    editions = [edition("Yö", year) for year in (2000, 2010)]
    assert title_for("fi", *editions, edition("Pimeä", 2020, "240 10 $aYö")) == "Yö"


def test_a_slur_gives_way_even_to_another_language():
    translation = edition("Neekerin yö", 1950, "240 10 $aTen guests", "041 1_ $afin$heng")
    assert title_for("fi", translation, *retitled("Ten guests")) == "No one left"


def test_a_book_with_no_other_title_keeps_its_own():
    assert title_for("fi", edition("Neekerin yö", 1950), edition("Neekerin yö", 1960)) == "Neekerin yö"


def test_a_title_in_capitals_does_not_win():
    editions = edition("SUON LAITA", 2010), edition("SUON LAITA", 2020), edition("Suon laita", 1950)
    assert title_for("fi", *editions) == "Suon laita"


def test_the_original_language_is_that_of_the_title_which_translations_name():
    translation = edition("Natt", 2001, "240 10 $aYö$lRuotsi", language="swe")
    original = edition("Yö", 2000)
    unstated = replace(original, owned=tuple(s for s in original.owned if s[1] != v.ORIGINAL_LANGUAGE))
    assert chosen(v.ORIGINAL_LANGUAGE, translation, unstated) == [v.LEXVO + "fin"]


@pytest.mark.parametrize(("juvenile", "others", "audiences"), [(1, 1, [v.CHILDREN]), (1, 3, []), (2, 9, [])])
def test_a_few_editions_for_children_make_no_childrens_book(juvenile, others, audiences):
    editions = [edition("Yö", 1950 + n, *[JUVENILE][: n < juvenile]) for n in range(juvenile + others)]
    assert chosen(v.AUDIENCE, *editions) == audiences


def test_the_form_is_what_most_records_say():
    editions = [edition("Yö", 1950 + n, form=form) for n, form in enumerate("jffe1")]
    assert chosen(v.TYPE, *editions) == [v.NOVEL]


@pytest.mark.parametrize(("other_edition", "years"), [(1980, ["1939"]), (1930, []), (1830, ["1939"])])
def test_the_original_year_is_the_earliest_that_nothing_contradicts(other_edition, years):
    stated = [edition("Yö", 2000, f"500 __ $aOriginally published {year}.") for year in (1939, 1963)]
    found = chosen(v.ORIGINAL_YEAR, *stated, edition("Yö", other_edition))
    assert found == [v.YEARS + year for year in years]


def test_the_description_of_the_story_beats_that_of_a_version():
    story = 'A "fox" walks through the night to find his way home.'
    version = "A full-cast radio dramatization of the famous story about a fox, with a new introduction."
    editions = [
        edition("Night", year, f"520 __ $a{text}", language="eng")
        for year, text in ((1990, story), (2000, version), (2010, version))
    ]
    assert chosen(v.DESCRIPTION, *editions) == [Text(story, "en")]


def labels(client, path):
    return sorted(thing["label"] for thing in client.get(f"/api/v1/{path}").json()["results"])


def test_a_name_in_capitals_does_not_win(ingest, without_indexes, client):
    ingest(case_file(7))
    assert labels(client, "authors/") == ["Kallio, Aune"]


def test_a_default_in_008_makes_no_non_fiction(ingest, without_indexes, client):
    ingest(case_file(8))
    listed = client.get("/api/v1/works/?lang=en").json()["results"]
    works = [client.get(f"/api/v1/works/{work['id']}/?lang=en").json() for work in listed]
    assert {work["label"]: work["forms"][0]["label"] for work in works} == {
        "The borrowed hat": "play",
        "Harbour lights": "poetry collection",
        "Vinterhavn": "novel",
        "Lille rev sover": "picture book",
    }


def test_childrens_books_are_found_by_their_audience(ingest, client):
    ingest(case_file(9))
    assert labels(client, "search/?q=lapset&kind=work&lang=fi") == ["Siilin retki", "The otter post"]


def test_the_original_title_comes_before_a_third_language(ingest, without_indexes, client):
    ingest(case_file(25))
    found = [labels(client, f"works/?lang={language}") for language in ("fi", "sv", "en")]
    assert found == [["Isbjørnen danser"]] * 3


def subjects(predicate, *editions):
    """The names of the subjects that the one work of these editions gets."""
    names = {s: o.text for each in editions for s, p, o in each.shared if p == v.NAME}
    return sorted(names[iri] for iri in chosen(predicate, *editions))


def reprints(count, *lines, **options):
    return [edition("Yö", 1950 + number, *lines, form="f", **options) for number in range(count)]


@pytest.mark.parametrize(
    ("others", "language", "themes"),
    [(12, "fin", ["Boys"]), (3, "fin", ["Boys", "Owls"]), (12, "swe", ["Boys", "Owls"])],
)
def test_a_heading_is_outvoted_only_by_many_editions_in_its_language(others, language, themes):
    stray = edition("Yö", 2000, "650 _0 $aOwls", language=language)
    assert subjects(v.THEME, *reprints(others, "650 _0 $aBoys"), stray) == themes


def test_a_stray_keyword_becomes_another_heading():
    editions = [*reprints(3, "650 _0 $aBoys"), edition("Yö", 2000, "653 __ $aOwls")]
    assert subjects(v.KEYWORD, *editions) == []
    assert subjects(v.OTHER_HEADING, *editions) == ["Owls"]


def test_a_critical_editions_headings_are_not_the_works():
    critical = edition("Yö", 2000, "600 10 $aHalla, Sirkka.$tYö", "650 _0 $aOwls")
    assert subjects(v.THEME, *reprints(2, "650 _0 $aBoys"), critical) == ["Boys"]


@pytest.mark.parametrize("heading", ["600 10 $aHalla, Sirkka", "653 __ $aSirkka Halla"])
@pytest.mark.parametrize(("form", "keywords"), [("f", []), ("0", ["Halla, Sirkka"])])
def test_the_author_is_a_subject_only_of_a_factual_book(heading, form, keywords):
    assert subjects(v.KEYWORD, edition("Yö", 2000, heading, form=form)) == keywords


@pytest.mark.parametrize(("form", "predicate"), [("f", v.THEME), ("0", v.GENRE)])
def test_a_genre_is_not_also_a_theme(form, predicate):
    lines = "650 _0 $aSea stories, English$xHistory and criticism", "655 _7 $aSea stories"
    assert subjects(predicate, edition("Yö", 2000, *lines, form=form)) == []


@pytest.mark.parametrize(("form", "themes"), [("f", []), ("0", ["englannin kieli"])])
def test_a_story_is_not_about_its_language(form, themes):
    assert subjects(v.THEME, edition("Yö", 2000, "650 _7 $aenglannin kieli$2ysa", form=form)) == themes


@pytest.mark.parametrize(("agreeing", "year"), [(5, 1940), (4, 1933)])
def test_an_early_year_is_a_slip_if_many_records_give_another(agreeing, year):
    slip = edition("Yö", 2000, "500 __ $aOriginally published 1933.")
    editions = reprints(agreeing, "500 __ $aOriginally published 1940.")
    assert chosen(v.ORIGINAL_YEAR, slip, *editions) == [f"{v.YEARS}{year}"]
