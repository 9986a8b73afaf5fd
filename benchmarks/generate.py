"""Writes a catalogue of BookSampo's shape as N-Triples: `python -m benchmarks.generate OUT.nt`."""

import argparse
import math
from collections import Counter
from pathlib import Path
from typing import NamedTuple, TextIO

from benchmarks.words import BASE, SOUNDS, Language, SeededRandom, TripleWriter, Zipf, distribute, isbn
from graph import vocabulary as v
from graph.rdf.terms import Text

LAST_YEAR = 2024
SIZES = {
    "work": 93_000, "edition": 127_000, "author": 25_000, "contributor": 4_000, "character": 19_000,
    "cover": 27_000, "review": 15_000, "series": 2_900, "place": 4_000, "publisher": 1_500, "prize": 200,
    "school": 80,
}  # fmt: skip
# For each tree of concepts: its size at scale 1, and its levels.
TREES = {
    "genre": (300, 4), "theme": (7_500, 6), "character-type": (2_000, 5), "setting": (1_200, 5),
    "era": (250, 4), "occupation": (600, 4), "nationality": (150, 4),
}  # fmt: skip
# For each subject field: its tree, and the most values that a work has.
SUBJECTS = {
    v.GENRE: ("genre", 2), v.THEME: ("theme", 7), v.CHARACTER_TYPE: ("character-type", 3),
    v.SETTING: ("setting", 2), v.PLACE: ("place", 2), v.ERA: ("era", 1),
}  # fmt: skip
FORMS = (v.NOVEL, v.POETRY_COLLECTION, v.PICTURE_BOOK, v.STORY_COLLECTION, v.COMICS, v.PLAY, v.ESSAYS)


class Author(NamedTuple):
    """What the generator remembers of an author."""

    iri: str
    name: Text
    language: Language
    born: int


class Work(NamedTuple):
    """What the generator remembers of a work."""

    author: Author
    form: str
    title: Text


class CatalogueGenerator(TripleWriter):
    """The generator of one catalogue. The same scale and seed always give the same bytes.

    It keeps only names and titles, which texts must be able to mention. The rest is written as it is made.
    """

    def __init__(self, out: TextIO, scale: float, seed: int) -> None:
        rng = SeededRandom(seed)
        super().__init__(out, rng)
        self.scale = scale
        self.size = {kind: max(2, round(size * scale)) for kind, size in SIZES.items()}
        self.languages = [Language(rng, tag) for tag in SOUNDS]
        self.fi, self.sv, self.en = self.languages
        self.mother_tongues = [self.fi] * 5 + [self.sv] * 2 + [self.en] * 3
        names = [Text(f"{self.fi.name()}-palkinto", "fi") for _ in range(self.size["prize"])]
        self.prizes = Zipf(rng, [(self.new("prize", "", name), name) for name in names])
        self.awards: dict[tuple[str, int], str] = {}
        self.works: list[Work] = []
        self.oeuvres = self.plan()
        everything = range(len(self.works))
        books = [n for n in everything if self.works[n].form != v.SHORT_STORY]
        self.reprints = distribute(rng, self.size["edition"] - len(books), books, 0.7, 10)
        self.reviews = distribute(rng, self.size["review"], books, 0.6, 20)
        self.characters = distribute(rng, self.size["character"], everything, 0.3, 20)
        self.covered = set(rng.sample(range(self.size["edition"]), self.size["cover"]))
        self.series_starts = set(rng.sample(books, min(len(books), self.size["series"])))
        self.famous = Zipf(rng, rng.shuffled(books), 0.8, 10)

    def plan(self) -> list[range]:
        """Invent every author and title, and return the range of work numbers that each author has."""
        rng = self.rng
        authors = range(self.size["author"])
        oeuvres = []
        more = distribute(rng, self.size["work"] - len(authors), authors, 0.85, 10)
        forms = Zipf(rng, FORMS, 1.8)
        for n in authors:
            language = rng.choice(self.mother_tongues)
            author = Author(
                f"{BASE}author/{n}", language.person(), language, int(rng.triangular(1780, 2000, 1965))
            )
            oeuvres.append(range(len(self.works), len(self.works) + 1 + more[n]))
            form = ""
            for _ in oeuvres[-1]:
                # Stories follow the collection that holds them.
                story = form == v.STORY_COLLECTION or (form == v.SHORT_STORY and rng.chance(0.8))
                form = v.SHORT_STORY if story else forms.one()
                self.works.append(Work(author, form, language.title()))
        return oeuvres

    def concepts(self, kind: str, size: int, depth: int) -> None:
        """Write one tree of concepts, with labels in three languages."""
        parent_predicate = v.SUBCLASS_OF if kind == "setting" else v.BROADER
        pairs = self.tree(kind, v.CONCEPT, round(size * self.scale), depth, parent_predicate)
        for node, _ in pairs:
            self.add(node, v.NAME, *(language.heading() for language in self.languages))
            self.add(node, v.OTHER_NAME, Text(self.fi.heading().text), chance=0.2)
        if kind == "theme":
            leaf, parent = pairs[-1]
            self.add(parent, v.BROADER, leaf)  # a cycle
            # Works use some themes under a second IRI, in the odd shapes that real ones have.
            used = list(self.pools[kind].items)
            for rank in range(5, len(used), 200):
                alias = f"{BASE}käsite#{rank}_%28vanha%29"
                self.add(alias, v.IDENTICAL, used[rank])
                used.insert(rank + 1, alias)
            self.pools[kind] = Zipf(self.rng, used, 1, 3)

    def places(self) -> None:
        """Write the tree of places, each of which lies near its parent."""
        rng = self.rng
        spots = {"": (20.0, 10.0, 40.0)}
        for node, parent in self.tree("place", v.PLACE_CLASS, self.size["place"], 5, v.BROADER):
            north, east, reach = spots[parent]
            north, east = north + rng.uniform(-reach, reach), east + 3 * rng.uniform(-reach, reach)
            spots[node] = north, east, reach / 4
            names = [language.name() for language in self.languages[: rng.randint(1, 3)]]
            self.add(node, v.LABEL if rng.chance(0.1) else v.NAME, *names)
            self.add(node, v.LATITUDE, Text(f"{north:.4f}"))
            self.add(node, v.LONGITUDE, Text(f"{east:.4f}"))

    def background(self) -> None:
        """Write all that works and authors link to: concepts, places, years, publishers and the like."""
        for kind, (size, depth) in TREES.items():
            self.concepts(kind, size, depth)
        self.places()
        for year in range(1780, LAST_YEAR + 1):
            self.add(f"{BASE}year/{year}", v.TYPE, v.DATE)
            self.add(f"{BASE}year/{year}", v.NAME, Text(str(year), "" if year % 3 else "fi"))
        for kind, rdf_type in (("publisher", v.PUBLISHER_CLASS), ("school", "")):
            nodes = [self.new(kind, rdf_type, self.fi.name()) for _ in range(self.size[kind])]
            self.pools[kind] = Zipf(self.rng, nodes, 1.17)
        people = (
            self.new("contributor", v.PERSON, self.fi.person()) for _ in range(self.size["contributor"])
        )
        self.pools["contributor"] = Zipf(self.rng, list(people), 0.9, 10)

    def award(self, year: int) -> str:
        """Return a random prize's award for a year, writing it the first time."""
        prize, name = self.prizes.one()
        year = min(year, LAST_YEAR)
        if (prize, year) not in self.awards:
            self.awards[prize, year] = node = self.new("award", "", Text(f"{name} {year}", "fi"))
            self.add(node, v.AWARD_SERIES, prize)
            self.add(node, v.AWARD_YEAR, Text(str(year)))
        return self.awards[prize, year]

    def essay(self) -> Text:
        """Return the text of a review or a biography.

        One in five mentions a work, in its title's language.
        """
        if self.rng.chance(0.8):
            return self.rng.choice((self.fi, self.fi, self.fi, self.sv)).text(40, 160)
        author, _, title = self.works[self.famous.one()]
        return author.language.text(40, 160, f"{author.name.text.partition(',')[0]} {title}")

    def person(self, author: Author) -> None:
        """Write an author."""
        rng = self.rng
        node = self.new("author", v.PERSON, author.name)
        if self.counts["author"] > 1 and rng.chance(0.02):
            self.add(node, v.SAME_PERSON, f"{BASE}author/{rng.randrange(self.counts['author'] - 1)}")
            return  # A pen name has no life of its own.
        self.add(node, v.PERSON_OTHER_NAME, author.language.person(), chance=0.15)
        self.add(node, v.GENDER, rng.choice((v.MALE, v.FEMALE)), chance=0.95)
        self.add(node, v.MOTHER_TONGUE, v.LEXVO + author.language.code, chance=0.8)
        self.add(node, v.BORN, f"{BASE}year/{author.born}", chance=0.85)
        if (died := author.born + rng.randint(60, 95)) <= LAST_YEAR:
            self.add(node, v.DIED, f"{BASE}year/{died}")
            self.link(node, v.DEATHPLACE, "place", chance=0.6)
        self.link(node, v.BIRTHPLACE, "place", chance=0.7)
        self.link(node, v.LIVED_IN, "place", 3, 0.4)
        self.link(node, v.NATIONALITY, "nationality", chance=0.9)
        self.link(node, v.OCCUPATION, "occupation", 3, 0.7)
        self.link(node, v.SCHOOL, "school", chance=0.06)
        if rng.chance(0.08):
            self.add(node, v.PERSON_AWARD, self.award(author.born + rng.randint(25, 60)))
        if rng.chance(0.3):
            self.add(node, v.BIOGRAPHY, self.essay())

    def edition(self, work: str, title: Text, language: Language, year: int, publisher: str) -> str:
        """Write one edition of a work, and return its node."""
        rng = self.rng
        serial = self.counts["edition"]
        node = self.new("edition", v.EDITION, title, blank=0.002)
        self.add(work, v.HAS_EDITION, node)
        self.add(node, v.LANGUAGE, v.LEXVO + language.code)
        self.add(node, v.YEAR, f"{BASE}year/{year}", chance=0.98)
        self.add(node, v.PUBLISHER, publisher if rng.chance(0.7) else self.pools["publisher"].one())
        pages = str(16 + int(rng.lognormvariate(5.3, 0.6)))
        self.add(
            node, v.PAGES, Text(pages, "", v.XSD + "integer") if rng.chance(0.7) else Text(f"{pages} s.")
        )
        self.link(node, v.ILLUSTRATOR, "contributor", chance=0.1)
        if rng.chance(0.2):
            self.add(node, v.SUBTITLE, language.title())
        if year >= 1970:
            self.add(rng.choice((work, node)), v.ISBN, isbn(rng, serial, year))
        if serial in self.covered:
            self.add(node, v.COVER, cover := self.new("cover", v.COVER_CLASS))
            self.add(cover, v.FILE_URL, f"https://covers.invalid/{serial}.jpg")
            self.link(cover, v.KEYWORD, "theme", 6)
        return node

    def editions(self, number: int, node: str, year: int, publisher: str) -> str:
        """Write all editions of a work, and return the first.

        Those in other languages are its translations.
        """
        rng = self.rng
        author, _, title = self.works[number]
        first = self.edition(node, title, author.language, year, publisher)
        self.add(first, v.FIRST_PUBLICATION, v.TRUE)
        titles = {author.language: title}
        for _ in range(self.reprints[number]):
            language = rng.choice((self.fi, self.fi, self.fi, self.sv, self.en, author.language))
            if language not in titles:
                titles[language] = language.title()
                self.add(node, v.NAME, titles[language])
            later = rng.randint(year, min(year + 60, LAST_YEAR))
            edition = self.edition(node, titles[language], language, later, publisher)
            if language is not author.language:
                self.add(edition, v.ORIGINAL, first)
                self.link(edition, v.TRANSLATOR, "contributor")
        return first

    def content(self, number: int, node: str, year: int, topics: dict[str, list[str]]) -> None:
        """Write a work's author, subjects, description, reviews and links to other works."""
        rng = self.rng
        author, _, title = self.works[number]
        self.add(node, v.CREATOR, author.iri)
        self.add(node, v.ORIGINAL_LANGUAGE, v.LEXVO + author.language.code)
        for field, (tree, max_count) in SUBJECTS.items():
            sources = (rng.chance(0.5) for _ in range(rng.randint(max_count // 3, max_count)))
            self.add(
                node,
                field,
                *(rng.choice(topics[tree]) if own else self.pools[tree].one() for own in sources),
            )
        if rng.chance(0.6):
            self.add(node, v.DESCRIPTION, rng.choice((self.fi, author.language)).text(30, 80))
        for _ in range(self.reviews[number]):
            self.add(node, v.REVIEW, review := self.new("review", blank=0.02))
            self.add(review, v.REVIEW_TEXT, self.essay())
            self.link(review, v.CREATOR, "contributor", chance=0.7)
        if rng.chance(0.04):
            self.add(node, v.WORK_AWARD, self.award(year + 1))
        if rng.chance(0.015):
            self.add(
                node,
                v.FILM,
                self.new("film", "", Text(f"{title} ({rng.randint(max(year, 1920), LAST_YEAR)})")),
            )
        if rng.chance(0.04):
            self.add(node, v.RECOMMENDS, *(f"{BASE}work/{n}" for n in self.famous.some(1, 4) if n != number))

    def oeuvre(self, numbers: range) -> None:
        """Write an author and their works, which share topics, characters, series and mostly a publisher."""
        rng = self.rng
        author = self.works[numbers[0]].author
        self.person(author)
        topics = {tree: self.pools[tree].draw(max_count) for tree, max_count in SUBJECTS.values()}
        publisher = self.pools["publisher"].one()
        book = series = ""
        place = 0
        cast: list[str] = []
        years = sorted(rng.randint(author.born + 20, min(author.born + 60, LAST_YEAR)) for _ in numbers)
        for number, year in zip(numbers, years, strict=True):
            _, form, title = self.works[number]
            node = self.new("work", form, title)
            self.content(number, node, year, topics)
            if cast:
                self.add(node, v.CHARACTER, rng.choice(cast[-3:]), chance=0.25)
            for _ in range(self.characters[number]):
                cast.append(self.new("character", v.CHARACTER_CLASS, author.language.person()))
                self.add(node, v.CHARACTER, cast[-1])
                self.link(cast[-1], v.KEYWORD, "character-type", 3)
            if form == v.SHORT_STORY:
                self.add(node, v.HAS_PART, part := self.new("part", v.PART, title, blank=0.02))
                self.add(part, v.PART_OF, book)
                continue
            book = self.editions(number, node, year, publisher)
            if number in self.series_starts:
                series, place = self.new("series", v.SERIES, author.language.title()), 0
            if series and (place == 0 or rng.chance(0.4)):
                place += 1
                self.add(book, v.IN_SERIES, part := self.new("number", v.NUMBERED_PART, blank=0.02))
                self.add(part, v.PART_NUMBER, Text(str(place)))
                self.add(part, v.PART_SERIES, series)


def generate(path: Path | str, scale: float = 1, seed: int = 1) -> Counter[str]:
    """Write a catalogue to the file, and return the number of triples and of each kind of thing."""
    if not 0 < scale < math.inf:
        raise ValueError("The scale must be a positive number.")
    with Path(path).open("w", encoding="utf-8", newline="\n") as out:
        catalogue = CatalogueGenerator(out, scale, seed)
        catalogue.background()
        for numbers in catalogue.oeuvres:
            catalogue.oeuvre(numbers)
    return catalogue.counts


def main() -> None:
    """Generate the file that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, metavar="OUT.nt")
    parser.add_argument("--scale", type=float, default=1, help="1 is about 3.2 million triples")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    try:
        counts = generate(options.out, options.scale, options.seed)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    print(", ".join(f"{kind} {count:,}" for kind, count in counts.most_common()))


if __name__ == "__main__":
    main()
