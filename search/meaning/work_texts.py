"""Writes the text that stands for a work: its title, its description and its subjects."""

from collections import defaultdict
from collections.abc import Iterator

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.access.paths import Paths
from graph.catalogue import Catalogue
from graph.directory.read import Entry
from graph.kinds import Kind
from graph.rdf.terms import Term, Text
from graph.runtime.batches import batches
from graph.subjects import vagueness
from graph.text.labels import in_best_language
from search.language.words import words
from works import descriptions

# Every model knows English best, so a text that the catalogue has in several languages is taken in English.
LANGUAGE = "en"
# No model reads further than this.
MAX_LENGTH = 2000
BATCH_SIZE = 500

_SUBJECTS = [field for field in fields.SUBJECTS if field.weight is not fields.Weight.NONE]


def work_texts(catalogue: Catalogue) -> Iterator[tuple[str, str]]:
    """Yield the ID and the text of every work, the most prominent first.

    A text depends on nothing but the work and the names of its subjects, so other changes leave it alone.
    """
    directory = catalogue.directory
    names: dict[Term, str] = {}
    for numbers in batches(directory.by_prominence(directory.all(Kind.WORK), LANGUAGE).tolist(), BATCH_SIZE):
        works = directory.entries(numbers)
        loader = TripleLoader(catalogue.store, directory.aliases)
        loader.load(
            (work.iri for work in works),
            (*LABELS, v.DESCRIPTION, *(term for field in _SUBJECTS for term in field.terms)),
        )
        subjects = _subjects(loader, works, names)
        for work in works:
            title = loader.label(work.iri, LANGUAGE).text
            parts = (title, _description(loader, work), ", ".join(subjects[work.iri]))
            yield work.id, " ".join(". ".join(filter(None, parts)).split())[:MAX_LENGTH]


def _description(loader: TripleLoader, work: Entry) -> str:
    texts = descriptions.best_first(in_best_language(loader.texts(work.iri, v.DESCRIPTION), LANGUAGE))
    return texts[0].text.strip().removesuffix(".") if texts else ""


def _subjects(loader: TripleLoader, works: list[Entry], names: dict[Term, str]) -> dict[str, dict[str, None]]:
    """Return the distinct names of each work's subjects by its IRI. Those looked up stay in `names`."""
    paths = Paths(loader, {work.iri for work in works})
    by_field = [paths.values(field) for field in _SUBJECTS]
    unnamed = {subject for pairs in by_field for _, subject in pairs} - names.keys()
    loader.load((subject for subject in unnamed if isinstance(subject, str)), LABELS)
    for subject in unnamed:
        name = (subject if isinstance(subject, Text) else loader.label(subject, LANGUAGE)).text
        is_empty = vagueness.meaning([" ".join(words(name))]) is vagueness.Meaning.EMPTY
        names[subject] = "" if is_empty else name

    found: dict[str, dict[str, None]] = defaultdict(dict)
    for pairs in by_field:
        for name, work in sorted((names[subject], work) for work, subject in pairs if names[subject]):
            found[work][name] = None
    return found
