"""Keeps the recommender's files in a snapshot up to date."""

import shutil

from graph.catalogue import Catalogue
from graph.directory.build import Update
from graph.snapshots.draft import Draft
from recommendations.mentions import builder as mentions_builder
from recommendations.similarity import builder as similarity_builder
from recommendations.similarity.storage import FOLDER
from search.backends.base import FOLDER as SEARCH_FOLDER
from search.language.lexicon import Lexicon


def update(draft: Draft, catalogue: Catalogue, update: Update) -> None:
    """Write the draft's similarity matrices and mentions.

    It must run after the search index has been updated, since it reads titles from the lexicon.
    """
    draft.say("Comparing works and finding mentions")
    folder = draft.folder / FOLDER
    if update.touched is None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
    lexicon = Lexicon(draft.folder / SEARCH_FOLDER)
    similarity_builder.build(folder, catalogue.directory, update.loader, lexicon, update.touched)
    mentions_builder.build(folder, catalogue.directory, update.loader, lexicon, update.touched)
