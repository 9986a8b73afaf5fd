"""A BERT with random weights, small enough to build in a test. Texts that share words get near vectors."""

import json
import re

import numpy as np
from safetensors.numpy import save_file
from scipy.special import erf, softmax

SIZE, HEADS, LAYERS, POSITIONS = 64, 4, 2, 40
VOCABULARY = (
    "[UNK] [PAD] [CLS] [SEP] query passage whale sea captain dragon gold cave murder village detective"
)
WORDS = {word: number for number, word in enumerate(VOCABULARY.split())}
_DENSE = ("attention.self.query", "attention.self.key", "attention.self.value", "attention.output.dense")


def weights(seed=1):
    random = np.random.default_rng(seed)
    found = {
        "embeddings.word_embeddings.weight": random.normal(0, 1, (len(WORDS), SIZE)),
        "embeddings.position_embeddings.weight": random.normal(0, 0.3, (POSITIONS, SIZE)),
        "embeddings.token_type_embeddings.weight": random.normal(0, 0.1, (2, SIZE)),
    }
    shapes = dict.fromkeys(_DENSE, (SIZE, SIZE))
    shapes |= {"intermediate.dense": (2 * SIZE, SIZE), "output.dense": (SIZE, 2 * SIZE)}
    norms = ["embeddings.LayerNorm"]
    for layer in (f"encoder.layer.{number}" for number in range(LAYERS)):
        norms += [f"{layer}.attention.output.LayerNorm", f"{layer}.output.LayerNorm"]
        for name, shape in shapes.items():
            found[f"{layer}.{name}.weight"] = random.normal(0, 0.08, shape)
            found[f"{layer}.{name}.bias"] = random.normal(0, 0.05, shape[0])
    for name in norms:
        found[f"{name}.weight"] = random.normal(1, 0.1, SIZE)
        found[f"{name}.bias"] = random.normal(0, 0.05, SIZE)
    return {name: values.astype(np.float32) for name, values in found.items()}


def write_model(folder, *, seed=1, prefix="", files=None, **config):
    """Write the model as Sentence Transformers would. `files` has the content of more JSON files."""
    config = {
        "model_type": "bert",
        "hidden_act": "gelu",
        "hidden_size": SIZE,
        "num_attention_heads": HEADS,
        "num_hidden_layers": LAYERS,
        "max_position_embeddings": POSITIONS,
        "pad_token_id": 1,
    } | config
    tokenizer = {
        "version": "1.0",
        "added_tokens": [],
        "normalizer": {"type": "Lowercase"},
        "pre_tokenizer": {"type": "Whitespace"},
        "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 2], "sep": ["[SEP]", 3]},
        "model": {"type": "WordLevel", "vocab": WORDS, "unk_token": "[UNK]"},
    }
    standard = {
        "config.json": config,
        "tokenizer.json": tokenizer,
        "sentence_bert_config.json": {"max_seq_length": 32},
    }
    for name, content in (standard | (files or {})).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(json.dumps(content))
    save_file({prefix + name: values for name, values in weights(seed).items()}, folder / "model.safetensors")
    return folder


def token_vectors(text, first_position=0):
    """Run the model in plain NumPy and full precision."""
    tensors = weights()

    def dense(values, name):
        return values @ tensors[f"{name}.weight"].T + tensors[f"{name}.bias"]

    def norm(values, name):
        standard = (values - values.mean(-1, keepdims=True)) / values.std(-1, keepdims=True)
        return standard * tensors[f"{name}.LayerNorm.weight"] + tensors[f"{name}.LayerNorm.bias"]

    ids = [2, *(WORDS.get(word, 0) for word in re.findall(r"\w+|\S", text)), 3]
    hidden = tensors["embeddings.word_embeddings.weight"][ids]
    hidden += tensors["embeddings.position_embeddings.weight"][first_position:][: len(ids)]
    hidden = norm(hidden + tensors["embeddings.token_type_embeddings.weight"][0], "embeddings")
    for layer in (f"encoder.layer.{number}" for number in range(LAYERS)):
        query, key, value = (
            dense(hidden, f"{layer}.{name}").reshape(len(ids), HEADS, -1).swapaxes(0, 1)
            for name in _DENSE[:3]
        )
        attention = softmax(query @ key.swapaxes(1, 2) / np.sqrt(SIZE / HEADS), axis=-1)
        attended = (attention @ value).swapaxes(0, 1).reshape(len(ids), SIZE)
        hidden = norm(
            hidden + dense(attended, f"{layer}.attention.output.dense"), f"{layer}.attention.output"
        )
        wide = dense(hidden, f"{layer}.intermediate.dense")
        wide = wide * (1 + erf(wide / np.sqrt(2))) / 2
        hidden = norm(hidden + dense(wide, f"{layer}.output.dense"), f"{layer}.output")
    return hidden
