"""Reading, converting and running models."""

import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from search.meaning.encoder import Encoder, unit
from search.meaning.errors import UnusableModel
from search.meaning.preparation import prepare
from search.meaning.query_vectors import directions_of_asking, query_vector
from tests.search.meaning.tiny_model import token_vectors, write_model

TEXT = "captain whale sea whale dragon gold"
POOLING = "1_Pooling/config.json"


def load(source):
    prepare(str(source), target := source.with_name("prepared"))
    return Encoder(target)


def assert_near(vector, expected):
    assert vector @ unit(expected) > 0.999


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    return load(write_model(tmp_path_factory.mktemp("tiny") / "model"))


@pytest.mark.parametrize(
    ("options", "first_position"), [({}, 0), ({"model_type": "xlm-roberta", "prefix": "roberta."}, 2)]
)
def test_a_converted_model_computes_what_its_weights_say(tmp_path, options, first_position):
    encoder = load(write_model(tmp_path / "model", **options))
    assert_near(encoder.encode_work(TEXT), token_vectors(TEXT, first_position).mean(axis=0))


@pytest.mark.parametrize(
    ("config", "pool"),
    [
        ({"pooling_mode_cls_token": True, "pooling_mode_mean_tokens": False}, lambda tokens: tokens[0]),
        ({"pooling_mode": "max"}, lambda tokens: tokens.max(axis=0)),
    ],
)
def test_the_models_own_pooling_is_used(tmp_path, config, pool):
    encoder = load(write_model(tmp_path / "model", files={POOLING: config}))
    assert_near(encoder.encode_work(TEXT), pool(token_vectors(TEXT)))


def test_a_text_is_cut_at_the_models_length(encoder):
    assert_near(encoder.encode_work("sea " * 30 + "gold " * 99), token_vectors("sea " * 30).mean(axis=0))


@pytest.mark.parametrize(
    ("name", "prompts"), [("tiny-e5-small", {}), ("model", {"query": "query: ", "document": "passage: "})]
)
def test_queries_and_works_get_their_prompts(tmp_path, name, prompts):
    files = {"config_sentence_transformers.json": {"prompts": prompts}}
    encoder = load(write_model(tmp_path / name, files=files))
    assert_near(encoder.encode_query("sea"), token_vectors("query: sea").mean(axis=0))
    assert_near(encoder.encode_work("sea"), token_vectors("passage: sea").mean(axis=0))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"model_type": "mpnet"}, "its model_type is 'mpnet'"),
        ({"hidden_act": "relu"}, "its hidden_act is 'relu'"),
        ({"num_hidden_layers": 3}, "encoder.layer.2"),
        ({"files": {POOLING: {"pooling_mode_lasttoken": True}}}, "pools its tokens by lasttoken"),
        ({"files": {"modules.json": [{"type": "sentence_transformers.models.Dense"}]}}, "a Dense module"),
        ({"files": {"config.json": []}}, "config.json does not hold"),
        ({"files": {"tokenizer.json": {}}}, "does not load"),
        ({"files": {"onnx/model_quantized.onnx": "no graph"}}, "does not load"),
    ],
)
def test_an_unusable_model_is_refused_with_the_cause(tmp_path, options, cause):
    with pytest.raises(UnusableModel, match=cause):
        load(write_model(tmp_path / "model", **options))
    assert [path.name for path in tmp_path.iterdir()] == ["model"]


def test_pickled_weights_are_never_loaded(tmp_path):
    source = write_model(tmp_path / "model")
    (source / "model.safetensors").rename(source / "pytorch_model.bin")
    with pytest.raises(UnusableModel, match="PyTorch's own files are never loaded"):
        load(source)


def test_a_prepared_model_no_longer_needs_its_source(tmp_path):
    expected = load(source := write_model(tmp_path / "model")).encode_work(TEXT)
    shutil.rmtree(source)
    assert_near(Encoder(tmp_path / "prepared").encode_work(TEXT), expected)


def test_the_end_of_a_long_post_counts_though_the_model_is_short(encoder):
    vector = query_vector(encoder, "sea " * 32 + "gold " * 60)
    assert vector @ encoder.encode_work("gold") > vector @ encoder.encode_work("sea")


@given(st.text(st.characters(), min_size=1, max_size=300), st.integers(1, 30))
def test_any_query_gets_a_unit_vector_with_no_asking_in_it(encoder, text, times):
    vector = query_vector(encoder, text * times + " sea")
    assert np.linalg.norm(vector) == pytest.approx(1, abs=1e-4)
    assert vector @ directions_of_asking(encoder) == pytest.approx(0, abs=1e-2)
