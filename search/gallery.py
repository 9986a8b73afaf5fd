"""The covers of the works that a search found, with what each shows."""

from dataclasses import dataclass

from graph import fields
from graph import vocabulary as v
from graph.access import helper_nodes
from graph.access.localized import Ref
from search.answer import Answer
from search.facets import COVER
from search.reasons import Reason
from search.results import Hit
from web.cards import Card, linked
from web.pictures import picture_url


@dataclass(frozen=True)
class Cover:
    """One cover of a work: the address of its picture, and the keywords for what it shows."""

    card: Card
    picture: str
    shows: tuple[Ref, ...]


def best_covers(answer: Answer, hits: list[Hit]) -> list[Cover]:
    """Return one cover for each hit: the one that shows the most of what was searched for.

    Of equally good covers, one that has a picture is preferred.
    """
    localized, selection = answer.localized, answer.selection
    graph, directory = localized.graph, localized.directory
    nodes = graph.walk((hit.card.ref.thing.iri for hit in hits), (fields.EDITIONS, (v.COVER,)))
    graph.load(nodes, (v.FILE_URL, v.KEYWORD))
    localized.prefetch(keyword for _, keyword in graph.pairs(nodes, (v.KEYWORD,)))
    ids = [choice.value for choice in selection.choices if choice.facet is COVER and not choice.excluded]
    chosen = {entry.number for entry in directory.by_ids(ids).values()}

    def best_cover(card: Card, reasons: list[Reason]) -> Cover:
        wanted = chosen | {reason.trail[-1].thing.number for reason in reasons}
        editions = graph.links(card.ref.thing.iri, *fields.EDITIONS)
        covers = [
            Cover(
                card,
                picture_url(helper_nodes.picture_address(graph, node)),
                localized.values(node, fields.COVER_KEYWORDS) if isinstance(node, str) else (),
            )
            for edition in sorted(editions)
            for node in graph.values(edition, v.COVER)
        ]

        def score(cover: Cover) -> tuple[int, bool]:
            shown = {number for ref in linked(cover.shows) for number in directory.above(ref.thing.number)}
            return len(shown & wanted), bool(cover.picture)

        return max(covers, key=score, default=Cover(card, card.picture, ()))

    return [best_cover(hit.card, hit.reasons) for hit in hits]
