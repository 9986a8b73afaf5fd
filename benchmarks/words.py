"""The raw material of generated catalogues: skewed choices, invented languages, ISBNs and triples."""

import random
import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import Generic, NamedTuple, TextIO, TypeVar

from stdnum import ean

from graph import vocabulary as v
from graph.rdf.terms import Term, Text, serialise

T = TypeVar("T")

BASE = "http://example.org/bench/"
VOCABULARY_SIZE = 40_000


class SeededRandom(random.Random):
    """A random number generator with two conveniences."""

    def chance(self, probability: float) -> bool:
        """Return True with this probability."""
        return self.random() < probability

    def shuffled(self, items: Sequence[T]) -> list[T]:
        """Return the items in a random order, leaving the original as it is."""
        return self.sample(items, len(items))


class Zipf(Generic[T]):
    """A pool whose item of rank r is drawn with weight (r + offset) ** -exponent.

    An offset flattens the top of the curve.
    """

    def __init__(self, rng: SeededRandom, items: Sequence[T], exponent: float = 1, offset: float = 0) -> None:
        self.rng = rng
        self.items = items
        self.weights = list(accumulate((rank + 1 + offset) ** -exponent for rank in range(len(items))))

    def draw(self, count: int) -> list[T]:
        """Draw this many items, with replacement."""
        return self.rng.choices(self.items, cum_weights=self.weights, k=count)

    def one(self) -> T:
        """Draw one item."""
        return self.draw(1)[0]

    def some(self, min_count: int, max_count: int) -> list[T]:
        """Draw a random number of items, within the bounds."""
        return self.draw(self.rng.randint(min_count, max_count))


def distribute(
    rng: SeededRandom, total: int, among: Sequence[int], exponent: float, offset: float
) -> Counter[int]:
    """Distribute exactly `total` things so that a few random takers get most, and count them by taker."""
    return Counter(Zipf(rng, rng.shuffled(among), exponent, offset).draw(total))


class Sounds(NamedTuple):
    """The parts that a language's words are made of.

    Each string lists its choices with spaces between. Repeats add weight, and "-" stands for nothing.
    """

    code: str
    onsets: str
    vowels: str
    codas: str
    finals: str
    endings: str
    surnames: str
    syllables: tuple[int, ...]
    compounds: float
    inflected: float


SOUNDS = {
    "fi": Sounds(
        "fin", "h j k k l l m n p r s s t t v", "a a a e e i i i o o u u aa ee ii uu ai ei oi au ie uo",
        "- - - - - - - l n r s", "- - - - - - - s kka tti",
        "n n n a ssa ssa sta lla lta lle ksi na t t ssakin nsa",
        "nen nen la sto", (2, 2, 2, 3, 3), 0.25, 0.55,
    ),
    "sv": Sounds(
        "swe", "b d f g h k l m n r s t v bl br fr gr kv sj sk sn st tr", "a a a e e i i o u y å ä ö",
        "- - - - l n r", "d g ck ll m n ng nd r rd st tt re a", "en en et er ar na arna ens s",
        "son berg ström lund", (1, 1, 2, 2), 0.2, 0.35,
    ),
    "en": Sounds(
        "eng", "b c d f g h l m n p r s t w br ch cl gr sh sp st th wh", "a a e e e i i o o u ea oo ou",
        "- - - - - n r", "d ck ght ll m n nd p r sh t th ve ry tion", "s s s ed ing ly",
        "son ton ley er", (1, 1, 2, 2), 0.04, 0.25,
    ),
}  # fmt: skip

_FRONT = str.maketrans("aou", "äöy")
_ENDS_IN_BACK_VOWELS = re.compile("[aou][^äöy]*$")


class Language:
    """Invented words that look like Finnish, Swedish or English, used with natural frequencies."""

    def __init__(self, rng: SeededRandom, tag: str) -> None:
        self.rng = rng
        self.tag = tag
        self.sounds = SOUNDS[tag]
        self.code = self.sounds.code
        self.onsets, self.vowels, self.codas, self.finals, self.endings, self.surnames = (
            choices.replace("-", "").split(" ") for choices in self.sounds[1:7]
        )
        # A dict, because the order of a set of strings changes from run to run.
        words: dict[str, None] = {}
        stems: list[str] = []
        while len(words) < VOCABULARY_SIZE:
            if len(stems) > 1000 and rng.chance(self.sounds.compounds):
                words["".join(rng.choices(stems, k=2))] = None
            else:
                stems.append(self.stem())
                words[stems[-1]] = None
        # Frequent words tend to be short.
        self.vocabulary = sorted(words, key=lambda word: len(word) + 8 * rng.random())
        self.prose = Zipf(rng, self.vocabulary, 1, 1.7)
        # Titles have few function words, so their curve is flatter at the top.
        self.title_words = Zipf(rng, self.vocabulary, 1, 40)
        self.forenames = Zipf(rng, [self.stem().capitalize() for _ in range(1500)], 1, 10)
        self.families = Zipf(rng, [self.surname() for _ in range(15_000)], 0.8, 20)
        self.headings: set[str] = set()

    def stem(self) -> str:
        """Invent a word."""
        pick = self.rng.choice
        syllables = pick(self.sounds.syllables)
        codas = [*self.rng.choices(self.codas, k=syllables - 1), pick(self.finals)]
        word = "".join(pick(self.onsets) + pick(self.vowels) + coda for coda in codas)
        return word.translate(_FRONT) if self.tag == "fi" and self.rng.chance(0.2) else word

    def attach(self, word: str, ending: str) -> str:
        """Add an ending to a word, by the language's spelling rules."""
        if self.tag != "fi":
            return word + (ending[1:] if word[-1] in "ae" and ending[0] in "ae" else ending)
        if word.endswith("s"):
            word = word[:-1] + "kse"
        # Vowel harmony follows the last part of a compound.
        return word + (ending if _ENDS_IN_BACK_VOWELS.search(word) else ending.translate(_FRONT))

    def inflect(self, words: list[str]) -> list[str]:
        """Add random endings to some of the words."""
        rng = self.rng
        share = self.sounds.inflected
        return [self.attach(w, rng.choice(self.endings)) if rng.chance(share) else w for w in words]

    def surname(self) -> str:
        stem = self.stem().capitalize()
        return self.attach(stem, self.rng.choice(self.surnames)) if self.rng.chance(0.6) else stem

    def person(self) -> Text:
        """Return a person's name in the form "Surname, Forename"."""
        return Text(f"{self.families.one()}, {self.forenames.one()}")

    def name(self) -> Text:
        """Invent a proper name, such as a place's."""
        return Text(self.stem().capitalize(), self.tag)

    def heading(self) -> Text:
        """Return a new label for a concept, made of words that also occur in prose."""
        label = self.rng.choice(self.vocabulary)
        while label in self.headings:
            label += self.rng.choice(("", " ")) + self.title_words.one()
        self.headings.add(label)
        return Text(label, self.tag)

    def title(self) -> Text:
        """Return a title of one to five words."""
        words = self.title_words.draw(self.rng.choice((1, 2, 2, 2, 3, 3, 4, 5)))
        return Text(" ".join(self.inflect(words)).capitalize(), self.tag)

    def text(self, min_count: int, max_count: int, phrase: str = "") -> Text:
        """Return sentences of a random number of words in all.

        The phrase, if any, is added to one of them.
        """
        words = self.inflect(self.prose.some(min_count, max_count))
        sentences = []
        while words:
            length = self.rng.randint(5, 16)
            sentences.append(" ".join(words[:length]).capitalize())
            del words[:length]
        if phrase:
            sentences[self.rng.randrange(len(sentences))] += " " + phrase
        return Text(". ".join(sentences) + ".", self.tag)


def isbn(rng: SeededRandom, serial: int, year: int) -> Text:
    """Return a valid ISBN as a cataloguer might type it, different for each serial below ten million."""
    body = f"95{serial * 7_654_321 % 10**7:07}"
    groups = [body[:3], body[3:5], body[5:]]
    if year < 2007 and rng.chance(0.8):
        check = sum(place * int(digit) for place, digit in enumerate(body, 1)) % 11
        groups.append("0123456789X"[check])
    else:
        groups = ["978", *groups, ean.calc_check_digit("978" + body)]
    return Text(rng.choice(("-", "-", "-", "", "", " ")).join(groups), "fi" if rng.chance(0.1) else "")


class TripleWriter:
    """Writes N-Triples to a stream. A node is an IRI, or a blank node's label such as "_:review7"."""

    def __init__(self, out: TextIO, rng: SeededRandom) -> None:
        self.out = out
        self.rng = rng
        self.counts: Counter[str] = Counter()
        # The things that others may link to, by kind.
        self.pools: dict[str, Zipf[str]] = {}

    def add(self, subject: str, predicate: str, *values: Term, chance: float = 1) -> None:
        """Write a triple for each value, or with probability 1 - `chance` write nothing."""
        if chance < 1 and not self.rng.chance(chance):
            return
        start = subject if subject[0] == "_" else f"<{subject}>"
        for value in dict.fromkeys(values):
            end = value if isinstance(value, str) and value[0] == "_" else serialise(value)
            self.out.write(f"{start} <{predicate}> {end} .\n")
            self.counts["triple"] += 1

    def new(self, kind: str, rdf_type: str = "", *names: Text, blank: float = 0) -> str:
        """Write the next thing of a kind, and return its node. `blank` is the chance of a blank node."""
        number = self.counts[kind]
        self.counts[kind] += 1
        node = f"_:{kind}{number}" if self.rng.chance(blank) else f"{BASE}{kind}/{number}"
        if rdf_type:
            self.add(node, v.TYPE, rdf_type)
        self.add(node, v.NAME, *(Text(name.text) if self.rng.chance(0.03) else name for name in names))
        return node

    def link(self, subject: str, predicate: str, pool: str, max_count: int = 1, chance: float = 1) -> None:
        """Link the subject to one or more random things from a pool, with probability `chance`."""
        if self.rng.chance(chance):
            self.add(subject, predicate, *self.pools[pool].some(1, max_count))

    def tree(
        self, kind: str, rdf_type: str, size: int, depth: int, parent_predicate: str
    ) -> list[tuple[str, str]]:
        """Write a hierarchy, make it a pool, and return (node, parent) pairs with parents first.

        A root's parent is "".
        """
        weights = [max(size / 4, 2) ** (level / depth) for level in range(depth)]
        widths = [max(1, int(size * weight / sum(weights))) for weight in weights[:-1]]
        pairs: list[tuple[str, str]] = []
        level = [""]
        for width in (*widths, max(1, size - sum(widths))):
            parents = Zipf(self.rng, level, 0.6).draw(width)
            level = [self.new(kind, rdf_type) for _ in parents]
            pairs += zip(level, parents, strict=True)
        for node, parent in pairs:
            if parent:
                self.add(node, parent_predicate, parent)
        self.pools[kind] = Zipf(self.rng, self.rng.shuffled([node for node, _ in pairs]), 1, 3)
        return pairs
