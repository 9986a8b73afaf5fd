"""Which works are the best matches, and in what order."""

import pytest
from django.core.management import call_command

from graph import catalogue
from search.best_matches import among, ranking, restriction
from search.expressions import AllOf, Between, Phrase, Terms
from search.meaning import encoding, model_folder
from tests.search.meaning.test_real_models import ENGLISH, MULTILINGUAL, download
from tests.search.meaning.tiny_model import write_model


def work(name, description, more="", language="en"):
    return (
        f':{name} a k:teos ; skos:prefLabel "Book" ; dce:description "{description}"@{language} ; {more} .\n'
    )


def published(year):
    return f'k:manifests_in [ k:ilmestymisvuosi "{year}" ]'


OTHERS = "".join(work(f"other{number}", "A girl walks in the garden.") for number in range(30))
VOCABULARY = """
:dragons a skos:Concept ; skos:prefLabel "lohikäärmeet"@fi, "drakar (sagoväsen)"@sv, "dragons"@en .
:wars a skos:Concept ; skos:prefLabel "sodat"@fi, "wars"@en .
"""


def test_all_that_a_work_reaches_is_found(turtle, found):
    turtle(
        OTHERS
        + """
        :titled a k:teos ; skos:prefLabel "The Lighthouses"@en .
        :themed a k:teos ; k:teema :puffins . :puffins skos:prefLabel "puffins"@en ; skos:broader :birds .
        :birds skos:prefLabel "seabirds"@en .
        :written a k:teos ; k:tekija :tove . :tove skos:prefLabel "Jansson, Tove" .
        :finnish a k:teos ; dce:description "Perhe pakenee sodasta sarjamurhaajan kanssa."@fi .
        """
        + work("magical", "A magical boat.")
    )
    expected = {
        "lighthouse keeper": ["titled"],
        "a puffin flies": ["themed"],
        "a seabird flies": ["themed"],
        "by jansson": ["written"],
        "kirja jossa on sota": ["finnish"],
        "murhaaja": ["finnish"],
        "sotaperhe": ["finnish"],
        "magic": ["magical"],
        "a lifeboat": ["magical"],
    }
    assert {text: found(text) for text in expected} == expected


def test_a_vocabulary_carries_words_across_languages_though_no_work_uses_it(turtle, found, matches):
    turtle(OTHERS + work("english", "Two dragons fight.") + work("finnish", "Sodan jälkeen.", language="fi"))
    assert found("lohikäärme") == []
    turtle(VOCABULARY)
    expected = {"lohikäärmeestä": ["english"], "en bok om en drake": ["english"], "a war": ["finnish"]}
    assert {text: found(text) for text in expected} == expected
    assert matches("lohikäärme").weight("dragons") > 0
    assert matches("lohikäärme").weight("fight") == 0


def test_nonsense_finds_nothing(turtle, found):
    turtle(OTHERS + work("dragon", "A weird dragon."))
    texts = [
        "",
        "?!",
        "xqzt blorf",
        "xqzt blorf dragon",
        "I am looking for a book",
        "weird unicorn",
        "龍の本",
    ]
    assert [text for text in texts if found(text)] == []
    assert found("Ищу книгу где есть dragon") == ["dragon"]


def test_a_rare_word_outweighs_a_common_one_which_is_cut_off(turtle, found):
    turtle(OTHERS + work("both", "A girl tames a dragon.") + work("rare", "A man tames a dragon."))
    assert found("a girl and her dragon") == ["both", "rare"]


def test_the_matches_are_bounded(turtle, found, monkeypatch):
    monkeypatch.setattr(ranking, "MAX_MATCHES", 7)
    monkeypatch.setattr(ranking, "MAX_CANDIDATES", 20)
    turtle(OTHERS)
    assert len(found("a girl")) == 7


def test_hints_order_equal_matches_and_bring_none_in(turtle, found):
    story = "A robot learns to swim."
    turtle(
        OTHERS
        + work("old", story, published(1980))
        + work("new", story, published(2015) + " ; k:onPalkinto :prize")
        + work("teen", story, published(2015) + " ; k:asiasana :teens")
        + work("unrelated", "A horse.", published(1980) + " ; k:asiasana :teens")
        + ':teens skos:prefLabel "nuortenkirjallisuus"@fi .'
    )
    expected = {"A robot": "new", "A robot. I read it in 1995.": "old", "A YA novel about a robot": "teen"}
    assert {text: found(text)[0] for text in expected} == expected
    assert "unrelated" not in found("A YA novel about a robot")


def test_a_restriction_holds_before_the_cut(engine, turtle, found, monkeypatch):
    monkeypatch.setattr(restriction, "BATCH_SIZE", 3)
    turtle(
        OTHERS
        + work("best", "A girl tames a dragon.")
        + work("last", "A girl. " + "Rain. " * 40, published(1950))
    )
    text = "a girl and her dragon"
    assert found(text, Between("year", 1900, 1999)) == ["last"]
    assert found(text, Phrase("text", ("girl", "tames"))) == ["best"]
    assert "best" not in found(text, AllOf(without=(Terms("text", ("dragon",)),)))
    directory = catalogue.current().directory
    assert found(text, among(directory, directory.all(0)[:0])) == []


def test_changes_give_the_scores_of_a_rebuild(turtle, matches, found):
    def scores():
        result = matches("girl dragon unicorn puffin auk")
        entries = catalogue.current().directory.entries(result.scores.nonzero()[0])
        return {entry.iri: pytest.approx(result.scores[entry.number]) for entry in entries}

    bird = ':bird a k:teos ; k:teema :birds . :birds skos:prefLabel "{}"@en .'
    turtle(
        OTHERS + VOCABULARY + work("beast", "A dragon.") + bird.format("puffins"),
        "a.ttl",
    )
    turtle(OTHERS + work("beast", "A unicorn and a girl.") + bird.format("auks"), "a.ttl")
    turtle(work("late", "A wyvern."))
    expected = {"dragon": [], "unicorn": ["beast"], "puffin": [], "auk": ["bird"], "wyvern": ["late"]}
    assert {text: found(text) for text in expected} == expected
    assert found("lohikäärme") == []
    updated = scores()
    call_command("reindex", verbosity=0)
    assert scores() == updated


def test_a_model_adds_to_the_words_but_finds_nothing_for_nonsense(turtle, settings, tmp_path, matches, found):
    turtle(OTHERS + work("whale", "whale sea captain"))
    by_words = matches("whale captain").scores.max()
    settings.ENCODER = str(write_model(tmp_path / "tiny"))
    encoding.encode_in_foreground(model_folder.configured(), print)
    assert matches("whale captain").scores.max() > by_words
    assert found("xqzt blorf") == found("xqzt horse cart") == []
    turtle(work("unencoded", "A puffin."))
    assert "unencoded" in found("puffin")


@pytest.mark.slow
@pytest.mark.parametrize(("model", "in_finnish"), [(ENGLISH, []), (MULTILINGUAL, ["whale"])])
def test_a_model_counts_only_in_the_languages_that_it_knows(turtle, settings, found, model, in_finnish):
    settings.ENCODER = download(model)
    turtle(OTHERS + work("whale", "A captain hunts a white whale across the ocean."))
    encoding.encode_in_foreground(model_folder.configured(), print)
    assert found("a sailor chases a huge sea animal") == ["whale"]
    assert found("merimies jahtaa valasta merellä") == in_finnish
