"""The suggestions of the “For you” page: works that are like those that the reader has liked."""

from dataclasses import dataclass

import numpy as np

from community import visibility
from community.models import ListItem, Shelving, User
from community.resources import entries_by_id
from community.shelves.models import Shelf
from graph.access.localized import LocalizedCatalogue, Ref
from recommendations.similar import Suggestion, pick_works, suggestions

MAX_GROUPS = 6
GROUP_SIZE = 3


@dataclass(frozen=True)
class SuggestionGroup:
    """One of the reader's books, and the works that are suggested because they are like it."""

    source: Ref
    similar: list[Suggestion]


def _liking(row: Shelving) -> float:
    """Return the rating or, for an unrated book, a guess at it from the shelf."""
    return row.rating or (2.5 if row.shelf == Shelf.WANT else 3.5)


def for_you(localized: LocalizedCatalogue, user: User) -> list[SuggestionGroup]:
    """Return suggestions based on the user's best rated and latest books, in a group for each book.

    Nothing is suggested that is already on the user's shelves or lists.
    """
    rows = list(visibility.shelvings(user, user))
    listed = list(
        ListItem.objects.filter(booklist__author=user).order_by("-pk").values_list("resource", flat=True)
    )
    works = entries_by_id(localized, [*(row.resource_id for row in rows), *listed])
    disliked = [row.resource_id for row in rows if row.rating and row.rating < 3 and row.resource_id in works]
    rows.sort(key=_liking, reverse=True)
    liked = [id for id in (*(row.resource_id for row in rows), *listed) if id in works and id not in disliked]

    def as_array(number: int) -> np.typing.NDArray[np.int32]:
        return np.array([number], np.int32)

    barred = [work.number for work in works.values()]
    # A work is suggested only if it is more like the liked book than like any disliked one.
    likeness_to_disliked: dict[int, float] = {}
    for id in disliked[:MAX_GROUPS]:
        for pick in pick_works(
            localized, as_array(works[id].number), 2 * GROUP_SIZE, per_author=2, barred=barred
        ):
            likeness_to_disliked[pick.number] = max(pick.score, likeness_to_disliked.get(pick.number, 0))
    groups: list[SuggestionGroup] = []
    for work in list(dict.fromkeys(works[id] for id in liked))[: 2 * MAX_GROUPS]:
        picks = pick_works(localized, as_array(work.number), 2 * GROUP_SIZE, per_author=1, barred=barred)
        picks = [pick for pick in picks if pick.score > likeness_to_disliked.get(pick.number, 0)]
        picks = picks[:GROUP_SIZE]
        if picks:
            barred += [pick.number for pick in picks]
            groups.append(SuggestionGroup(localized.ref(work.iri), suggestions(localized, picks)))
        if len(groups) == MAX_GROUPS:
            break
    return groups
