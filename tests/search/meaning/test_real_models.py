"""The models that the manual names, fetched from Hugging Face by name."""

import numpy as np
import pytest

from graph import catalogue
from search import meaning
from search.meaning import encoding, model_files, model_folder
from search.meaning.encoder import Encoder
from search.meaning.errors import UnusableModel
from search.meaning.preparation import prepare
from tests.conftest import EXAMPLE
from tests.shared import skip_unless_in_ci

pytestmark = pytest.mark.slow

ENGLISH = "Xenova/all-MiniLM-L6-v2"
ENGLISH_AS_SAFETENSORS = "sentence-transformers/all-MiniLM-L6-v2"
MULTILINGUAL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
# No request has a telling word of its work's text.
STORIES = {
    "whale": "A captain hunts a white whale across the ocean.",
    "dragon": "Dwarves set out to win back their gold from a dragon.",
    "murder": "An elderly lady solves a murder in her village.",
    "memory": "A librarian looks for a book that she read as a child, but has forgotten its title.",
}
REQUESTS = {
    ENGLISH: {
        "I read this book years ago and can't remember the title. A sailor chases a huge sea animal.": "whale",
        "a fire-breathing beast guards its treasure": "dragon",
        "grandmother turns detective after a killing": "murder",
    },
    MULTILINGUAL: {
        "Luin kirjan vuosia sitten, enkä muista nimeä. Merimies jahtaa siinä valasta merellä.": "whale",
        "lohikäärme vartioi aarretta": "dragon",
        "en gammal dam utreder ett mord": "murder",
    },
}


def download(name):
    try:
        model_files.fetch(name)
    except UnusableModel as error:
        skip_unless_in_ci(f"needs Hugging Face: {error}")
    return name


@pytest.mark.parametrize("name", REQUESTS)
def test_a_story_is_found_in_other_words(without_indexes, turtle, settings, name):
    settings.ENCODER = download(name)
    turtle(
        "".join(
            f':{key} a k:teos ; skos:prefLabel "Book" ; dce:description "{text}"@en .\n'
            for key, text in STORIES.items()
        )
    )
    encoding.encode_in_foreground(model_folder.configured(), print)
    current = catalogue.current()
    nearest = [np.nanargmax(meaning.similarities(current, text)) for text in REQUESTS[name]]
    found = [entry.iri.removeprefix(EXAMPLE) for entry in current.directory.entries(nearest)]
    assert found == list(REQUESTS[name].values())


def test_converted_weights_agree_with_the_published_onnx_file(tmp_path):
    prepare(download(ENGLISH), tmp_path / "published")
    prepare(download(ENGLISH_AS_SAFETENSORS), tmp_path / "converted")
    published, converted = Encoder(tmp_path / "published"), Encoder(tmp_path / "converted")
    texts = [*STORIES.values(), " ".join(STORIES.values()) * 9]
    assert min(published.encode_work(text) @ converted.encode_work(text) for text in texts) > 0.97
