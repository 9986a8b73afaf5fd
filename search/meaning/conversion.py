"""Converts the safetensors weights of a BERT-type model into an ONNX graph with weights of 8 bits.

The graph takes the tokens of one text, with no padding, and returns a vector for each token.
"""

from pathlib import Path
from typing import Any

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper
from safetensors import safe_open

# The domain of ONNX Runtime's own operators, which do in one step what takes many standard ones.
_FUSED = "com.microsoft"
_WORDS = "embeddings.word_embeddings.weight"
# On x86 processors without VNNI, the products of larger weights overflow.
_MAX_WEIGHT = 63


def convert(weights: Path, config: dict[str, Any], target: Path) -> None:
    """Write the graph to `target`, and its weights to a file beside it, which processes can share."""
    with safe_open(weights, "numpy") as tensors:
        graph = _Graph(tensors, config)
        hidden = graph.embeddings()
        for layer in range(config["num_hidden_layers"]):
            hidden = graph.layer(hidden, f"encoder.layer.{layer}")
    tokens = helper.make_tensor_value_info("input_ids", TensorProto.INT64, [1, "tokens"])
    vectors = helper.make_tensor_value_info(hidden, TensorProto.FLOAT, [1, "tokens", config["hidden_size"]])
    model = helper.make_model(
        helper.make_graph(graph.nodes, "encoder", [tokens], [vectors], graph.constants),
        opset_imports=[helper.make_opsetid("", 17), helper.make_opsetid(_FUSED, 1)],
        ir_version=8,
    )
    onnx.save(model, target, save_as_external_data=True, location=f"{target.name}.data")


def _quantised(rows: NDArray[Any], limit: int) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """Return the rows as integers within the limit, and for each row the scale that restores it."""
    scales = np.maximum(np.maximum(rows.max(axis=1), -rows.min(axis=1)), 1e-12) / limit
    scaled = rows / scales[:, None]
    return np.rint(scaled, out=scaled).astype(np.int8), scales


class _Graph:
    """The nodes and constants of a graph that is being built. Methods take and return names of values."""

    def __init__(self, tensors: Any, config: dict[str, Any]) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []
        self._tensors = tensors
        self._config = config
        # A model that was saved with a head has a prefix, such as "bert.", on its names.
        names = tensors.keys()
        self._prefix = next((name.removesuffix(_WORDS) for name in names if name.endswith(_WORDS)), "")

    def embeddings(self) -> str:
        """Add the steps from the tokens to the first layer's input."""
        words, scales = _quantised(self._tensor(_WORDS), 127)
        rows = self._node("Gather", self._constant(words), "input_ids")
        row_scales = self._node("Gather", self._constant(scales[:, None]), "input_ids")
        tokens = self._node("Mul", self._node("Cast", rows, to=TensorProto.FLOAT), row_scales)

        # The RoBERTa family numbers its positions from after the padding token.
        first = 0 if self._config["model_type"] == "bert" else self._config["pad_token_id"] + 1
        table = self._tensor("embeddings.position_embeddings.weight")[first:]
        table = table + self._tensor("embeddings.token_type_embeddings.weight")[0]
        length = self._node("Shape", "input_ids", start=1)
        positions = self._node("Slice", self._constant(table), self._constant(np.zeros(1, np.int64)), length)
        return self._normalised_sum(tokens, positions, "embeddings.LayerNorm")

    def layer(self, hidden: str, name: str) -> str:
        """Add one layer of attention and its feed-forward network."""
        parts = [self._dense(hidden, f"{name}.attention.self.{part}") for part in ("query", "key", "value")]
        heads = self._config["num_attention_heads"]
        attended = self._node("MultiHeadAttention", *parts, domain=_FUSED, num_heads=heads)
        attended = self._dense(attended, f"{name}.attention.output.dense")
        hidden = self._normalised_sum(hidden, attended, f"{name}.attention.output.LayerNorm")
        wide = self._node("Gelu", self._dense(hidden, f"{name}.intermediate.dense"), domain=_FUSED)
        narrow = self._dense(wide, f"{name}.output.dense")
        return self._normalised_sum(hidden, narrow, f"{name}.output.LayerNorm")

    def _dense(self, value: str, name: str) -> str:
        weights, scales = _quantised(self._tensor(f"{name}.weight"), _MAX_WEIGHT)
        bias = self._constant(self._tensor(f"{name}.bias"))
        inputs = (value, self._constant(weights.T), self._constant(scales), "", bias)
        return self._node("DynamicQuantizeMatMul", *inputs, domain=_FUSED)

    def _normalised_sum(self, first: str, second: str, name: str) -> str:
        weight, bias = (self._constant(self._tensor(f"{name}.{part}")) for part in ("weight", "bias"))
        epsilon = float(self._config.get("layer_norm_eps", 1e-12))
        total = self._node("Add", first, second)
        return self._node("LayerNormalization", total, weight, bias, epsilon=epsilon)

    def _tensor(self, name: str) -> NDArray[np.float32]:
        return np.asarray(self._tensors.get_tensor(self._prefix + name), np.float32)

    def _constant(self, array: NDArray[Any]) -> str:
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.ascontiguousarray(array), name))
        return name

    def _node(self, operator: str, *inputs: str, **attributes: Any) -> str:
        name = f"value{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [name], **attributes))
        return name
