"""Makes the recommender's matrices in a draft, before it is published."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.directory import arrays
from graph.directory.hierarchy import Matrix, matrix
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from recommendations.derivatives.finder import find_derivatives
from recommendations.derivatives.stored import pairs_file
from recommendations.names import Meaning, load_names
from recommendations.similarity import features
from recommendations.similarity.storage import load_matrix, save_matrix
from recommendations.similarity.traits import make_traits
from search.language.lexicon import Lexicon

# A hub is a work that resembles a great many others, and would turn up on every page. It is known by how
# near it is to its nearest few in a sample of the catalogue.
HUB_SAMPLE = 2500
HUB_NEIGHBOURS = 12
HUB_PENALTY = 0.65
# For its mean likeness to all works, which is high if it has only the commonest subjects.
ORDINARY_PENALTY = 3.5
MANY_SUBJECTS = 14
# A prolific author has many chances to be on a shelf, so each of them is made a little smaller.
PROLIFIC_PENALTY = 0.037
# For each doubling of a work's prominence, above what one well-catalogued edition gives.
PROMINENCE_WEIGHT = 0.1
ORDINARY_PROMINENCE = 6
# In a large catalogue the sample shrinks, so that there are no more pairs to compare than this.
MAX_HUB_PAIRS = 80_000_000
MIN_HUB_NEIGHBOURS = 5
# In a smaller catalogue, a work's nearest few are its true kin, and no sign of a hub.
MIN_COMPARED = 50
_CHUNK = 4000


def build(
    folder: Path, directory: Directory, loader: TripleLoader, lexicon: Lexicon, touched: set[int] | None
) -> None:
    """Write the files that `Model` and `Derivatives` read into the folder.

    `touched` holds the things that have changed, or is None if all must be read. Only the descriptions of
    the changed works are read from the store.
    """
    size, works = len(directory.kinds), directory.all(Kind.WORK)
    fresh = works if touched is None else np.intersect1d(works, np.fromiter(touched, np.int32))
    names = load_names(lexicon, np.flatnonzero(directory.kinds).astype(np.int32))
    traits = make_traits(directory, names)
    subjects = features.subject_matrix(
        directory, ignored=np.flatnonzero(traits["meaning"] == Meaning.EMPTY).astype(np.int32)
    )

    entries = directory.entries(fresh)
    loader.load((entry.iri for entry in entries), (v.DESCRIPTION,))
    marks = features.word_marks(
        ((entry.number, text.text) for entry in entries for text in loader.texts(entry.iri, v.DESCRIPTION)),
        size,
    )
    hubs = np.zeros(size, np.float32)
    if touched is not None:
        old = load_matrix(folder / "marks", features.WORD_COLUMNS).copy()
        old.resize((size, features.WORD_COLUMNS))
        is_untouched = ~np.isin(np.arange(size), list(touched))
        marks = (marks + features.scale_rows(old, is_untouched)).astype(bool)
        marks.eliminate_zeros()
        old_hubs = arrays.load(folder / "hubs.npy")
        # Hubs are measured against the whole catalogue, which a few new works hardly change.
        if len(fresh) < len(works) / 20:
            hubs[: len(old_hubs)] = old_hubs
        else:
            fresh = works

    links = directory.links_from(works, fields.AUTHORS)
    written_by = matrix(links["source"], links["target"], size)
    hubs[fresh] = _hubness(subjects, written_by, fresh, directory.by_name(works, "fi"))
    traits["prior"] = (
        PROMINENCE_WEIGHT * np.log2(np.maximum(directory.things["prominence"] / ORDINARY_PROMINENCE, 1))
        - HUB_PENALTY * hubs
        - ORDINARY_PENALTY * _ordinariness(subjects)
        - PROLIFIC_PENALTY * traits["output"]
    )
    derivatives = find_derivatives(directory, names, marks)
    arrays.save(pairs_file(folder), derivatives)
    traits["secondary"] = directory.things["derived"]
    # A biography is a book in its own right.
    traits["secondary"][derivatives["work"][directory.kinds[derivatives["origin"]] != Kind.AUTHOR]] = True
    # An author is known by their own books.
    links = links[~(traits["secondary"] | directory.things["non_book"])[links["source"]]]
    authorship = matrix(links["target"], links["source"], size)

    words = features.description_matrix(marks)
    for name, rows in {"subjects": subjects, "words": words}.items():
        save_matrix(folder / name, rows)
        # The transpose, whose rows list the works that have one subject or word.
        save_matrix(folder / f"{name}-turned", rows.T)
    save_matrix(folder / "marks", marks)
    save_matrix(folder / "authorship", authorship)
    arrays.save(folder / "hubs.npy", hubs)
    arrays.save(folder / "traits.npy", traits)
    arrays.save(folder / "author-lengths.npy", features.row_lengths(authorship.astype(np.float32) @ subjects))


def _ordinariness(subjects: Matrix) -> Any:
    """Return each work's mean likeness to all works, or 0 in a catalogue too small to tell."""
    counts = np.diff(subjects.indptr)
    described = np.count_nonzero(counts)
    if described < MIN_COMPARED:
        return 0
    # A record with only a genre or two is brief, which does not make its book ordinary.
    return subjects @ subjects.sum(axis=0) / described * np.minimum(counts / MANY_SUBJECTS, 1) ** 2


def _hubness(subjects: Matrix, written_by: Matrix, works: Numbers, all_works: Numbers) -> Any:
    """Return, for each of the works, its mean likeness to its nearest few in a sample of all works."""
    described = all_works[np.diff(subjects.indptr)[all_works] > 0]
    if len(described) < MIN_COMPARED:
        return 0
    size = min(HUB_SAMPLE, MAX_HUB_PAIRS // len(described))
    sample = described[:: math.ceil(len(described) / size)]
    if len(sample) < len(described):
        neighbours = max(HUB_NEIGHBOURS * size // HUB_SAMPLE, MIN_HUB_NEIGHBOURS)
    else:
        neighbours = max(len(sample) // 10, MIN_HUB_NEIGHBOURS)
    columns = np.unique(subjects[sample].indices)
    sample_subjects = subjects[sample][:, columns].T.toarray(order="C")
    sample_authors = written_by[sample].T.tocsr()
    found = [np.zeros(0, np.float32)]
    for start in range(0, len(works), _CHUNK):
        chunk = works[start : start + _CHUNK]
        likeness = subjects[chunk][:, columns] @ sample_subjects
        # Likeness to itself, or to its author's other works, does not make a work a hub.
        likeness[(written_by[chunk] @ sample_authors).nonzero()] = 0
        likeness[chunk[:, None] == sample] = 0
        likeness.sort(axis=1)  # Quicker than a partition, which the many zeros slow down.
        found.append(likeness[:, -neighbours:].mean(axis=1))
    return np.concatenate(found)
