"""Which sections of the portal have nothing in them, so that the menu and the footer can leave them out.

Their addresses keep working.
"""

from contextlib import suppress

from django.core.cache.backends.locmem import LocMemCache
from django.db import Error as DatabaseError
from django.http import HttpRequest

from community import visibility
from community.models import Article, BookList, Tagging, Topic
from community.view_helpers import viewer_of
from explore.maps.places import filled_maps
from explore.statistics.pages import has_statistics
from graph import catalogue, fields
from graph.catalogue import Catalogue
from graph.kinds import Kind

# Every page asks about readers' content, so each process reuses the answer for half a minute.
community_cache = LocMemCache("navigation", {"TIMEOUT": 30})

_INDEXED_KINDS = (
    *(Kind.CHARACTER, Kind.SERIES, Kind.CONCEPT),
    *(Kind.PLACE, Kind.AWARD, Kind.PUBLISHER, Kind.SCHOOL),
)
_COMMUNITY_MODELS = {"forums": Topic, "blog": Article, "lists": BookList, "tags": Tagging}


def empty_sections(request: HttpRequest) -> frozenset[str]:
    """Return the sections to hide, each named by the first part of its path.

    The forums and the blog are shown to those who could write the first post.
    """
    empty: set[str] = set()
    # Error pages have the menu too, and the store or the database may be what failed.
    with suppress(Exception):
        empty |= catalogue.current().cached(_empty_in_catalogue)
    with suppress(Exception):
        empty |= community_cache.get_or_set("empty", _empty_in_community) or set()
        if viewer := viewer_of(request):
            empty -= {"forums", "blog"} if viewer.can_publish else {"forums"}
    return frozenset(empty)


def _empty_in_catalogue(current: Catalogue) -> set[str]:
    directory = current.directory
    works = directory.all(Kind.WORK)
    is_filled: dict[str, object] = {
        kind.path: directory.in_use[directory.all(kind)].any() for kind in _INDEXED_KINDS
    }
    is_filled |= {
        "authors": len(directory.all(Kind.AUTHOR)),
        "covers": directory.things["pictured"][works].any()
        or len(directory.targets(works, fields.COVER_KEYWORDS)),
        "maps": filled_maps(current),
        "statistics": has_statistics(current),
    }
    return {section for section, filled in is_filled.items() if not filled}


def _empty_in_community() -> set[str]:
    try:
        return {name for name, model in _COMMUNITY_MODELS.items() if not visibility.public(model).exists()}
    except DatabaseError:
        # This is cached too, so that not every page waits for a database that is down.
        return set()
