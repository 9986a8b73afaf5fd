"""The rules that join one author's books by their titles, from the surest to the weakest."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein
from rapidfuzz.fuzz import ratio

from ingest.grouping.clusters import Cluster, Clusters
from ingest.grouping.evidence import is_excerpt
from ingest.grouping.mentions import Mention, Mode, by

# This many records are not outvoted, and show that a work is well known under a title.
ESTABLISHED = 3
# Likeness of titles, from 0 to 100: across languages, its lead over the next best, and in one language.
COGNATE, LEAD, NEAR = 80, 12, 90
# Likeness is not tried for an author with more titles than this, such as a ministry.
MAX_TITLES = 2_000

_NUMBERS = re.compile(r"\d+")


def join_by_title(books: Sequence[Mention], clusters: Clusters) -> None:
    """Join those of one author's books in one medium that their titles show to be one work."""
    keyed = by(books, lambda book: book.key)
    for same in keyed.values():
        _join_same_key(same, clusters)
    for own, same in by(books, lambda book: book.own).items():
        _join_retitled(own, same, clusters)
        # A translation of a translation may name that as its original.
        if own in keyed and all(book.key != own for book in same) and len(clusters.among(same)) == 1:
            clusters.join(keyed[own][0], same[0])
    _join_variants(books, keyed, clusters)
    _join_alike(books, clusters)
    isbns = defaultdict(list)
    for book in books:
        for isbn in book.isbns:
            isbns[isbn].append(book)
    for same in isbns.values():
        # The volumes of a set share its ISBN, and have their own beside it.
        found = clusters.among(book for book in same if len(book.isbns) == 1)
        if len(found) == 2 and same_numbers(found[0].books[0].own, found[1].books[0].own):
            clusters.doubt(
                found[0].books[0], found[1].books[0], "the same author and ISBN, but different titles"
            )


def _join_same_key(books: list[Mention], clusters: Clusters) -> None:
    """Join books that have one key.

    A record that gives no year of birth or form goes with most of the others, and no form means prose.
    """
    if len(books) == 1:
        return
    births, modes = Counter(book.born for book in books), Counter(book.mode for book in books)
    if modes[Mode.PROSE] or modes[""] > ESTABLISHED * (len(books) - modes[""]):
        for book in books:
            if len(modes) > 1 and not book.mode:
                clusters.of(book).mode = Mode.PROSE
    heads: list[Mention] = []
    for book in sorted(books, key=lambda b: (not b.born, not b.mode, -births[b.born], -modes[b.mode])):
        if not any(clusters.join(head, book) for head in heads):
            heads.append(book)


def _join_retitled(own: str, books: list[Mention], clusters: Clusters) -> None:
    """Join books that bear one title, of which some name another title as the original."""
    retitled = [book for book in books if book.key != own]
    if not retitled:
        return
    claims = by(retitled, lambda book: book.key)
    for (key, (one, *_)), (other_key, (other, *_)) in combinations(list(claims.items())[:50], 2):
        if _is_form_of(key, other_key):
            clusters.join(one, other)
        else:
            clusters.doubt(one, other, "the same title, but different original titles")

    plain = [book for book in books if book.key == own]
    for cluster in clusters.among(plain):
        members = [book for book in plain if clusters.of(book) is cluster]
        languages = {book.language for book in members}
        # The Swedish name of one book may be the Norwegian name of another.
        fitting = [
            book for book in retitled if book.language in languages or "" in (*languages, book.language)
        ]
        if not (fitting or cluster.is_stated) and all(book.is_translation for book in members):
            fitting = retitled
        votes = Counter(map(clusters.of, fitting)).most_common(2)
        if not votes:
            clusters.doubt(members[0], retitled[0], "the title of one is a translation's title of the other")
            continue
        best, count = votes[0]
        witness = next(book for book in fitting if clusters.of(book) is best)
        if len(votes) > 1 and count < 2 * votes[1][1]:
            clusters.doubt(members[0], witness, "the same title is given to several originals")
        elif not _is_form_of(own, witness.key) and _are_originals(cluster, best, witness, count):
            clusters.doubt(members[0], witness, "few records say that these two originals are one work")
        else:
            clusters.join(members[0], witness)


def _are_originals(cluster: Cluster, other: Cluster, witness: Mention, witnesses: int) -> bool:
    """Whether both are works in their own right, which a wrong 240 must not chain together."""
    sides = cluster.books, [book for book in other.books if book.own != witness.own]
    if witness.is_translation:
        # In the translation's language, a record that names no translator proves nothing.
        languages = ({book.language for book in books if not book.is_translation} for books in sides)
        return all(found - {witness.language, ""} for found in languages)
    untranslated = [sum(not book.is_translation for book in books) for books in sides]
    # A book may have been published under two titles in its own language.
    return witnesses == 1 and min(untranslated) >= ESTABLISHED


def _join_variants(books: Sequence[Mention], keyed: dict[str, list[Mention]], clusters: Clusters) -> None:
    """Join books by their other titles, if those lead to one work. A record that names several joins none."""
    for book in books:
        own = clusters.of(book)
        keys = book.variants + book.related
        named = [other for key in keys for other in keyed.get(key, ()) if clusters.of(other) is not own]
        if len(clusters.among(named)) != 1 or not same_numbers(book.own, named[0].key):
            continue
        is_small = min(len(own.books), len(clusters.of(named[0]).books)) < ESTABLISHED
        languages = {other.language for other in named if not other.is_translation}
        is_foreign = (
            bool(languages) and "" not in languages | own.languages and own.languages.isdisjoint(languages)
        )
        has_original = (
            own.is_stated and any(not each.is_translation for each in own.books) and len(own.books) > 1
        )
        is_orphan = (book.is_translation and not own.is_stated) or (
            is_foreign and is_small and not has_original
        )
        # "Poems from Night" may name "Night" as a related work, but not as a title of its own.
        is_shortened = is_small and named[0].key in book.variants and _is_form_of(book.own, named[0].key)
        if (is_orphan and not is_excerpt(own.books, named)) or is_shortened:
            clusters.join(book, named[0])
        else:
            clusters.doubt(book, named[0], "one has the other's title as a variant title")


def _join_alike(books: Sequence[Mention], clusters: Clusters) -> None:
    """Join titles that differ by a slip, and translations into a sister language that name no original."""
    bearers = by(books, lambda book: book.key)
    for book in books:
        if book.own != book.key:
            bearers[book.own].append(book)
    # "|" marks a key that has more than a title in it.
    titles = sorted(title for title in bearers if len(title) > 6 and "|" not in title)
    if not 1 < len(titles) <= MAX_TITLES:
        return
    for title in titles:
        book = bearers[title][0]
        own = clusters.of(book)
        found = process.extract(title, titles, scorer=ratio, score_cutoff=COGNATE - LEAD, limit=None)
        scored = [
            (score, text, bearers[text][0])
            for text, score, _ in found
            if clusters.of(bearers[text][0]) is not own and same_numbers(title, text)
        ]
        if not scored:
            continue
        score, text, other = scored[0]
        theirs = clusters.of(other)
        rival = next((low for low, _, third in scored if clusters.of(third) is not theirs), 0)
        is_orphan = not own.is_stated and any(each.is_translation for each in own.books)
        is_cognate = is_orphan and score >= COGNATE and own.languages.isdisjoint(theirs.languages)
        is_slip = _is_slip(title, text) and (
            all(each.own != title for each in own.books) or len(theirs.books) >= ESTABLISHED > len(own.books)
        )
        if is_slip or (is_cognate and score - rival >= LEAD):
            clusters.join(book, other)
        elif is_cognate or score >= NEAR:
            clusters.doubt(book, other, "the titles are nearly the same")


def same_numbers(one: str, other: str) -> bool:
    """Return whether the keys of two titles have the same numbers in them."""
    return _NUMBERS.findall(one) == _NUMBERS.findall(other)


def _is_slip(one: str, other: str) -> bool:
    # Volumes A and B differ in their last letter.
    return len(one) > 10 and one[:-1] != other[:-1] and Levenshtein.distance(one, other, score_cutoff=1) == 1


def _is_form_of(one: str, other: str) -> bool:
    """Whether one title is the other shortened or misspelt."""
    return same_numbers(one, other) and (one in other or other in one or _is_slip(one, other))
