"""Loads a work with all that its page and its JSON show."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.text.labels import in_best_language
from web.cards import Card, creators, unlinked
from web.profiles import Award, Profile, WebLink, awards, load_around, profile, web_links
from works.editions import Edition, InSeries, LanguageGroup, group_editions, in_series, isbns, load_editions
from works.series import reading_order

# The properties that lead to the helper nodes which are loaded with a work.
_HELPER_TERMS = (
    *fields.EDITIONS,
    *fields.AWARDS.terms,
    *fields.FULL_TEXT.terms,
    v.REVIEW,
    v.COMBINED_KEYWORD,
    v.IN_SERIES,
    v.COVER,
)


@dataclass(frozen=True)
class SeriesPlace(InSeries):
    """A work's place in a series, with the works that come before and after it."""

    previous: Ref | None
    next: Ref | None


@dataclass(frozen=True)
class Review:
    """A review of a work. Any of its parts may be empty."""

    paragraphs: tuple[Text, ...]
    reviewers: tuple[Ref, ...]
    published_in: tuple[Ref, ...]
    links: tuple[WebLink, ...]


@dataclass(frozen=True)
class Work:
    """A work in the reader's language, with its editions and all else that its page and its JSON show."""

    profile: Profile
    card: Card
    # These include the authors that the data gives only as text.
    authors: tuple[Ref, ...]
    titles: tuple[Text, ...]
    subtitle: Text | None
    forms: tuple[Ref, ...]
    first_year: Ref | None
    # False if the year is only that of the earliest edition in the catalogue.
    year_is_original: bool
    original_languages: tuple[Ref, ...]
    # The values of each of `fields.WORK_FACTS` by its name, even if there are none.
    fact_values: dict[str, tuple[Ref, ...]]
    combined_keywords: tuple[tuple[Ref, ...], ...]
    text_sample: tuple[Text, ...]
    full_text: tuple[WebLink, ...]
    isbns: tuple[str, ...]
    invalid_isbns: tuple[str, ...]
    editions: tuple[Edition, ...]
    edition_groups: list[LanguageGroup]
    series: tuple[SeriesPlace, ...]
    awards: tuple[Award, ...]
    reviews: tuple[Review, ...]
    adaptations: tuple[Ref, ...]
    # The works that librarians recommend to its readers.
    picks: tuple[Ref, ...]
    # The stories in a collection, and the collections that a story is in.
    contains: list[Ref]
    contained_in: list[Ref]

    @property
    def subjects(self) -> dict[str, tuple[Ref, ...]]:
        """The values of each field that says what the work is about, by the field's name."""
        return {field.name: self.fact_values[field.name] for field in fields.SUBJECTS}

    @property
    def facts(self) -> list[Fact]:
        """The facts that have values, for the page. Picks that have pages are on a shelf instead."""
        facts = [Fact(field, self.fact_values[field.name]) for field in fields.WORK_FACTS]
        facts.append(Fact(fields.PICKS, tuple(ref for ref in self.picks if not ref.entry)))
        return [fact for fact in facts if fact.values]

    @property
    def unlinked(self) -> dict[str, list[str]]:
        """The values that are only text in the data, by the JSON key that would hold their links."""
        refs_by_key = {"authors": self.authors}
        for field in fields.WORK_FACTS:
            if field.target and field.in_json:
                refs_by_key[field.api_name] = self.fact_values[field.name]
        refs_by_key["adaptations"] = self.adaptations
        refs_by_key["series"] = tuple(place.ref for place in self.series)
        refs_by_key["awards"] = tuple(award.series for award in self.awards)
        return unlinked(refs_by_key)


def load_work(localized: LocalizedCatalogue, entry: Entry) -> Work:
    """Read a work from the catalogue, with its editions and other helper nodes."""
    graph, directory, iri = localized.graph, localized.directory, entry.iri
    load_around(localized, entry, _HELPER_TERMS, depth=2)
    work_profile = profile(localized, entry)
    editions = load_editions(localized, iri)
    original_languages = localized.values(iri, fields.ORIGINAL_LANGUAGE)
    authors = creators(localized, iri)
    valid_isbns, invalid_isbns = isbns(localized, iri)

    def other_works_by_year(numbers: Numbers) -> list[Ref]:
        return localized.refs_by_number(
            directory.by_year(numbers[numbers != entry.number], localized.language)
        )

    return Work(
        profile=work_profile,
        card=Card(work_profile.ref, authors),
        authors=authors,
        titles=tuple(dict.fromkeys([*work_profile.names, *(edition.title for edition in editions)])),
        subtitle=_subtitle(editions, work_profile.ref.label),
        forms=tuple(localized.refs_by_number(directory.targets(entry.number, fields.FORM))),
        first_year=localized.ref(f"{v.YEARS}{entry.year}") if entry.year else None,
        year_is_original=_year_is_original(localized, entry, editions),
        original_languages=original_languages,
        fact_values={field.name: _distinct_values(localized, iri, field) for field in fields.WORK_FACTS},
        combined_keywords=_combined_keywords(localized, iri),
        text_sample=localized.prose(iri, fields.TEXT_SAMPLE),
        full_text=web_links(localized, iri, fields.FULL_TEXT),
        isbns=valid_isbns,
        invalid_isbns=invalid_isbns,
        editions=editions,
        edition_groups=group_editions(editions, original_languages, localized.language),
        series=_series_places(localized, in_series(localized, [iri, *graph.links(iri, *fields.EDITIONS)])),
        awards=awards(localized, iri),
        reviews=_reviews(localized, iri),
        adaptations=localized.values(iri, fields.ADAPTATIONS),
        picks=localized.values(iri, fields.PICKS),
        contains=other_works_by_year(directory.sources(entry.number, fields.COLLECTIONS, kind=Kind.WORK)),
        contained_in=other_works_by_year(directory.targets(entry.number, fields.COLLECTIONS)),
    )


def _year_is_original(localized: LocalizedCatalogue, entry: Entry, editions: tuple[Edition, ...]) -> bool:
    """Return whether the work's year is stated as the original's, or is that of its first publication."""
    if len(localized.directory.targets(entry.number, fields.ORIGINAL_YEAR)):
        return True
    first_years = {edition.year for edition in editions if edition.is_first and edition.is_original}
    return entry.year is not None and entry.year in first_years


def _subtitle(editions: tuple[Edition, ...], title: str) -> Text | None:
    """Return the first subtitle among the editions that have the title under which the work is shown."""
    subtitles = (edition.subtitle for edition in editions if edition.title.text == title)
    return next(filter(None, subtitles), None)


def _distinct_values(localized: LocalizedCatalogue, iri: str, field: Field) -> tuple[Ref, ...]:
    """Return a field's values. Records often give one subject from two vocabularies, and it is kept once."""
    matched_concept = localized.directory.matched_concept
    distinct = {}
    for ref in localized.values(iri, field):
        subject = matched_concept[ref.entry.number] if ref.entry else ref
        distinct[subject] = ref
    return tuple(distinct.values())


def _combined_keywords(localized: LocalizedCatalogue, iri: str) -> tuple[tuple[Ref, ...], ...]:
    """Return each chain of keywords. One that the data gives as text is a chain of one."""
    graph = localized.graph
    nodes = sorted(graph.links(iri, v.COMBINED_KEYWORD))
    chains = [localized.values(node, fields.KEYWORDS) or (localized.ref(node),) for node in nodes]
    texts = localized.refs(graph.texts(iri, *fields.COMBINED_KEYWORDS.terms))
    return (*chains, *((text,) for text in texts))


def _series_places(localized: LocalizedCatalogue, places: tuple[InSeries, ...]) -> tuple[SeriesPlace, ...]:
    neighbours = [_neighbours(localized, place) for place in places]
    found = localized.refs_by_number(number for pair in neighbours for number in pair if number is not None)
    refs: dict[int | None, Ref] = {ref.thing.number: ref for ref in found}
    return tuple(
        SeriesPlace(place.ref, place.number, place.number_text, refs.get(before), refs.get(after))
        for place, (before, after) in zip(places, neighbours, strict=True)
    )


def _neighbours(localized: LocalizedCatalogue, place: InSeries) -> tuple[int | None, int | None]:
    """Return the previous and the next work in a series, by their numbers in the directory.

    Only a numbered work has any, because the unnumbered books of a publisher's series have no order.
    """
    if place.number is None:
        return None, None
    order = reading_order(localized, place.ref.thing.number)
    number = np.float32(place.number)
    before = order.works[order.parts < number]
    after = order.works[order.parts > number]
    return int(before[-1]) if len(before) else None, int(after[0]) if len(after) else None


def _reviews(localized: LocalizedCatalogue, iri: str) -> tuple[Review, ...]:
    graph = localized.graph
    reviews = [Review((text,), (), (), ()) for text in sorted(graph.texts(iri, v.REVIEW))]
    for node in sorted(graph.links(iri, v.REVIEW)):
        texts = graph.texts(node, v.REVIEW_TEXT) or graph.texts(node, v.DESCRIPTION, *LABELS)
        review = Review(
            paragraphs=tuple(in_best_language(texts, localized.language)),
            reviewers=localized.values(node, fields.REVIEWERS),
            published_in=localized.refs(graph.values(node, v.PUBLISHED_IN)),
            links=web_links(localized, node, fields.WEB_LINKS),
        )
        if review.paragraphs or review.links or review.published_in or review.reviewers:
            reviews.append(review)
    return tuple(reviews)
