"""The shelf of a work that has few close likenesses: books of its genre, for the same readers."""

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.omnibus_titles import is_omnibus_title
from graph.directory.read import Entry
from graph.kinds import Kind
from recommendations.languages import Readability, readability
from recommendations.similar import with_other_names
from recommendations.similarity.model import Model
from web.best_known import best_known_first, earlier_by_same_author, original_books

# How many of the genres' best known books are compared with the work.
MAX_CANDIDATES = 300


def in_same_genre(localized: LocalizedCatalogue, work: Entry, count: int, barred: list[int]) -> Numbers:
    """Return other authors' books that share a genre with the work, and suit its audience and form.

    Those in the page's language come first, and then those that share the most. No author comes twice.
    """
    directory, model = localized.directory, localized.catalogue.cached(Model)
    own = model.known(np.array([work.number], np.int32))
    genres = [genre for genre in directory.targets(own, fields.GENRES).tolist() if model.is_telling(genre)]
    if not genres:
        return own[:0]
    authors = with_other_names(directory, directory.targets(own, fields.AUTHORS))
    same_cast = directory.sources(directory.targets(own, fields.CHARACTERS), fields.CHARACTERS)
    excluded = [work.number, *barred, *directory.sources(authors, fields.AUTHORS), *same_cast]
    others = np.setdiff1d(directory.sources(genres, fields.GENRES, kind=Kind.WORK), excluded).astype(np.int32)
    others = original_books(localized.catalogue, model.known(others))
    others = best_known_first(localized, others[~model.is_secondary(others)])[:MAX_CANDIDATES]
    readable = readability(directory, localized.language, own, others)
    is_suitable = (readable < Readability.UNLIKELY) & ~np.array(model.clashes(own, others), bool)

    links = directory.links_from(others, *fields.SUBJECTS)
    links = links[np.isin(links["target"], directory.targets(own, *fields.SUBJECTS))]
    shared = np.bincount(links["source"], minlength=len(directory.kinds))[others]
    order = np.lexsort((-shared, readable))
    others = others[order[is_suitable[order]]]
    refs = localized.refs_by_number(others[earlier_by_same_author(directory, others) == 0][: 2 * count])
    return np.array([ref.thing.number for ref in refs if not is_omnibus_title(ref.label)][:count], np.int32)
