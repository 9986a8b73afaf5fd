"""“For you”: what is like the books that the reader has liked."""

from dataclasses import dataclass

import numpy as np

from community import visibility
from community.models import ListItem, User
from community.resources import entries_of
from community.shelves.models import Shelf
from graph.access.localized import LocalizedCatalogue, Ref
from recommendations.similar import Suggestion, pick_works, suggestions

SOURCES = 6
EACH = 3


@dataclass(frozen=True)
class Because:
    source: Ref
    similar: list[Suggestion]


def for_you(localized: LocalizedCatalogue, user: User) -> list[Because]:
    """From the best rated and latest books. Nothing is suggested that the reader already has."""
    rows = list(visibility.shelvings(user, user))
    listed = list(
        ListItem.objects.filter(booklist__author=user).order_by("-pk").values_list("resource", flat=True)
    )
    works = entries_of(localized, [*(row.resource_id for row in rows), *listed])
    disliked = [row.resource_id for row in rows if row.rating and row.rating < 3 and row.resource_id in works]
    rows.sort(key=lambda row: -(row.rating or (2.5 if row.shelf == Shelf.WANT else 3.5)))
    liked = [id for id in (*(row.resource_id for row in rows), *listed) if id in works and id not in disliked]

    def like(number: int) -> np.typing.NDArray[np.int32]:
        return np.array([number], np.int32)

    barred = [work.number for work in works.values()]
    # How like a disliked book each work is. A suggestion must be more like the liked one.
    unwanted: dict[int, float] = {}
    for id in disliked[:SOURCES]:
        for pick in pick_works(localized, like(works[id].number), 2 * EACH, per_author=2, barred=barred):
            unwanted[pick.number] = max(pick.score, unwanted.get(pick.number, 0))
    found: list[Because] = []
    for work in list(dict.fromkeys(works[id] for id in liked))[: 2 * SOURCES]:
        picks = pick_works(localized, like(work.number), 2 * EACH, per_author=1, barred=barred)
        if picks := [pick for pick in picks if pick.score > unwanted.get(pick.number, 0)][:EACH]:
            barred += [pick.number for pick in picks]
            found.append(Because(localized.ref(work.iri), suggestions(localized, picks)))
        if len(found) == SOURCES:
            break
    return found
