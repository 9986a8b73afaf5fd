"""Keeping the works' vectors up to date, and comparing a text with them."""

import shutil
import zipfile

import numpy as np
import pytest
from django.core.management import CommandError, call_command

from graph import catalogue
from graph.runtime import datafolder
from graph.runtime.datafolder import locked
from portal.backups.create import write_backup
from portal.doctor.findings import Level
from portal.doctor.meaning import search_by_meaning
from search import meaning
from search.meaning import encoding, model_folder
from search.meaning.encoder import Encoder
from search.meaning.work_texts import work_texts
from tests.conftest import EXAMPLE
from tests.search.meaning.tiny_model import write_model

WORKS = """
:moby a k:teos ; skos:prefLabel "Whale"@en ; dce:description "Sea captain"@en .
:hobbit a k:teos ; skos:prefLabel "Dragon"@en ; dce:description "Gold cave"@en .
"""
MYSTERY = ':marple a k:teos ; skos:prefLabel "Murder"@en ; dce:description "Village detective"@en .'


@pytest.fixture(autouse=True)
def folder(without_indexes, turtle, settings, tmp_path):
    """The folder of a tiny model that has been chosen for two works, but has not been prepared."""
    settings.ENCODER = str(write_model(tmp_path / "tiny"))
    turtle(WORKS, "works.ttl")
    return model_folder.configured()


@pytest.fixture
def encoded_texts(monkeypatch):
    """The texts of works that any model has been given, from now on."""
    texts, encode_work = [], Encoder.encode_work
    monkeypatch.setattr(
        Encoder, "encode_work", lambda self, text: texts.append(text) or encode_work(self, text)
    )
    return texts


def encode():
    return encoding.encode_in_foreground(model_folder.configured(), print)


def similarities(text):
    return meaning.similarities(catalogue.current(), text)


def number(name):
    return catalogue.current().directory.by_iri(EXAMPLE + name).number


def nearest(text):
    return (
        catalogue.current().directory.entries([np.nanargmax(similarities(text))])[0].iri.removeprefix(EXAMPLE)
    )


def test_a_works_text_is_its_title_description_and_telling_subjects(turtle):
    turtle("""
        :moomin a k:teos ; skos:prefLabel "Taikatalvi"@fi, "Moominland Midwinter"@en ;
            dce:description "Muumi herää."@fi, "A troll\\nwakes up."@en ; k:asiasana :winter, :texts, "snow" .
        :winter skos:prefLabel "talvi"@fi, "winter"@en .
        :texts skos:prefLabel "texts"@en .
    """)
    texts = [text for _, text in work_texts(catalogue.current())]
    assert "Moominland Midwinter. A troll wakes up. snow, winter" in texts


def test_a_text_is_nearest_to_the_work_that_it_describes():
    encode()
    assert [nearest("captain of the sea"), nearest("a cave of gold")] == ["moby", "hobbit"]


def test_a_request_never_prepares_the_model(folder):
    assert similarities("sea") is None
    assert not folder.path.exists()


def test_a_new_work_has_no_value_until_it_is_encoded_and_the_old_ones_keep_theirs(turtle):
    encode()
    before = similarities("sea")[number("moby")]
    turtle(MYSTERY)
    assert np.isnan(similarities("sea")[number("marple")])
    assert similarities("sea")[number("moby")] == before
    encode()
    assert nearest("village detective") == "marple"


def test_only_a_changed_work_is_encoded_again(turtle, encoded_texts):
    encode()
    encoded_texts.clear()
    turtle(WORKS + ':moby k:asiasana "detective" .', "works.ttl")
    encode()
    assert encoded_texts == ["Whale. Sea captain. detective"]


def test_a_known_text_is_not_encoded_for_another_id(turtle, encoded_texts):
    encode()
    encoded_texts.clear()
    turtle(WORKS.replace(":moby", ":twin"))
    encode()
    assert encoded_texts == []
    assert similarities("sea")[number("twin")] == pytest.approx(similarities("sea")[number("moby")])


def test_the_vectors_of_old_texts_do_not_pile_up(turtle, folder):
    encode()
    size, before = folder.vectors.stat().st_size, similarities("detective")[number("moby")]
    turtle(WORKS + ':moby k:asiasana "detective" .', "works.ttl")
    encode()
    assert folder.vectors.stat().st_size == size
    assert similarities("detective")[number("moby")] > before


def test_encoding_resumes_after_half_a_record(folder):
    encode()
    whole = folder.vectors.read_bytes()
    folder.vectors.write_bytes(whole[:-9])
    assert np.count_nonzero(np.isfinite(similarities("sea"))) == 1
    assert encoding.encode_in_background(folder, print) == 1
    assert folder.vectors.read_bytes() == whole


@pytest.mark.parametrize("byte", [b"\0", b"\xff"])
def test_overwritten_vectors_are_ignored_and_made_again(folder, byte):
    encode()
    folder.vectors.write_bytes(byte * folder.vectors.stat().st_size)
    assert similarities("sea") is None
    assert encode() == 2


def test_reindex_finishes_the_encoding_and_keeps_what_is_done(turtle, encoded_texts):
    encode()
    encoded_texts.clear()
    turtle(MYSTERY)
    call_command("reindex")
    assert encoded_texts == ["Murder. Village detective"]
    assert nearest("sea captain") == "moby"


@pytest.mark.parametrize("lock", ["encoding_lock", "foreground_lock"])
def test_the_background_leaves_the_work_to_another_process(folder, lock):
    folder.path.mkdir(parents=True)
    with locked(getattr(folder, lock)):
        assert encoding.encode_in_background(folder, print) == 0


def test_an_import_does_not_wait_for_the_encoding(turtle, folder):
    encode()
    with locked(folder.encoding_lock):
        turtle(MYSTERY)
        assert search_by_meaning().text.endswith("The encoding is running.")


def test_other_weights_in_the_same_folder_get_vectors_of_their_own(tmp_path):
    encode()
    write_model(tmp_path / "tiny", seed=2)
    assert similarities("sea") is None
    assert encode() == 2


def test_a_moved_model_keeps_its_vectors(settings, tmp_path):
    encode()
    settings.ENCODER = str(shutil.move(tmp_path / "tiny", tmp_path / "models" / "tiny"))
    assert encode() == 0


def test_a_damaged_model_is_reported_and_prepared_again(folder):
    encode()
    (folder.model / "model.onnx").write_bytes(b"damaged")
    assert similarities("sea") is None
    assert "The model does not load" in search_by_meaning().text
    encode()
    assert nearest("sea") == "moby"


@pytest.mark.django_db(transaction=True)
def test_a_backup_leaves_the_model_and_the_vectors_out(data_folder, tmp_path):
    datafolder.prepare(data_folder)
    encode()
    write_backup(tmp_path / "backup.zip")
    with zipfile.ZipFile(tmp_path / "backup.zip") as backup:
        assert [name for name in backup.namelist() if "cache/" in name] == []


def test_doctor_counts_the_encoded_works(turtle):
    assert search_by_meaning().text.startswith("0 of 2 works")
    encode()
    assert search_by_meaning().level is Level.OK
    turtle(MYSTERY)
    assert search_by_meaning().level is Level.NOTE
    assert search_by_meaning().text.startswith("2 of 3 works")


def test_without_a_model_search_is_by_words(settings):
    settings.ENCODER = ""
    assert similarities("sea") is None
    assert "no model is set" in search_by_meaning().text
    with pytest.raises(CommandError, match="Set TARINASTO_ENCODER"):
        call_command("encode")


def test_doctor_names_the_missing_extra(monkeypatch):
    encode()
    monkeypatch.setattr(model_folder, "PACKAGES", ("no_such_package",))
    assert similarities("sea") is None
    assert "install Tarinasto's 'meaning' extra" in search_by_meaning().text


def test_a_missing_model_is_a_fault_that_does_not_stop_reindex(settings, tmp_path, capsys):
    settings.ENCODER = str(tmp_path / "nowhere")
    assert search_by_meaning().level is Level.FAULT
    call_command("reindex")
    assert "Search is by words alone. There is no folder" in capsys.readouterr().err


def test_doctor_repeats_why_the_preparation_failed(settings, tmp_path):
    settings.ENCODER = str(write_model(tmp_path / "short", num_hidden_layers=3))
    encoding.finish(print)
    assert "encoder.layer.2" in search_by_meaning().text
