"""Says why a best match was found: by the sentence and the few links that have most of the query's words."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from graph import fields
from graph.access.paths import Paths
from graph.directory.read import Entry
from graph.directory.routes import step
from graph.rdf.terms import Text
from search import indexed_fields, passages
from search.answer import Answer
from search.language.words import words
from search.reasons import Reason

MAX_LINKS = 3
# A link is shown only if it weighs this share of the hit's weightiest sentence or link.
MIN_LINK_SHARE = 0.15

_PROSE = [own for own in indexed_fields.OWN_TEXTS if own.name in ("description", "reviews")]
_NEAR_HOPS = [
    route.hops[0]
    for field, route in indexed_fields.ROUTES
    if field in (indexed_fields.CREATORS, indexed_fields.DIRECT) and len(route.hops) == 1
]


class BestReasons:
    """The reasons for some of an answer's best matches, whose texts and links are read in bulk."""

    def __init__(self, answer: Answer, works: list[Entry]) -> None:
        self._localized = localized = answer.localized
        self._weight = answer.best.weight
        self._texts: dict[str, list[tuple[indexed_fields.OwnText, Text]]] = defaultdict(list)
        paths = Paths(localized.graph, {work.iri for work in works})
        for own in _PROSE:
            found = [(iri, text) for iri, text in paths.follow(*own.path) if isinstance(text, Text)]
            # Of equally good sentences, the one in the reader's language is shown.
            for iri, text in sorted(found, key=lambda pair: (pair[1].language != localized.language, pair)):
                self._texts[iri].append((own, text))

        self._links: dict[int, dict[int, fields.Field]] = defaultdict(dict)
        numbers = np.unique(np.array([work.number for work in works], np.int32))
        for hop in _NEAR_HOPS:
            starts, ends, roles = step(localized.directory, numbers, hop)
            for start, end, role in zip(starts.tolist(), ends.tolist(), roles.tolist(), strict=True):
                self._links[start].setdefault(end, fields.LINKS[role])
        names = answer.searcher.lexicon.names({end for ends in self._links.values() for end in ends})
        self._names = {number: name.split() for number, name in names.items()}
        self._link_weights = {number: self._weights(name) for number, name in self._names.items()}
        counted = {number for number, weights in self._link_weights.items() if weights}
        self._shown = {work.number: self._weightiest_links(work, counted) for work in works}
        refs = localized.refs_by_number({end for ends in self._shown.values() for end in ends})
        self._refs = {ref.thing.number: ref for ref in refs}

    def by_words(self, work: Entry) -> list[Reason]:
        """Return the work's weightiest sentence and links. Its title stands in for a missing sentence."""
        title = self._localized.ref(work.iri).text
        weight, sentence = self._weightiest_sentence(self._texts[work.iri])
        if not sentence:
            weight, sentence = self._weightiest_sentence([(indexed_fields.NAMES, title)])
        reasons = [sentence] if sentence else []
        for end in self._shown[work.number]:
            if end in self._refs and sum(self._link_weights[end]) >= MIN_LINK_SHARE * weight:
                field = self._links[work.number][end]
                reasons.append(Reason(field.name, field.describe_match(), (self._refs[end],)))
        return reasons

    def opening(self, work: Entry) -> Text:
        """Return the first sentence that describes the work, or else its title."""
        for _own, text in self._texts[work.iri]:
            for sentence in passages.sentences(text.text):
                return Text(sentence, text.language)
        return self._localized.ref(work.iri).text

    def _weights(self, found: Iterable[str]) -> set[float]:
        """Return the weight of each word that counted. A word's forms weigh the same, and count once."""
        return set(map(self._weight, found)) - {0.0}

    def _weightiest_sentence(
        self, texts: list[tuple[indexed_fields.OwnText, Text]]
    ) -> tuple[float, Reason | None]:
        most, best = 0.0, None
        for own, text in texts:
            for sentence in passages.sentences(text.text):
                if (weight := sum(self._weights(words(sentence)))) > most:
                    most, best = weight, (own, text.language, sentence)
        if not best:
            return 0, None
        own, language, sentence = best
        passage = passages.marked(sentence, self._weight)
        return most, Reason(own.name, str(own.label), passage=passage, language=language)

    def _weightiest_links(self, work: Entry, counted: set[int]) -> list[int]:
        """Return the linked things whose names weigh most. Each has a word that the earlier ones lack."""
        weights = self._link_weights
        links = self._links[work.number]

        def order(end: int) -> tuple[float, bool, int, int]:
            return -sum(weights[end]), links[end] is not fields.AUTHORS, len(self._names[end]), end

        shown: list[int] = []
        seen: set[float] = set()
        for end in sorted(counted.intersection(links), key=order):
            if not weights[end] <= seen and len(shown) < MAX_LINKS:
                shown.append(end)
                seen |= weights[end]
        return shown
