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
from recommendations.similarity import features
from recommendations.similarity.storage import load_matrix, save_matrix

# A hub is a work that resembles a great many others, and would turn up on every page. It is known by how
# near it is to its nearest few in a sample of the catalogue.
HUB_SAMPLE = 800
HUB_NEIGHBOURS = 5
HUB_PENALTY = 0.8
# A prolific author has many chances to be on a shelf, so each of them is made a little smaller.
PROLIFIC_PENALTY = 0.012
_CHUNK = 10_000


def build(folder: Path, directory: Directory, loader: TripleLoader, touched: set[int] | None) -> None:
    """Write the files that `Model` reads into the folder.

    `touched` holds the things that have changed, or is None if all must be read. Only the descriptions of
    the changed works are read from the store.
    """
    size, works = len(directory.kinds), directory.all(Kind.WORK)
    fresh = works if touched is None else np.intersect1d(works, np.fromiter(touched, np.int32))
    incidental, for_children = features.special_genres(directory, loader)
    subjects = features.subject_matrix(directory, incidental)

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
    traits = features.work_traits(directory, incidental, for_children)
    # For each work, the number of works by its most prolific author.
    author_output = np.zeros(size, np.float32)
    works_by_author = np.bincount(links["target"], minlength=size)
    np.maximum.at(author_output, links["source"], works_by_author[links["target"]])
    traits["prior"] = -HUB_PENALTY * hubs - PROLIFIC_PENALTY * np.log(np.maximum(author_output, 1))

    words = features.description_matrix(marks)
    for name, rows in {"subjects": subjects, "words": words}.items():
        save_matrix(folder / name, rows)
        # The transpose, whose rows list the works that have one subject or word.
        save_matrix(folder / f"{name}-turned", rows.T)
    save_matrix(folder / "marks", marks)
    save_matrix(folder / "authorship", written_by.T)
    arrays.save(folder / "hubs.npy", hubs)
    arrays.save(folder / "traits.npy", traits)
    arrays.save(
        folder / "author-lengths.npy", features.row_lengths(written_by.T.astype(np.float32) @ subjects)
    )


def _hubness(subjects: Matrix, written_by: Matrix, works: Numbers, all_works: Numbers) -> Any:
    """Return, for each of the works, its mean likeness to its nearest few in a sample of all works."""
    described = all_works[np.diff(subjects.indptr)[all_works] > 0]
    sample = described[:: max(math.ceil(len(described) / HUB_SAMPLE), 1)]
    # In a small catalogue, a work's nearest few are its true kin, and no sign of a hub.
    if len(described) < 10 * HUB_NEIGHBOURS:
        return 0
    neighbours = HUB_NEIGHBOURS if len(sample) < len(described) else max(len(sample) // 10, HUB_NEIGHBOURS)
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
