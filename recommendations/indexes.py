import shutil

from graph.catalogue import Catalogue
from graph.directory.build import Update
from graph.snapshots.draft import Draft
from recommendations.mentions import builder as mentions
from recommendations.similarity import builder as similarity
from recommendations.similarity.storage import FOLDER
from search.backends.base import FOLDER as SEARCH_FOLDER
from search.language.lexicon import Lexicon


def update(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    """Comes after the search index, since it reads titles from the lexicon."""
    draft.say("Comparing works and finding mentions")
    folder = draft.folder / FOLDER
    if update.touched is None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
    similarity.build(folder, catalogue.directory, update.loader, update.touched)
    lexicon = Lexicon(draft.folder / SEARCH_FOLDER)
    mentions.build(folder, catalogue.directory, update.loader, lexicon, update.touched)
