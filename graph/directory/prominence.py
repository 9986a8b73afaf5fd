"""Works out how prominent each work and author is, from what the catalogue knows about them.

Each sign of a work's standing adds points by its logarithm: the second edition says more than the twentieth.
Everything is counted again at each change, since a work's points also depend on what links to it.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph import vocabulary as v
from graph.directory.layout import ROLE, Numbers, Records
from graph.fields import Field
from graph.kinds import Kind

# The points for the first of each. The second and third together add as many again, and so on.
EDITION = 2.0
TRANSLATION = 1.5
AWARD = 1.5
# A subject such as "classics". It is all that a catalogue with one edition of each book may know.
ACCLAIM = 2.0
# Any more such subjects are other spellings of the same.
MAX_ACCLAIMS = 2
# A review, a book about the work, an adaptation or a librarian's recommendation.
MENTION = 1.0
COLLECTION = 0.5
DESCRIPTION = 0.5
COVER = 0.5
OPENS_SERIES = 0.5
SUBJECT = 0.3
# Another edition of anything by the same author. It mostly orders works of which little else is known.
BY_SAME_AUTHOR = 0.3

# The terms whose numbers `rank` needs.
TERMS = (v.NOVEL, v.NON_FICTION, v.WORK_ITSELF)

_Mask = NDArray[np.bool_]
_Points = NDArray[np.float64]


class _Links:
    """The links from works, by field."""

    def __init__(self, links: Records, kinds: NDArray[np.uint8]) -> None:
        self.size = len(kinds)
        self.is_work: _Mask = kinds == Kind.WORK
        self._links = links
        self._roles = np.ascontiguousarray(links["role"])

    def of(self, *roles: Field) -> Records:
        is_wanted = np.zeros(len(ROLE), bool)
        is_wanted[[ROLE[role] for role in roles]] = True
        found = self._links.take(np.flatnonzero(is_wanted.take(self._roles)))
        return found.compress(self.is_work[found["source"]])

    def count(self, numbers: Numbers) -> NDArray[np.intp]:
        return np.bincount(numbers, minlength=self.size)

    def count_from(self, *roles: Field) -> NDArray[np.intp]:
        return self.count(self.of(*roles)["source"])

    def having(self, role: Field, value: int | None) -> _Mask:
        links = self.of(role)
        return self.count(links["source"][links["target"] == value]) > 0


def rank(things: Records, all_links: Records, term_numbers: Mapping[str, int]) -> None:
    """Fill in the columns `prominence`, `derived` and `non_book`. `term_numbers` numbers the TERMS."""
    links = _Links(all_links, things["kind"])
    subjects = links.of(*fields.SUBJECTS)
    about_works = subjects[links.is_work[subjects["target"]] & (subjects["source"] != subjects["target"])]
    things["non_book"] = links.count_from(fields.MEDIUM) > 0
    things["derived"] = _derived(things, links, about_works, term_numbers)

    series = links.of(fields.SERIES)
    mentions = (
        things["reviews"]
        + links.count(about_works["target"])
        + links.count(links.of(fields.PICKS)["target"])
        + links.count_from(fields.ADAPTATIONS)
    )
    headings = links.of(*fields.SUBJECTS, fields.OTHER_HEADINGS)
    acclaims = links.count(headings["source"][things["acclaims"][headings["target"]]])
    signs = (
        (EDITION, np.maximum(things["editions"] - 1, 0)),
        (TRANSLATION, np.maximum(links.count_from(fields.LANGUAGES) - 1, 0)),
        (AWARD, links.count_from(fields.AWARDS)),
        (ACCLAIM, np.minimum(acclaims, MAX_ACCLAIMS)),
        (MENTION, mentions),
        (COLLECTION, links.count_from(fields.COLLECTIONS)),
        (DESCRIPTION, things["described"]),
        (COVER, things["pictured"]),
        (OPENS_SERIES, links.count(series["source"][series["value"] == 1]) > 0),
        (SUBJECT, links.count(subjects["source"])),
    )
    points = np.zeros(links.size)
    for weight, count in signs:
        points += weight * np.log2(1.0 + count)
    things["prominence"] = _with_authors(things, links, points * links.is_work)


def _derived(things: Records, links: _Links, about_works: Records, term_numbers: Mapping[str, int]) -> _Mask:
    """Mark the works that are said to be derived, that hold several novels, or that study another work."""
    held = links.of(fields.COLLECTIONS)
    is_novel = links.having(fields.FORM, term_numbers.get(v.NOVEL))
    # A book that has had more editions than its parts is the work itself.
    is_reprinted = things["editions"][held["source"]] >= np.maximum(things["editions"][held["target"]], 1)
    holds_novels = links.count(held["target"][is_novel[held["source"]] & is_reprinted]) > 1
    is_non_fiction = links.having(fields.FORM, term_numbers.get(v.NON_FICTION))
    is_study = is_non_fiction & (links.count(about_works["source"]) > 0)
    is_stated = links.count_from(fields.DERIVATION) > 0
    stands_alone = links.having(fields.DERIVATION, term_numbers.get(v.WORK_ITSELF))
    return (is_stated | holds_novels | is_study) & ~stands_alone


def _with_authors(things: Records, links: _Links, points: _Points) -> _Points:
    """Add to each work's points some for its author's other books, and give authors points of their own."""
    authorships = links.of(fields.AUTHORS)
    is_counted = ~(things["derived"] | things["non_book"])
    works, authors = authorships["source"], authorships["target"]
    editions = np.maximum(things["editions"][works], 1) * is_counted[works]
    others = np.bincount(authors, editions, links.size)[authors] - editions
    # The mean, so that an anthology does not get the points of the best known of its many authors.
    mean_others = np.bincount(works, np.log2(1 + others), links.size) / np.maximum(links.count(works), 1)
    # An author's points are the root of the sum of squares: a few great books outweigh many unknown ones.
    squares = np.bincount(authors, (points[works] * is_counted[works]) ** 2, links.size)
    total: _Points = np.where(links.is_work, points + BY_SAME_AUTHOR * mean_others, np.sqrt(squares))
    # Sums depend a little on their order, which an update and a rebuild do not share.
    return total.round(3)
