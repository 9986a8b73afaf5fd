"""Finds a model's files, in a folder or on Hugging Face, and reads from them how the model is to be run.

Only JSON, safetensors and ONNX files are ever fetched or read, so a model can run no code of its own.
"""

import json
import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from search.meaning.errors import UnusableModel
from search.meaning.recipe import Pooling, Recipe

CONFIG = "config.json"
TOKENIZER = "tokenizer.json"
SAFETENSORS = "model.safetensors"
# The files that may hold the weights, the best first. Weights of 8 bits are smaller and faster.
WEIGHTS = ("onnx/model_quantized.onnx", "onnx/model_int8.onnx", SAFETENSORS, "onnx/model.onnx", "model.onnx")
# A longer text takes much longer to encode, and its vector says no more.
MAX_TOKENS = 256

_MODULES = "modules.json"
_POOLING = "1_Pooling/config.json"
_LENGTH = "sentence_bert_config.json"
_PROMPTS = "config_sentence_transformers.json"
SETTINGS = (CONFIG, TOKENIZER, _MODULES, _POOLING, _LENGTH, _PROMPTS)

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
        return folder, folder / _weights(name, [file for file in WEIGHTS if (folder / file).is_file()])

    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    import huggingface_hub

    try:
        files = huggingface_hub.list_repo_files(name)
        weights = _weights(name, files)
        downloaded = {
            file: Path(huggingface_hub.hf_hub_download(name, file))
            for file in (*SETTINGS, weights)
            if file in files
        }
    except UnusableModel:
        raise
    except Exception as error:  # The client raises the errors of its HTTP library as well as its own.
        raise UnusableModel(
            f"{name} is not a folder, and could not be downloaded from Hugging Face: {error}"
        ) from error
    return downloaded[weights].parents[weights.count("/")], downloaded[weights]


def _weights(name: str, files: Collection[str]) -> str:
    for file in WEIGHTS:
        if file in files:
            return file
    raise UnusableModel(
        f"{name} has none of these files: {', '.join(WEIGHTS)}. PyTorch's own files are never loaded."
    )


def read_json(path: Path) -> Any:
    """Return the content of one of a model's JSON files, or an empty dictionary if it has no such file."""
    try:
        return json.loads(path.read_bytes())
    except FileNotFoundError:
        return {}
    except ValueError as error:
        raise UnusableModel(f"{path} is not valid JSON: {error}.") from error


def read_recipe(name: str, folder: Path) -> Recipe:
    """Return the pooling, length and prompts that a model's files ask for."""
    for file in (CONFIG, TOKENIZER):
        if not (folder / file).is_file():
            raise UnusableModel(f"{name} has no {file}.")
    modules = {module["type"].rpartition(".")[2] for module in read_json(folder / _MODULES)}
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
