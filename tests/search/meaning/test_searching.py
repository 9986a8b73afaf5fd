"""What a model adds to the best matches of the API."""

import pytest

from search.meaning import encoding, model_folder
from tests.search.meaning.test_real_models import ENGLISH, download

pytestmark = pytest.mark.slow

STORIES = {
    "Moby": "A captain hunts a white whale across the ocean.",
    "Hoard": "Dwarves set out to win back their gold from a dragon.",
    "Marple": "An elderly lady solves a murder in her village.",
    "Orbit": "Astronauts are stranded on Mars.",
    "Vows": "Two sisters look for husbands in Regency England.",
    "Trench": "Young soldiers endure the Western Front.",
    "Loaf": "A baker opens a shop in Paris.",
    "Goal": "A boy dreams of playing football.",
    "Ledger": "A banker is ruined by the stock market.",
    "Chalk": "A teacher inspires her pupils.",
}


def works(stories):
    return "".join(
        f':{title} a k:teos ; skos:prefLabel "{title}"@en ; dce:description "{text}"@en .\n'
        for title, text in stories.items()
    )


def test_meaning_finds_other_words_and_words_find_what_is_not_encoded_yet(turtle, settings, hit_labels):
    paraphrase = "spacemen marooned on another planet"
    turtle(works(STORIES))
    assert hit_labels(paraphrase, match="best") == []

    settings.ENCODER = download(ENGLISH)
    encoding.encode_in_foreground(model_folder.configured(), print)
    assert hit_labels(paraphrase, match="best")[0] == "Orbit"
    assert hit_labels(paraphrase) == []
    assert hit_labels("xqzv flrbx gnnrk", match="best") == []

    turtle(works({"Hive": "A beekeeper loses her bees and her honey."}))
    assert hit_labels("an old beekeeper whose bees and honey vanish", match="best")[0] == "Hive"
