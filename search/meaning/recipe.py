"""How a model turns a text into one vector, apart from its weights and its tokenizer."""

import json
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path

from graph.runtime.datafolder import write_atomically


class Pooling(StrEnum):
    """How the vectors of a text's tokens become one."""

    MEAN = "mean"
    CLS = "cls"
    MAX = "max"


@dataclass(frozen=True)
class Recipe:
    """The settings that a model was trained with."""

    pooling: Pooling
    max_tokens: int
    lower_case: bool
    # What is put before a query, and before a work's text.
    query_prompt: str
    work_prompt: str

    @classmethod
    def read(cls, path: Path) -> "Recipe":
        """Read a recipe that `write` has stored."""
        stored = json.loads(path.read_bytes())
        return cls(**stored | {"pooling": Pooling(stored["pooling"])})

    def write(self, path: Path) -> None:
        """Store the recipe as JSON."""
        write_atomically(path, json.dumps(asdict(self)))
