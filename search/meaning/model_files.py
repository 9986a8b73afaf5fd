"""Finds a model's files, in a folder or on Hugging Face, and reads from them how the model is to be run.

Only JSON, safetensors and ONNX files are ever fetched or read, so a model can run no code of its own.
"""

import json
import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from graph.runtime import disk
from search.meaning.errors import UnusableModel
from search.meaning.recipe import Pooling, Recipe

CONFIG = "config.json"
TOKENIZER = "tokenizer.json"
SAFETENSORS = "model.safetensors"
# The files that may hold the weights, the best first. Weights of 8 bits are smaller and faster.
WEIGHTS = ("onnx/model_quantized.onnx", "onnx/model_int8.onnx", SAFETENSORS, "onnx/model.onnx", "model.onnx")
# A longer text takes much longer to encode, and its vector says no more.
MAX_TOKENS = 256
HUB_TIMEOUT_SECONDS = 60

_MODULES = "modules.json"
_POOLING = "1_Pooling/config.json"
_LENGTH = "sentence_bert_config.json"
_PROMPTS = "config_sentence_transformers.json"
SETTINGS = (CONFIG, TOKENIZER, _MODULES, _POOLING, _LENGTH, _PROMPTS)

# What the settings of a model must be for its safetensors to be converted.
_CONVERTIBLE = {
    "model_type": ("bert", "roberta", "xlm-roberta", "camembert"),
    "hidden_act": ("gelu",),
    "position_embedding_type": ("absolute", None),
}
_KNOWN_MODULES = {"Transformer", "Pooling", "Normalize"}
_POOLING_MODES = {
    "mean_tokens": Pooling.MEAN,
    "mean_sqrt_len_tokens": Pooling.MEAN,  # It differs only in length, which is normalised away.
    "cls_token": Pooling.CLS,
    "max_tokens": Pooling.MAX,
}
# The E5 models need prefixes, but say so only in their README.
_E5 = re.compile(r"(^|[/_-])e5([/_-]|$)", re.IGNORECASE)
_E5_PROMPTS = {"query": "query: ", "passage": "passage: "}


def local_folder(name: str) -> Path | None:
    """Return the folder that a model's name stands for, or None if it is a name on Hugging Face."""
    path = os.path.expanduser(name)  # noqa: PTH111  Path's own method raises for an unknown user.
    return Path(path) if name.startswith(("/", ".", "~")) or os.path.isdir(path) else None  # noqa: PTH112


def fetch(name: str) -> tuple[Path, Path]:
    """Return the folder with a model's files, and the file with its weights. Download them if need be."""
    if folder := local_folder(name):
        if not folder.is_dir():
            raise UnusableModel(f"There is no folder {name}.")
        files = [file for file in WEIGHTS if (folder / file).is_file()]
        return folder, folder / _choose_weights(name, folder, files)
    try:
        return _download(name)
    except UnusableModel:
        raise
    except Exception as error:  # The client raises the errors of its HTTP library as well as its own.
        if disk.is_full(error):
            raise
        raise UnusableModel(
            f"{name} is not a folder, and could not be downloaded from Hugging Face: {error}"
        ) from error


def _download(name: str) -> tuple[Path, Path]:
    """Download the small files first, so that a model is refused before its weights are fetched."""
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    from huggingface_hub import hf_hub_download, model_info

    files = [file.rfilename for file in model_info(name, timeout=HUB_TIMEOUT_SECONDS).siblings or ()]
    if CONFIG not in files:
        raise UnusableModel(f"{name} has no {CONFIG}.")
    paths = {file: Path(hf_hub_download(name, file)) for file in SETTINGS if file in files}
    folder = paths[CONFIG].parent
    read_recipe(name, folder)
    return folder, Path(hf_hub_download(name, _choose_weights(name, folder, files)))


def _choose_weights(name: str, folder: Path, files: Collection[str]) -> str:
    config = read_json(folder / CONFIG)
    obstacles = [key for key, supported in _CONVERTIBLE.items() if config.get(key) not in supported]
    for file in WEIGHTS:
        if file in files and not (file == SAFETENSORS and obstacles):
            return file
    if SAFETENSORS in files:
        raise UnusableModel(
            f"{name} cannot be converted, since its {obstacles[0]} is {config.get(obstacles[0])!r}. "
            "Choose a BERT or RoBERTa model, or an ONNX export of this one."
        )
    raise UnusableModel(
        f"{name} has none of these files: {', '.join(WEIGHTS)}. PyTorch's own files are never loaded."
    )


def read_json(path: Path, container: type = dict) -> Any:
    """Return the content of one of a model's JSON files, or an empty container if it has no such file."""
    try:
        content = json.loads(path.read_bytes())
    except FileNotFoundError:
        return container()
    except (OSError, ValueError) as error:
        raise UnusableModel(f"{path} cannot be read as JSON: {error}.") from error
    if not isinstance(content, container):
        raise UnusableModel(f"{path} does not hold a {container.__name__}.")
    return content


def read_recipe(name: str, folder: Path) -> Recipe:
    """Return the pooling, length and prompts that a model's files ask for."""
    for file in (CONFIG, TOKENIZER):
        if not (folder / file).is_file():
            raise UnusableModel(f"{name} has no {file}.")
    modules = {module["type"].rpartition(".")[2] for module in read_json(folder / _MODULES, list)}
    if unknown := sorted(modules - _KNOWN_MODULES):
        raise UnusableModel(f"{name} has a {unknown[0]} module, which is not supported.")

    config, length = read_json(folder / CONFIG), read_json(folder / _LENGTH)
    is_e5 = _E5.search(Path(name).name) or _E5.search(config.get("_name_or_path", ""))
    prompts = read_json(folder / _PROMPTS).get("prompts") or {}
    if is_e5 and not any(prompts.values()):
        prompts = _E5_PROMPTS
    positions = config.get("max_position_embeddings", MAX_TOKENS)
    return Recipe(
        pooling=_pooling(name, read_json(folder / _POOLING)),
        max_tokens=min(length.get("max_seq_length") or MAX_TOKENS, positions, MAX_TOKENS),
        lower_case=bool(length.get("do_lower_case")),
        query_prompt=prompts.get("query", ""),
        work_prompt=prompts.get("document") or prompts.get("passage", ""),
    )


def _pooling(name: str, config: dict[str, Any]) -> Pooling:
    """Return the pooling of a model. One that does not say, as an ONNX export may not, gets the mean."""
    prefix = "pooling_mode_"
    modes = [key.removeprefix(prefix) for key, is_on in config.items() if key.startswith(prefix) and is_on]
    mode = config.get("pooling_mode") or " and ".join(modes) or Pooling.MEAN
    try:
        return _POOLING_MODES.get(mode) or Pooling(mode)
    except ValueError:
        raise UnusableModel(f"{name} pools its tokens by {mode}, which is not supported.") from None
