"""The queues of duplicates, unchecked imports, thinly described works and proposed links."""

import re

from editor.queues import duplicates
from graph import catalogue
from graph import vocabulary as v
from ingest.linking import proposals
from ingest.linking.discovery import discover
from ingest.linking.proposals import State
from tests.conftest import EXAMPLE, PREFIXES
from tests.editor.driving import BOOKS, id_of, post_action, values_of


def duplicate_names(find_pairs):
    current = catalogue.current()
    return [
        {entry.iri.removeprefix(EXAMPLE) for entry in current.directory.entries([pair.one, pair.other])}
        for pair in find_pairs(current)
    ]


def test_duplicates_stand_side_by_side_until_they_are_decided(books, anna):
    namesake = (
        ':junior a foaf:Person ; skos:prefLabel "Mika Waltari" ; k:timeOfBirth [ skos:prefLabel "1970" ] .'
    )
    books(BOOKS + namesake)
    assert duplicate_names(duplicates.find_works) == [{"mikael", "copy"}]
    assert duplicate_names(duplicates.find_people) == [{"waltari", "valtari"}]
    page = anna.get("/en/editor/duplicates/").content
    assert b"Luxor" in page
    assert b"1960s" in page
    assert b"Mika Waltari" in anna.get("/en/editor/duplicates/?kind=author").content
    post_action(anna, f"merge/{id_of('mikael')}/{id_of('copy')}", verdict="apart")
    books(BOOKS + ":more a k:romaani .")
    assert duplicate_names(duplicates.find_works) == []
    post_action(anna, "changes/1/revert")
    assert len(duplicate_names(duplicates.find_works)) == 1
    assert "same kind" in post_action(anna, f"merge/{id_of('mikael')}/{id_of('war')}", verdict="one")


def test_a_checked_import_leaves_the_queue(books, anna):
    marked = BOOKS + ":mikael t:unverified k:true . :other t:unverified k:true ."
    books(marked)
    assert "at least one" in post_action(anna, "unverified/verify")
    post_action(anna, "unverified/verify", id=id_of("mikael"))
    books(marked + ":more a k:romaani .")
    page = anna.get("/en/editor/unverified/?page=9").content.decode()
    assert re.findall(r'name="id"\s+value="(\w+)"', page) == [id_of("other")]


def test_a_thin_work_is_offered_the_subjects_of_similar_ones(books, anna):
    page = anna.get("/en/editor/thin/").content.decode()
    assert f"thin/{id_of('sinuhe')}" not in page
    offered = page.partition(f"thin/{id_of('mikael')}")[2].partition("</form>")[0]
    assert re.search(rf'name="themes"\s+value="{id_of("love")}"', offered)
    assert id_of("war") not in offered
    post_action(anna, f"thin/{id_of('mikael')}", themes=id_of("love"))
    assert values_of("mikael", v.THEME) == {"war", "love"}
    assert f"thin/{id_of('mikael')}" not in anna.get("/en/editor/thin/").content.decode()


def test_a_link_is_accepted_and_reverted_like_any_change(books, anna, tmp_path):
    path = tmp_path / "gazetteer.ttl"
    path.write_text(
        PREFIXES
        + """<http://places.example/1> a k:Place ; skos:prefLabel "Luxor" ; geo:lat "25.7" ; geo:long "32.6" ; skos:broader <http://places.example/2> .
        <http://places.example/2> a k:Place ; skos:prefLabel "Egypt" ."""
    )
    discover(path)
    (link,) = proposals.page(thing=EXAMPLE + "luxor").proposals
    assert b"25.700, 32.600" in anna.get("/en/editor/links/").content
    decision = {"id": link.id, "before": "pending", "after": "accepted"}
    post_action(anna, "links/decide", **decision)
    assert list(map(float, values_of("luxor", v.LATITUDE))) == [25.7]
    assert "meanwhile" in post_action(anna, "links/decide", **decision)
    assert b"Accepted link" in anna.get("/en/editor/changes/").content
    post_action(anna, "changes/1/revert")
    assert values_of("luxor", v.LATITUDE) == set()
    assert proposals.find(link.id).state == State.PENDING
