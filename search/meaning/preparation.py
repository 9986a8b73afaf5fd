"""Makes a model ready to run, once: fetches it, converts it if need be, and keeps it in the data folder."""

import shutil
from pathlib import Path

from graph.runtime import disk
from graph.runtime.datafolder import sync
from search.meaning import model_files
from search.meaning.encoder import GRAPH, RECIPE, TOKENIZER, Encoder
from search.meaning.errors import UnusableModel


def prepare(name: str, target: Path) -> None:
    """Put the model into the folder `target`, which appears only when the model is whole and runs."""
    draft = target.with_suffix(".part")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(parents=True)
    try:
        _write(name, draft)
        encoder = Encoder(draft)
        encoder.encode_work("a " * encoder.recipe.max_tokens)  # Some faults show only at full length.
        for path in (*draft.iterdir(), draft):
            sync(path)
        shutil.rmtree(target, ignore_errors=True)
        draft.rename(target)
    except Exception as error:  # A model's files come from outside, and may be wrong in any way.
        if isinstance(error, UnusableModel) or disk.is_full(error):
            raise
        raise UnusableModel(f"The files of {name} cannot be used: {type(error).__name__}: {error}") from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _write(name: str, folder: Path) -> None:
    source, weights = model_files.fetch(name)
    model_files.read_recipe(name, source).write(folder / RECIPE)
    shutil.copyfile(source / model_files.TOKENIZER, folder / TOKENIZER)
    if weights.name == model_files.SAFETENSORS:
        from search.meaning.conversion import convert

        convert(weights, model_files.read_json(source / model_files.CONFIG), folder / GRAPH)
    else:
        shutil.copyfile(weights, folder / GRAPH)
