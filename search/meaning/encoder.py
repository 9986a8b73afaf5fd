"""Runs a prepared model with ONNX Runtime, on one thread."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from search.meaning.errors import UnusableModel
from search.meaning.recipe import Pooling, Recipe

# The files of a prepared model.
GRAPH = "model.onnx"
TOKENIZER = "tokenizer.json"
RECIPE = "recipe.json"

Vector = NDArray[np.float32]


class Encoder:
    """Turns texts into vectors of unit length.

    It starts no threads, so it survives a fork, and the threads of a worker may share it. Texts are encoded
    one at a time: padding would waste time, and rounding would make a vector depend on its batch.
    """

    def __init__(self, folder: Path) -> None:
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime
        import tokenizers

        tokenizers.set_max_threads(1)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 4  # Its errors are raised as well as logged.
        try:
            self.recipe = Recipe.read(folder / RECIPE)
            tokenizer = tokenizers.Tokenizer.from_file(str(folder / TOKENIZER))
            tokenizer.padding = None
            tokenizer.truncation = tokenizers.Truncation(self.recipe.max_tokens)
            self._tokenizer = tokenizer.compile()
            self._session = onnxruntime.InferenceSession(folder / GRAPH, options, ["CPUExecutionProvider"])
            self._inputs = [each.name for each in self._session.get_inputs()]
        except Exception as error:  # Neither library has a base class for its errors.
            raise UnusableModel(f"The model does not load: {error}") from error
        self.dimensions = len(self._encode("a"))

    def encode_query(self, text: str) -> Vector:
        """Return the vector of what a reader has written. What is past the model's length is ignored."""
        return self._encode(self.recipe.query_prompt + text)

    def encode_work(self, text: str) -> Vector:
        """Return the vector of the text that stands for a work."""
        return self._encode(self.recipe.work_prompt + text)

    def count_tokens(self, text: str) -> int:
        """Return how many of the model's tokens a text has."""
        return len(self._tokens(text, add_special_tokens=False, truncation=None))

    def _tokens(self, text: str, **options: Any) -> list[int]:
        # The tokenizer refuses the lone surrogates that JSON can carry.
        text = (text.lower() if self.recipe.lower_case else text).encode(errors="ignore").decode()
        return self._tokenizer.encode(text, encode_special_tokens=True, **options).ids

    def _encode(self, text: str) -> Vector:
        ids = np.array([self._tokens(text)], np.int64)
        inputs = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
        try:
            tokens = self._session.run(None, {name: inputs.get(name) for name in self._inputs})[0][0]
        except Exception as error:
            raise UnusableModel(f"The model does not run: {error}") from error
        if tokens.ndim != 2 or not np.isfinite(tokens).all():
            raise UnusableModel("The model does not give a vector for each token.")
        match self.recipe.pooling:
            case Pooling.MEAN:
                return unit(tokens.mean(axis=0))
            case Pooling.CLS:
                return unit(tokens[0])
            case Pooling.MAX:
                return unit(tokens.max(axis=0))


def unit(vector: Vector) -> Vector:
    """Return the vector scaled to a length of one."""
    return (vector / max(float(np.linalg.norm(vector)), 1e-12)).astype(np.float32)
