"""Records join the curated works that they are, and the curated side leads."""

from pathlib import Path

import pytest

from explore.dumps.export import Export
from graph import catalogue
from graph import vocabulary as v
from graph.kinds import Kind
from ingest import actions
from ingest.report import Report
from tests.conftest import PREFIXES
from tests.editor.driving import iri, values_of
from tests.ingest.curated.samples import (
    AHO,
    ISBN,
    NIGHT,
    aliases,
    book,
    deletion,
    described,
    detail,
    doubts,
    iris,
    labels,
    leads_to,
    record_ids,
    recorded_work,
)

pytestmark = pytest.mark.usefixtures("without_indexes")

CASES = Path(__file__).parents[2] / "data" / "cases" / "import"
RECORD, TURTLE = CASES / "16a-same-books.mrk", CASES / "16b-same-books.ttl"
WITH_ISBN = f"020 __ $a{ISBN}"


def quads(left_out=()):
    return {str(quad) for quad in Export(catalogue.current(), frozenset(left_out)).quads()}


@pytest.mark.parametrize("imports", [[[RECORD], [TURTLE]], [[TURTLE], [RECORD]], [[RECORD, TURTLE]]])
def test_one_book_in_two_sources_is_one_work_by_one_author(ingest, imports):
    for files in imports:
        ingest(*files)
    assert iris() == ["http://example.org/case/veljekset"]
    assert iris(Kind.AUTHOR) == ["http://example.org/case/kivi"]
    assert record_ids(iris()[0]) == ["n1"]


def test_the_order_of_arrival_does_not_change_the_graph(turtle, marc):
    turtle(NIGHT, "night.ttl")
    marc(described())
    curated_first = quads()
    actions.undo(Report())
    actions.undo(Report())
    marc(described())
    turtle(NIGHT, "night.ttl")
    assert quads() == curated_first


def test_the_curated_title_description_and_subjects_lead(turtle, marc):
    turtle(NIGHT)
    marc(described())
    work = detail("night")
    assert work["label"] == "Pitkä yö"
    assert work["description"] == "Kuratoitu."
    assert labels(work["themes"]) == ["talvi"]
    assert labels(work["keywords"]) == ["pimeys"]
    assert "PITKÄ YÖ" in [title["text"] for title in work["titles"]]
    assert values_of("night", v.UNVERIFIED) == set()


def test_a_subject_that_the_curated_work_has_is_no_keyword(turtle, marc):
    turtle(NIGHT)
    marc(book(1, "650 _7 $aTalvi$2kauno/fin"))
    assert detail("night")["keywords"] == []


def test_records_fill_what_the_curated_work_lacks(turtle, marc):
    turtle(AHO + ':night a k:teos ; skos:prefLabel "Pitkä yö"@fi ; k:tekija :aho .')
    marc(described(), book(2, "240 10 $aPitkä yö.$lEnglish", title="The long night", language="eng"))
    assert detail("night")["description"] == "Tietueesta."
    assert labels(detail("night")["themes"]) == ["pimeys"]
    assert detail("night", language="en")["label"] == "The long night"
    assert values_of("night", v.TYPE) == {v.WORK, v.NOVEL}


def test_the_author_is_the_curated_person_with_all_her_books(turtle, marc):
    turtle(NIGHT)
    marc(book(1), book(2, title="Aamu", author="Aho, A.,$d1950-"))
    assert iris(Kind.AUTHOR) == [iri("aho")]
    assert values_of("aho", v.NAME) == {"Anna Aho"}
    assert len(values_of("aho", v.BORN)) == 1
    assert sorted(labels(detail("aho", "authors")["works"])) == ["Aamu", "Pitkä yö"]


def test_a_curated_person_leads_under_an_id_that_the_record_has_too(turtle, marc):
    id = "http://urn.fi/URN:NBN:fi:au:finaf:000000001"
    turtle(NIGHT.replace(":aho", f"<{id}>"))
    marc(book(1, author=f"Aho, Anna,$0{id}"))
    assert values_of(id, v.NAME) == {"Anna Aho"}


def test_translators_and_series_join_theirs(turtle, marc):
    turtle(
        NIGHT
        + """:first k:kaantaja :berg ; k:sarjassa :nights .
        :berg a foaf:Person ; skos:prefLabel "Bo Berg" . :nights a k:sarja ; skos:prefLabel "Yöt"@fi ."""
    )
    marc(book(1, "700 1_ $aBerg, Bo,$ekääntäjä.", "490 1_ $aYöt ;$v2"))
    assert iris(Kind.AUTHOR) == [iri("aho"), iri("berg")]
    assert iris(Kind.SERIES) == [iri("nights")]


def test_the_same_printing_is_one_edition_and_a_reprint_is_another(turtle, marc):
    turtle(NIGHT)
    marc(book(1, WITH_ISBN, "260 __ $c1990", "300 __ $a203 s."), book(2, WITH_ISBN, "260 __ $c2001"))
    first, reprint = detail("night")["editions"]
    assert (first["iri"], first["title"], first["pages"]) == (iri("first"), "Pitkä yö", 200)
    assert first["record_ids"] == ["1"]
    assert reprint["record_ids"] == ["2"]


@pytest.mark.parametrize(
    "made",
    [
        book(1, author="Aho, A."),
        book(1, title="Pitkä yö :$bromaani"),
        book(1, "240 10 $aPitkä yö", title="Den långa natten", language="swe"),
        book(1, WITH_ISBN, author="Nimimerkki"),
        book(1, WITH_ISBN, title="Pitkät yöt"),
        book(1, kind="i", form=" "),
    ],
    ids=["initial", "genre", "translation", "ISBN and title", "ISBN and like title", "audiobook"],
)
def test_what_joins(turtle, marc, made):
    turtle(NIGHT)
    marc(made)
    assert iris() == [iri("night")]


@pytest.mark.parametrize(
    ("made", "is_pair"),
    [
        (book(1, author="Berg, Bo"), False),
        (book(1, title="Pitkä yö 2"), False),
        (book(1, WITH_ISBN, kind="g"), False),
        (book(1, title="Pitkä yö :$bopettajan opas"), False),
        (book(1, title="Pitkä yö /$cretold by Bo Berg"), False),
        (book(1, author="Aho, Anna,$d1870-1920"), True),
        (book(1, form="d"), True),
        (book(1, "655 _7 $asarjakuvat"), True),
        (book(1, "655 _7 $akuvakirjat"), True),
        (book(1, WITH_ISBN, title="Aivan muu kirja"), True),
    ],
    ids=["author", "sequel", "film", "guide", "retelling", "namesake", "play", "comic", "pictures", "ISBN"],
)
def test_what_stays_apart(turtle, marc, made, is_pair):
    turtle(NIGHT)
    report = marc(made)
    assert len(iris()) == 2
    assert len(report.pairs) == is_pair


def test_a_collection_does_not_join_its_title_story(turtle, marc):
    turtle(AHO + f':story a <{v.SHORT_STORY}> ; skos:prefLabel "Pitkä yö"@fi ; k:tekija :aho .')
    marc(book(1, "505 00 $tPitkä yö --$tAamu --$tIlta", form="j"))
    assert record_ids("story") == []
    assert labels(detail("story")["contained_in"]) == ["PITKÄ YÖ"]


def test_a_volume_of_a_cycle_does_not_join_the_book_that_it_is_named_after(turtle, marc):
    turtle(AHO + ':second a k:romaani ; skos:prefLabel "Pitkä yö: Paluu"@fi ; k:tekija :aho .')
    marc(book(1))
    assert len(iris()) == 2


def test_a_near_title_is_a_pair(turtle, marc):
    turtle(NIGHT.replace("Pitkä yö", "The Boy in the Striped Pajamas"))
    report = marc(book(1, title="Boy in the striped pyjamas"))
    assert [pair.reason for pair in report.pairs] == ["the titles are nearly the same"]


@pytest.mark.parametrize(("others", "is_joined"), [(1, True), (9, False)], ids=["omnibus", "anthology"])
def test_a_novel_is_found_in_an_omnibus_but_not_among_many_pieces(turtle, marc, others, is_joined):
    turtle(NIGHT)
    titles = ["Pitkä yö", *(f"Tarina {letter}" for letter in "ABCDEFGHI"[:others])]
    marc(book(1, *(f"700 12 $aAho, Anna,$d1950-$t{title}" for title in titles), title="Kootut"))
    assert bool(detail("night")["contained_in"]) == is_joined


def test_a_novel_that_arrives_takes_the_place_of_its_stage_version(turtle, marc):
    turtle(NIGHT.replace("k:romaani", "k:teos"))
    marc(book(1, form="d"))
    marc(book(2))
    assert record_ids("night") == ["2"]


def test_two_curated_works_are_never_made_one_through_a_record(turtle, marc):
    turtle(NIGHT)
    marc(book(1))
    report = turtle(':twin a k:romaani ; skos:prefLabel "Pitkä yö"@fi ; k:tekija :aho .')
    assert len(iris()) == 3
    assert [pair.reason for pair in report.pairs] == ["several curated works fit"] * 2
    marc(book(1, WITH_ISBN))
    assert record_ids("night") == ["1"]
    assert doubts() == []


def test_several_works_of_records_join_one_curated_work(turtle, marc):
    turtle(NIGHT + ':night skos:prefLabel "Natten"@sv .')
    marc(book(1), book(2, title="Natten", language="swe"))
    assert record_ids("night") == ["1", "2"]


def test_curated_namesakes_are_not_chained_by_a_name_without_dates(turtle, marc):
    turtle(
        NIGHT
        + """:elder a foaf:Person ; skos:prefLabel "Aho, Anna" .
        :morning a k:romaani ; skos:prefLabel "Aamu"@fi ; k:tekija :elder ."""
    )
    marc(book(1, author="Aho, Anna"), book(2, title="Aamu", author="Aho, Anna"))
    assert iris() == [iri("morning"), iri("night")]
    assert [author["iri"] for author in detail("morning")["authors"]] == [iri("elder")]
    assert aliases(iri("aho")) == []


def test_namesakes_in_records_are_not_chained_by_a_curated_name_without_dates(turtle, marc):
    turtle(
        """:aho a foaf:Person ; skos:prefLabel "Aho, Anna" .
        :night a k:romaani ; skos:prefLabel "Pitkä yö"@fi ; k:tekija :aho .
        :morning a k:romaani ; skos:prefLabel "Aamu"@fi ; k:tekija :aho ."""
    )
    marc(book(1), book(2, title="Aamu", author="Aho, Anna,$d1870-1920"))
    assert aliases(iri("aho")) == []


@pytest.mark.parametrize(
    "change", [("Pitkä yö", "Muu kirja"), ("Anna Aho", "Bo Berg")], ids=["title", "author"]
)
def test_a_change_in_the_rdf_parts_the_works(turtle, marc, change):
    marc(described())
    work = recorded_work()
    turtle(NIGHT, "night.ttl")
    assert leads_to(work) == iri("night")
    turtle(NIGHT.replace(*change), "night.ttl")
    assert (detail(work)["label"], detail(work)["description"]) == ("PITKÄ YÖ", "Tietueesta.")
    assert labels(detail(work)["authors"]) == ["Aho, Anna"]
    assert len(iris(Kind.AUTHOR)) == 2


@pytest.mark.parametrize("curated_first", [True, False])
def test_undoing_the_second_import_leaves_the_graph_as_the_first_made_it(turtle, marc, curated_first):
    first, second = [lambda: marc(described()), lambda: turtle(NIGHT)][:: -1 if curated_first else 1]
    first()
    before = quads()
    second()
    actions.undo(Report())
    assert quads() == before


def test_the_addresses_of_withdrawn_records_still_lead_to_the_curated_things(turtle, marc):
    marc(book(1))
    work, (author,) = recorded_work(), iris(Kind.AUTHOR)
    turtle(NIGHT)
    marc(deletion(1))
    actions.reconvert(Report())
    assert leads_to(work) == iri("night")
    assert leads_to(author) == iri("aho")


def test_a_corrected_heading_keeps_its_address(turtle, marc):
    marc(book(1, author="Aho, A."))
    (author,) = iris(Kind.AUTHOR)
    turtle(NIGHT)
    marc(book(1))
    assert leads_to(author) == iri("aho")
    assert values_of("aho", v.NAME, v.OTHER_NAME) == {"Anna Aho", "Aho, Anna"}


def test_converting_again_changes_nothing(turtle, marc):
    turtle(NIGHT)
    marc(described(), book(2, WITH_ISBN))
    report = Report()
    actions.reconvert(report)
    assert (report.added, report.removed) == (0, 0)


def test_a_dry_run_tells_of_a_doubtful_pair(turtle, ingest, tmp_path):
    turtle(NIGHT)
    (tmp_path / "play.mrc").write_bytes(book(1, form="d").as_marc())
    assert len(ingest(tmp_path / "play.mrc", dry_run=True).pairs) == 1
    assert doubts() == []


def test_a_dump_without_the_curated_source_has_the_records_alone(ingest, marc, tmp_path):
    marc(described(), book(2, WITH_ISBN))
    alone = quads()
    (tmp_path / "night.ttl").write_text(PREFIXES + NIGHT, encoding="utf-8")
    ingest(tmp_path / "night.ttl", source="closed")
    assert quads(["closed"]) == alone


def test_a_dump_without_another_source_keeps_the_joins(turtle, marc):
    turtle(NIGHT)
    marc(described(), book(2, WITH_ISBN))
    joined = quads()
    turtle(':other a k:romaani ; skos:prefLabel "Muu"@fi .', "closed.ttl")
    assert quads(["closed"]) == joined
