"""A query's terms while they are being read: which belong to a title, and which have been used up."""

from collections.abc import Iterable, Sequence

from search.language.query import Term
from search.language.words import GAP
from search.understanding import phrases


def is_plain(term: Term) -> bool:
    """Return whether a term is one word that is neither quoted nor excluded. Only those are interpreted."""
    return not (term.literal or term.excluded)


def significant(terms: Iterable[Term]) -> list[Term]:
    """Return the terms that say something: neither stop words nor exclusions."""
    return [term for term in terms if not (term.excluded or term.is_optional)]


class Sentence:
    """Terms by their positions. Each reader finds its phrases among those left, and takes them."""

    def __init__(self, text: str, terms: Sequence[Term], titles: Sequence[range] = ()) -> None:
        self.text = text
        self.terms = list(terms)
        self._titles = titles
        self.taken: set[int] = set()

    def find(self, *names: str) -> list[range]:
        """Return where the phrases of some word lists are, from the left. Of overlapping ones, the longest.

        A phrase inside a title does not count: "Looking for Alaska" asks for nothing.
        """
        line = "".join(
            f"{term.text} " if self.is_free(position) else f"{GAP} "
            for position, term in enumerate(self.terms)
        )
        runs = [
            range(line.count(" ", 0, match.start()), line.count(" ", 0, match.end()))
            for name in names
            if phrases.any_of(name).search(line)
            for pattern in phrases.patterns(name)
            for match in pattern.finditer(line)
        ]
        chosen = []
        used: set[int] = set()
        for run in sorted(runs, key=len, reverse=True):
            if run and used.isdisjoint(run) and not self.is_in_title(run):
                chosen.append(run)
                used.update(run)
        return sorted(chosen, key=lambda run: run.start)

    def is_in_title(self, run: range) -> bool:
        """Return whether some positions are all within one title or name."""
        return any(run[0] in title and run[-1] in title for title in self._titles)

    def is_free(self, position: int) -> bool:
        """Return whether there is a plain word at a position, and it has not been taken."""
        return (
            0 <= position < len(self.terms) and position not in self.taken and is_plain(self.terms[position])
        )

    def free(self, positions: Iterable[int] | None = None) -> list[int]:
        """Return those of the positions that are free, or all the free ones."""
        return list(filter(self.is_free, range(len(self.terms)) if positions is None else positions))

    def at(self, positions: Iterable[int]) -> list[Term]:
        """Return the terms at some positions."""
        return [self.terms[position] for position in positions]

    def take(self, *runs: Iterable[int]) -> None:
        """Mark positions as used up, so that their words are not searched for."""
        self.taken.update(*runs)

    def left(self) -> list[Term]:
        """Return the terms that have not been taken."""
        return [term for position, term in enumerate(self.terms) if position not in self.taken]

    def typed(self, positions: Iterable[int]) -> str:
        """Return the words at some positions as they were typed."""
        spans = sorted({term.span for term in self.at(positions)})
        return " ".join(self.text[start:end] for start, end in spans).strip(",.;:!?")

    def text_without(self, positions: Iterable[int]) -> str:
        """Return the text without the words at some positions. The rest of a compound stays."""
        removed = set(positions)
        text = self.text
        for start, end in sorted({term.span for term in self.at(removed)}, reverse=True):
            kept = (
                term.text
                for position, term in enumerate(self.terms)
                if term.span == (start, end) and position not in removed
            )
            text = text[:start] + " ".join(kept) + text[end:]
        return " ".join(text.split())
