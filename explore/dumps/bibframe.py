"""A work as BIBFRAME 2: a bf:Work, and a bf:Instance for each edition.

In BIBFRAME language and translator belong to a Work, so each translation is a bf:Work of its own.
"""

from collections.abc import Iterable, Sequence

from explore.rdf import Document, Node, Value
from graph import fields
from graph import vocabulary as v
from graph.access.localized import Ref
from graph.rdf.terms import Text, digest
from graph.text.languages import language_tag
from works.editions import Edition
from works.work import Work

RELATORS = "http://id.loc.gov/vocabulary/relators/"
_SUBJECT_CLASSES = {fields.PLACES: "bf:Place", fields.TIMES: "bf:Temporal", fields.ERAS: "bf:Temporal"}


class _BibframeDocument(Document):
    """A document with a method for each of BIBFRAME's recurring structures."""

    def resources(self, class_name: str, refs: Iterable[Ref]) -> list[Node]:
        return [self.add(ref.entry and ref.entry.iri, class_name, {"rdfs:label": [ref.text]}) for ref in refs]

    def title(self, text: Text, subtitle: Text | None = None, class_name: str = "bf:Title") -> Node:
        return self.add(
            None, class_name, {"bf:mainTitle": [text], "bf:subtitle": [subtitle] if subtitle else []}
        )

    def contributions(self, role: str, refs: Iterable[Ref]) -> list[Node]:
        return [
            self.add(None, "bf:Contribution", {"bf:agent": [agent], "bf:role": [RELATORS + role]})
            for agent in self.resources("bf:Agent", refs)
        ]

    def identifiers(self, class_name: str, values: Iterable[str]) -> list[Node]:
        return [self.add(None, class_name, {"rdf:value": [Text(value)]}) for value in values]

    def instance(self, edition: Edition, work: str) -> Node:
        publication: dict[str, Sequence[Value]] = {
            "bf:agent": self.resources("bf:Agent", edition.publishers),
            "bf:date": [Text(str(edition.year))] if edition.year else [],
        }
        extent = f"{edition.pages} pages" if edition.pages else edition.pages_text
        return self.add(
            edition.iri,
            "bf:Instance",
            {
                "bf:instanceOf": [work],
                "bf:title": [self.title(edition.title, edition.subtitle)],
                "bf:identifiedBy": self.identifiers("bf:Isbn", edition.isbns)
                + self.identifiers("bf:Local", edition.record_ids),
                "bf:provisionActivity": [self.add(None, "bf:Publication", publication)]
                if any(publication.values())
                else [],
                "bf:extent": [self.add(None, "bf:Extent", {"rdfs:label": [Text(extent)]})] if extent else [],
                "bf:seriesStatement": [each.ref.text for each in edition.series],
                "bf:contribution": self.contributions("ill", edition.illustrators)
                + self.contributions("ctb", edition.contributors),
            },
        )


def bibframe(work: Work) -> Document:
    """Return a document that describes the work, its translations and all their editions."""
    document = _BibframeDocument()
    ref = work.profile.ref
    iri = ref.thing.iri
    instances, translations = [], []
    for group in work.edition_groups:
        for version in group.versions:
            if not version.is_translation:
                instances += [document.instance(edition, iri) for edition in version.editions]
                continue
            first = version.editions[0]
            translation_iri = f"{v.OWN}translation:{digest(f'{iri} {first.iri}')}"
            properties: dict[str, Iterable[Value]] = {
                "bf:translationOf": [iri],
                "bf:title": [document.title(first.title)],
                "bf:language": document.resources("bf:Language", group.languages),
                "bf:contribution": document.contributions("aut", work.authors)
                + document.contributions("trl", version.translators),
                "bf:hasInstance": [
                    document.instance(edition, translation_iri) for edition in version.editions
                ],
            }
            translations.append(document.add(translation_iri, "bf:Work", properties))

    original_tags = {language_tag(each.entry.iri) for each in work.original_languages if each.entry}
    title = next((text for text in work.titles if text.language in original_tags), ref.text)
    variants = [
        document.title(text, class_name="bf:VariantTitle") for text in work.titles if text.text != title.text
    ]
    subjects = [
        node
        for field in fields.SUBJECTS
        if field is not fields.GENRES
        for node in document.resources(_SUBJECT_CLASSES.get(field, "bf:Topic"), work.subjects[field.name])
    ]
    document.add(
        iri,
        "bf:Work",
        {
            "bf:title": [document.title(title), *variants],
            "bf:contribution": document.contributions("aut", work.authors),
            "bf:language": document.resources("bf:Language", work.original_languages),
            "bf:genreForm": document.resources(
                "bf:GenreForm", (*work.forms, *work.subjects[fields.GENRES.name])
            ),
            "bf:subject": subjects,
            "bf:summary": [
                document.add(None, "bf:Summary", {"rdfs:label": [text]}) for text in work.profile.description
            ],
            "bf:awards": [Text(award.label) for award in work.awards],
            "bf:hasPart": document.resources("bf:Work", work.contains),
            "bf:partOf": document.resources("bf:Work", work.contained_in),
            "bf:translation": translations,
            "bf:hasInstance": instances,
        },
    )
    return document
