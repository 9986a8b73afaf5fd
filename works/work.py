"""Loads a work with all that its page and its JSON show."""

from collections import Counter
from dataclasses import dataclass, replace

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.access.localized import Fact, LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.subjects.wording import names_only_form
from graph.text.labels import in_best_language
from graph.text.languages import language_tag
from web.cards import Card, creators, unlinked
from web.folding import MAX_UNFOLDED
from web.profiles import Award, Profile, WebLink, awards, load_around, profile, web_links
from works import descriptions
from works.edition_index import (
    InLanguage,
    all_nodes,
    links_of_editions,
    load_index,
    nodes_for_work_page,
    year_of,
)
from works.editions import (
    HELPER_TERMS,
    Edition,
    InSeries,
    LanguageGroup,
    group_editions,
    is_first_publication,
    isbns,
    read_editions,
)
from works.full_texts import FullText, load_full_texts
from works.keywords import shown_keywords
from works.series_places import SeriesPlace, publishers_series, series_places

# The properties that lead to the helper nodes of a work and of its editions.
_HELPER_TERMS = (*HELPER_TERMS, *fields.AWARDS.terms, v.REVIEW, v.COMBINED_KEYWORD)
ENOUGH_THEMES = 3


@dataclass(frozen=True)
class Review:
    """A review of a work. Any of its parts may be empty."""

    paragraphs: tuple[Text, ...]
    reviewers: tuple[Ref, ...]
    published_in: tuple[Ref, ...]
    links: tuple[WebLink, ...]


@dataclass(frozen=True)
class WorkOverview:
    """A work in the reader's language, as its page shows it. The lists that can be long are left unloaded."""

    # It has only the best description.
    profile: Profile
    other_descriptions: tuple[Text, ...]
    card: Card
    # These include the authors that the data gives only as text.
    authors: tuple[Ref, ...]
    subtitle: Text | None
    forms: tuple[Ref, ...]
    first_year: Ref | None
    # False if the year is only that of the earliest edition in the catalogue.
    year_is_original: bool
    original_languages: tuple[Ref, ...]
    # The values of each of `fields.WORK_FACTS` by its name, even if there are none.
    fact_values: dict[str, tuple[Ref, ...]]
    # The keywords that its page shows.
    keywords: tuple[Ref, ...]
    combined_keywords: tuple[tuple[Ref, ...], ...]
    text_sample: tuple[Text, ...]
    full_text: tuple[FullText, ...]
    isbns: tuple[str, ...]
    invalid_isbns: tuple[str, ...]
    edition_index: list[InLanguage]
    # Those of the editions that are loaded.
    editions: tuple[Edition, ...]
    # Its story's series. A publisher's is on an edition, unless the data ties it to the work itself.
    series: tuple[SeriesPlace, ...]
    publishers_series: tuple[InSeries, ...]
    media: tuple[Ref, ...]
    derivations: tuple[Ref, ...]
    awards: tuple[Award, ...]
    reviews: tuple[Review, ...]
    adaptations: tuple[Ref, ...]
    # The works that librarians recommend to its readers.
    picks: tuple[Ref, ...]

    @property
    def description(self) -> descriptions.FoldedText | None:
        """Its description, split into what the page shows at once and the rest."""
        return descriptions.fold(self.profile.description[0]) if self.profile.description else None

    @property
    def year_may_be_a_reprints(self) -> bool:
        """Whether to warn that the year is only the earliest edition's.

        A lone edition with no publisher, ISBN, language or format only holds the work's own year.
        """
        names_printing = len(self.editions) != 1 or any(
            edition.publishers or edition.isbns or edition.languages or edition.formats
            for edition in self.editions
        )
        return not self.year_is_original and names_printing

    @property
    def listed_full_texts(self) -> list[FullText]:
        """The full texts that its page lists, unless the button has the only one."""
        texts = [text for text in self.full_text if not text.is_spare]
        return [] if texts == [self.main_full_text] else texts

    @property
    def main_full_text(self) -> FullText | None:
        """The full text that gets a button. A translation into a third language does not."""
        languages = (None, *self.edition_index[0].tags) if self.edition_index else (None,)
        originals = {language_tag(ref.entry.iri) for ref in self.original_languages if ref.entry}
        return next((text for text in self.full_text if text.language in {*languages, *originals}), None)

    @property
    def kinds(self) -> tuple[Ref, ...]:
        """What it is, such as a novel or a film, and a retelling."""
        derivations = (ref for ref in self.derivations if not ref.entry or ref.entry.iri != v.WORK_ITSELF)
        return (*self.media, *self.forms, *derivations)

    @property
    def subjects(self) -> dict[str, tuple[Ref, ...]]:
        """The values of each field that says what the work is about, by the field's name."""
        return {field.name: self.fact_values[field.name] for field in fields.SUBJECTS}

    @property
    def folded_keywords(self) -> tuple[Ref, ...]:
        """The keywords, if they are many and a cataloguer's themes say better what the work is about."""
        has_themes = len(self.fact_values[fields.THEMES.name]) >= ENOUGH_THEMES
        is_long = len(self.fact_values[fields.KEYWORDS.name]) > MAX_UNFOLDED
        return self.keywords if has_themes and is_long else ()

    @property
    def has_particulars(self) -> bool:
        """Whether it has something for the page's fold of details, besides names and links."""
        return bool(self.other_descriptions or self.folded_keywords or self.isbns or self.invalid_isbns)

    @property
    def facts(self) -> list[Fact]:
        """The facts that have values, for the page. Picks that have pages are on a shelf instead."""
        values = self.fact_values | {fields.KEYWORDS.name: () if self.folded_keywords else self.keywords}
        facts = [Fact(field, values[field.name]) for field in fields.WORK_FACTS]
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


@dataclass(frozen=True)
class Work(WorkOverview):
    """A work with all its editions and all its lists, for its JSON and for exports."""

    titles: tuple[Text, ...]
    edition_groups: list[LanguageGroup]
    # The stories in a collection, and the collections that a story is in.
    contains: list[Ref]
    contained_in: list[Ref]


def load_work(localized: LocalizedCatalogue, entry: Entry) -> Work:
    """Read a work from the catalogue, with all its editions and other helper nodes."""
    work = load_overview(localized, entry, all_editions=True)
    return Work(
        **vars(work),
        titles=tuple(dict.fromkeys([*work.profile.names, *(edition.title for edition in work.editions)])),
        edition_groups=group_editions(work.editions, work.original_languages, localized.language),
        contains=localized.refs_by_number(contents(localized, entry)),
        contained_in=localized.refs_by_number(collections(localized, entry)),
    )


def load_overview(localized: LocalizedCatalogue, entry: Entry, *, all_editions: bool = False) -> WorkOverview:
    """Read a work from the catalogue, with the editions that its page shows."""
    directory, iri = localized.directory, entry.iri
    localized.graph.describe([iri])
    index = load_index(localized, iri)
    nodes = all_nodes(index) if all_editions else nodes_for_work_page(localized, iri, index)
    firsts = [node for node in all_nodes(index) if _is_first_in_its_year(localized, entry, node)]
    load_around(localized, entry, _HELPER_TERMS, depth=2, editions=[*nodes, *firsts])
    editions = read_editions(localized, iri, nodes)
    work_profile = profile(localized, entry)
    texts = tuple(descriptions.best_first(work_profile.description))
    authors = creators(localized, iri)
    valid_isbns, invalid_isbns = isbns(localized, iri)
    return WorkOverview(
        profile=replace(work_profile, description=texts[:1]),
        other_descriptions=texts[1:],
        card=Card(work_profile.ref, authors),
        authors=authors,
        subtitle=_subtitle(editions, work_profile.ref.label) if nodes == all_nodes(index) else None,
        forms=tuple(localized.refs_by_number(directory.targets(entry.number, fields.FORM))),
        first_year=localized.ref(f"{v.YEARS}{entry.year}") if entry.year else None,
        year_is_original=_year_is_original(localized, entry, firsts),
        original_languages=localized.values(iri, fields.ORIGINAL_LANGUAGE),
        fact_values={field.name: _ordered_values(localized, iri, field) for field in fields.WORK_FACTS},
        keywords=shown_keywords(directory, localized.values(iri, fields.KEYWORDS), authors),
        combined_keywords=_combined_keywords(localized, iri),
        text_sample=localized.prose(iri, fields.TEXT_SAMPLE),
        full_text=load_full_texts(localized, iri, index),
        isbns=valid_isbns,
        invalid_isbns=invalid_isbns,
        edition_index=index,
        editions=editions,
        series=series_places(localized, entry),
        publishers_series=publishers_series(localized, entry),
        media=localized.values(iri, fields.MEDIUM),
        derivations=localized.values(iri, fields.DERIVATION),
        awards=awards(localized, iri),
        reviews=_reviews(localized, iri),
        adaptations=localized.values(iri, fields.ADAPTATIONS),
        picks=localized.values(iri, fields.PICKS),
    )


def without_links_of_editions(localized: LocalizedCatalogue, work: WorkOverview) -> Profile:
    """Return a work's profile for its page, where the link to a blurb or a scan is under its edition."""
    if not work.profile.links:
        return work.profile
    by_edition = links_of_editions(localized, work.edition_index, fields.WEB_LINKS)
    addresses = {link.url for links in by_edition.values() for link in links}
    return replace(
        work.profile, links=tuple(link for link in work.profile.links if link.url not in addresses)
    )


def contents(localized: LocalizedCatalogue, work: Entry) -> Numbers:
    """Return the stories in a collection, the oldest first."""
    numbers = localized.directory.sources(work.number, fields.COLLECTIONS, kind=Kind.WORK)
    return localized.directory.by_year(numbers[numbers != work.number], localized.language)


def collections(localized: LocalizedCatalogue, work: Entry) -> Numbers:
    """Return the collections that a story is in, the oldest first."""
    numbers = localized.directory.targets(work.number, fields.COLLECTIONS)
    return localized.directory.by_year(numbers[numbers != work.number], localized.language)


def _is_first_in_its_year(localized: LocalizedCatalogue, work: Entry, edition: str) -> bool:
    """Return whether an edition is marked as a first publication, and has the work's year."""
    return (
        bool(work.year)
        and is_first_publication(localized, edition)
        and year_of(localized, edition) == work.year
    )


def _year_is_original(localized: LocalizedCatalogue, entry: Entry, firsts: list[str]) -> bool:
    """Return whether the work's year is stated as the original's, or is that of its first publication."""
    if len(localized.directory.targets(entry.number, fields.ORIGINAL_YEAR)):
        return True
    return any(edition.is_original for edition in read_editions(localized, entry.iri, firsts))


def _subtitle(editions: tuple[Edition, ...], title: str) -> Text | None:
    """Return the subtitle that most editions with the shown title have, unless it only names the form."""
    namesakes = [edition for edition in editions if edition.title.text == title]
    counts = Counter(edition.subtitle for edition in namesakes)
    usual = next((subtitle for subtitle, count in counts.items() if 2 * count > len(namesakes)), None)
    return None if usual and names_only_form(usual.text) else usual


def _ordered_values(localized: LocalizedCatalogue, iri: str, field: Field) -> tuple[Ref, ...]:
    """Return a field's values in the order in which the page shows them."""
    refs = localized.values(iri, field)
    if len(refs) <= MAX_UNFOLDED:
        return refs
    # A long list is folded, so it opens with the values that lead to the most other books.
    counts = localized.directory.things["works"]
    return tuple(sorted(refs, key=lambda ref: -counts[ref.entry.number] if ref.entry else 0))


def _combined_keywords(localized: LocalizedCatalogue, iri: str) -> tuple[tuple[Ref, ...], ...]:
    """Return each chain of keywords. One that the data gives as text is a chain of one."""
    graph = localized.graph
    nodes = sorted(graph.links(iri, v.COMBINED_KEYWORD))
    chains = [localized.values(node, fields.KEYWORDS) or (localized.ref(node),) for node in nodes]
    texts = localized.refs(graph.texts(iri, *fields.COMBINED_KEYWORDS.terms))
    return (*chains, *((text,) for text in texts))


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
