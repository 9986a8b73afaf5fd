"""What sort of book each work is, apart from its subjects: its form, its audience and its time."""

import re
from typing import Any

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.fields import Field
from graph.kinds import Kind
from recommendations import names as naming
from recommendations.names import Meaning, Names
from works.series_types import story_series

# Books of different groups are seldom alternatives to each other. The groups are numbered from 1. Group 0
# is unknown, and goes with any.
_FORM_GROUPS = (
    (v.PICTURE_BOOK,),
    (v.COMICS, v.COMIC),
    (v.NOVEL, v.STORY_COLLECTION, v.SHORT_STORY, v.FAIRY_TALES, v.FAIRY_TALE),
    (v.PLAY, v.PLAYS, v.RADIO_PLAY, v.SINGLE_RADIO_PLAY),
    (v.POETRY_COLLECTION, v.POEM, v.FOLK_POETRY, v.FOLK_POEM, v.APHORISMS),
    (v.NON_FICTION, v.ESSAYS),
)
# The values of `youth`. A book for both children and adults is in the middle, with those for young adults.
FOR_ADULTS, FOR_YOUNG_ADULTS, FOR_CHILDREN = range(3)
_CHILDRENS_GENRE = re.compile(
    r"^lasten|^barn(?!d)|^children|^juvenile|kuvakirjat$|bilderböcker$|^picture book"
)

# An edition that came out when its author would have been older than this is taken for a reprint.
MAX_WRITING_AGE = 85
USUAL_WRITING_AGE = 45

# A row of traits.npy, which has one for each thing in the directory. The names are stored in the file.
TRAITS = np.dtype(
    [
        # Of a work
        ("sort", "u1"),  # The number of its form group.
        ("youth", "i1"),
        ("sequel", "?"),
        ("has_genre", "?"),
        ("secondary", "?"),  # Whether it is derived from another work, or borrows from one.
        ("age", "f4"),  # On a logarithmic scale, and NaN if it has no year.
        ("output", "f4"),  # The logarithm of the number of works by its most prolific author.
        ("prior", "f4"),  # Added to its score, whatever it is compared with.
        # Of a subject
        ("meaning", "u1"),
        ("stems", "u4", naming.MAX_STEMS),  # Near synonyms share one.
    ]
)


def make_traits(directory: Directory, names: Names) -> Any:
    """Return a row of `TRAITS` for each thing. The caller fills in `secondary` and `prior`."""
    found = np.zeros(len(directory.kinds), TRAITS)
    works = directory.all(Kind.WORK)
    found["stems"] = np.arange(len(found))[:, None]
    subjects = directory.with_broader(directory.targets(works, *fields.SUBJECTS))
    named = [subject for subject in subjects.tolist() if subject in names]
    found["meaning"][named] = [naming.meaning(names[subject]) for subject in named]
    found["stems"][named] = np.reshape(
        [naming.stems(names[subject]) for subject in named], (-1, naming.MAX_STEMS)
    )

    # In reverse, so that a work of several forms ends up in the first of their groups.
    for group, forms in reversed(list(enumerate(_FORM_GROUPS, 1))):
        found["sort"][_works_with(directory, fields.FORM, *forms)] = group
    found["youth"] = _youth(directory, names)
    genres = directory.links_from(works, fields.GENRES)
    is_telling = found["meaning"][genres["target"]] == Meaning.TELLING
    found["has_genre"][genres["source"][is_telling]] = True
    later_parts = directory.links_from(works, fields.SERIES)
    later_parts = later_parts[later_parts["value"] > 1]
    stories = story_series(directory, np.unique(later_parts["target"]))
    found["sequel"][later_parts["source"][np.isin(later_parts["target"], stories)]] = True

    authorships = directory.links_from(works, fields.AUTHORS)
    output = np.zeros(len(found), np.float32)
    counts = np.bincount(authorships["target"], minlength=len(found))
    np.maximum.at(output, authorships["source"], np.log(counts[authorships["target"]]))
    found["output"] = output
    # On this scale 2015 is as far from 2020 as 1850 is from 1900.
    years = _years_of_writing(directory)
    dated = (years != 0) & (directory.kinds == Kind.WORK)
    latest = np.percentile(years[dated], 99) if dated.any() else 0
    found["age"] = np.where(dated, np.log(np.maximum(latest - years, 0) + 10), np.nan)
    return found


def _works_with(directory: Directory, field: Field, *iris: str) -> Numbers:
    values = [entry.number for entry in directory.by_iris(iris).values()]
    return directory.sources(directory.with_narrower(values), field)


def _youth(directory: Directory, names: Names) -> Any:
    """Return each work's audience. Where none is stated, its form and genres tell children's books."""
    youth = np.full(len(directory.kinds), FOR_ADULTS, np.int8)
    genres = directory.targets(directory.all(Kind.WORK), fields.GENRES).tolist()
    childrens = [genre for genre in genres if any(map(_CHILDRENS_GENRE.search, names.get(genre, ())))]
    youth[directory.sources(directory.with_narrower(childrens), fields.GENRES)] = FOR_CHILDREN
    youth[_works_with(directory, fields.FORM, v.PICTURE_BOOK)] = FOR_CHILDREN
    children, young_adults, adults = (
        _works_with(directory, fields.AUDIENCES, iri) for iri in (v.CHILDREN, v.YOUNG_ADULTS, v.ADULTS)
    )
    youth[adults] = FOR_ADULTS
    youth[children] = FOR_CHILDREN
    youth[np.union1d(young_adults, np.intersect1d(children, adults))] = FOR_YOUNG_ADULTS
    return youth


def _years_of_writing(directory: Directory) -> Any:
    """Return each work's year, or a guess from its author's life if it has none or only a reprint's."""
    works = directory.all(Kind.WORK)
    years = directory.things["year"].astype(np.float32)
    undated = np.setdiff1d(works, directory.links_from(works, fields.ORIGINAL_YEAR)["source"])
    authorships = directory.links_from(undated, fields.AUTHORS)
    # The birth of the youngest author, without whom the work did not exist.
    born = np.full(len(years), -np.inf, np.float32)
    authorships = authorships[years[authorships["target"]] != 0]
    np.maximum.at(born, authorships["source"], years[authorships["target"]])
    is_guessed = np.isfinite(born) & ((years == 0) | (years > born + MAX_WRITING_AGE))
    return np.where(is_guessed, born + USUAL_WRITING_AGE, years)
