"""Things that have had a page and have none now, as when an import has withdrawn their records."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse

from graph.access.loader import LABELS
from graph.access.localized import LocalizedCatalogue
from graph.kinds import Kind
from graph.models import Resource
from graph.runtime.batches import batches
from graph.text.labels import natural_name

_MAX_IDS_IN_QUERY = 500


@dataclass(frozen=True)
class Withdrawn:
    """A thing that has left the catalogue. Its `label` is empty if that was before labels were kept."""

    id: str
    iri: str
    kind: Kind
    label: str

    @property
    def name(self) -> str:
        """Its last label as it is written in running text, such as "Mika Waltari"."""
        return natural_name(self.label) if self.kind in (Kind.AUTHOR, Kind.CHARACTER) else self.label

    @property
    def url(self) -> str:
        """The address that says that it was withdrawn, and leads to it again if it returns."""
        return reverse(f"{self.kind.path}:short", args=[self.id])


def withdrawn_by_id(localized: LocalizedCatalogue, ids: Iterable[str]) -> dict[str, Withdrawn]:
    """Map each ID to its withdrawn thing, following merges. Living things and unknown IDs are left out."""
    directory = localized.directory
    wanted = [id for id in dict.fromkeys(ids) if id.isascii() and id.isalnum()]
    living = directory.by_ids(wanted)
    resources = [
        resource
        for batch in batches([id for id in wanted if id not in living], _MAX_IDS_IN_QUERY)
        for resource in Resource.objects.filter(id__in=batch).select_related("merged_into")
    ]
    successors = {resource: resource.merged_into or resource for resource in resources}
    pages = directory.by_iris(each.iri for pair in successors.items() for each in pair)
    gone = {
        resource.id: successor
        for resource, successor in successors.items()
        if not any(directory.aliases.resolve(each.iri) in pages for each in (resource, successor))
    }
    localized.graph.load([resource.iri for resource in gone.values() if not resource.last_name], LABELS)
    found = {
        id: Withdrawn(resource.id, resource.iri, Kind[resource.kind.upper()], _label(localized, resource))
        for id, resource in gone.items()
    }
    return {id: found[id] for id in wanted if id in found}


def find_withdrawn(localized: LocalizedCatalogue, id: str) -> Withdrawn | None:
    """Return the withdrawn thing that has this ID, or None if it is living or has never been."""
    return withdrawn_by_id(localized, [id]).get(id)


def _label(localized: LocalizedCatalogue, resource: Resource) -> str:
    # A place or an award loses its page with the last link to it, but may still have its name.
    if not resource.last_name and localized.graph.values(resource.iri, *LABELS):
        return localized.graph.label(resource.iri, localized.language).text
    return resource.last_name
