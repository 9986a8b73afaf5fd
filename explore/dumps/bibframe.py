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


class _Writer(Document):
    def things(self, kind: str, refs: Iterable[Ref]) -> list[Node]:
        return [self.add(ref.entry and ref.entry.iri, kind, {"rdfs:label": [ref.text]}) for ref in refs]

    def title(self, text: Text, subtitle: Text | None = None, kind: str = "bf:Title") -> Node:
        return self.add(None, kind, {"bf:mainTitle": [text], "bf:subtitle": [subtitle] if subtitle else []})

    def contributions(self, role: str, refs: Iterable[Ref]) -> list[Node]:
        return [
            self.add(None, "bf:Contribution", {"bf:agent": [agent], "bf:role": [RELATORS + role]})
            for agent in self.things("bf:Agent", refs)
        ]

    def identifiers(self, kind: str, values: Iterable[str]) -> list[Node]:
        return [self.add(None, kind, {"rdf:value": [Text(value)]}) for value in values]

    def instance(self, edition: Edition, work: str) -> Node:
        publication: dict[str, Sequence[Value]] = {
            "bf:agent": self.things("bf:Agent", edition.publishers),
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
    out, ref = _Writer(), work.profile.ref
    iri = ref.thing.iri
    instances, translations = [], []
    for group in work.edition_groups:
        for version in group.versions:
            if not version.is_translation:
                instances += [out.instance(edition, iri) for edition in version.editions]
                continue
            first = version.editions[0]
            own = f"{v.OWN}translation:{digest(f'{iri} {first.iri}')}"
            told: dict[str, Iterable[Value]] = {
                "bf:translationOf": [iri],
                "bf:title": [out.title(first.title)],
                "bf:language": out.things("bf:Language", group.languages),
                "bf:contribution": out.contributions("aut", work.authors)
                + out.contributions("trl", version.translators),
                "bf:hasInstance": [out.instance(edition, own) for edition in version.editions],
            }
            translations.append(out.add(own, "bf:Work", told))

    tags = {language_tag(each.entry.iri) for each in work.original_languages if each.entry}
    title = next((text for text in work.titles if text.language in tags), ref.text)
    variants = [out.title(text, kind="bf:VariantTitle") for text in work.titles if text.text != title.text]
    subjects = [
        node
        for field in fields.SUBJECTS
        if field is not fields.GENRES
        for node in out.things(_SUBJECT_CLASSES.get(field, "bf:Topic"), work.subjects[field.name])
    ]
    out.add(
        iri,
        "bf:Work",
        {
            "bf:title": [out.title(title), *variants],
            "bf:contribution": out.contributions("aut", work.authors),
            "bf:language": out.things("bf:Language", work.original_languages),
            "bf:genreForm": out.things("bf:GenreForm", (*work.forms, *work.subjects[fields.GENRES.name])),
            "bf:subject": subjects,
            "bf:summary": [
                out.add(None, "bf:Summary", {"rdfs:label": [t]}) for t in work.profile.description
            ],
            "bf:awards": [Text(award.label) for award in work.awards],
            "bf:hasPart": out.things("bf:Work", work.contains),
            "bf:partOf": out.things("bf:Work", work.contained_in),
            "bf:translation": translations,
            "bf:hasInstance": instances,
        },
    )
    return out
