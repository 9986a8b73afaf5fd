"""What a reader has chosen on the "Books like these" page, and the links that change the choice."""

from dataclasses import dataclass, replace

import numpy as np
from django.http import QueryDict
from django.utils.http import urlencode

from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.read import Entry
from graph.kinds import Kind
from recommendations.reasons import subjects_of
from recommendations.similar import Suggestion, pick_works, suggestions
from recommendations.similarity.model import Model

MAX_WORKS = 10
MAX_SUBJECTS = 10
SHOWN_SUGGESTIONS = 18
SUGGESTIONS_PER_AUTHOR = 2
SHOWN_SUBJECTS = 14


@dataclass(frozen=True)
class Preferences:
    """The works that a reader liked, and the subjects that they want more and less of.

    They are kept only in the page's query string.
    """

    works: tuple[Entry, ...]
    more: tuple[Entry, ...]
    less: tuple[Entry, ...]

    @classmethod
    def from_query(cls, query: QueryDict, localized: LocalizedCatalogue) -> "Preferences":
        """Read `work`, `more` and `less`, ignoring IDs that are unknown, repeated or of the wrong kind."""

        def entries(name: str, limit: int) -> list[Entry]:
            found = (localized.find(id) for id in query.getlist(name)[:limit])
            return list(dict.fromkeys(entry for entry in found if entry))

        return cls(
            works=tuple(entry for entry in entries("work", MAX_WORKS) if entry.kind is Kind.WORK),
            more=tuple(entry for entry in entries("more", MAX_SUBJECTS) if entry.kind is not Kind.WORK),
            less=tuple(entry for entry in entries("less", MAX_SUBJECTS) if entry.kind is not Kind.WORK),
        )

    @property
    def parameters(self) -> list[tuple[str, str]]:
        """The names and values that `from_query` reads, for a link or a form's hidden fields."""
        by_name = {"work": self.works, "more": self.more, "less": self.less}
        return [(name, entry.id) for name, entries in by_name.items() for entry in entries]

    @property
    def url(self) -> str:
        """The query string of the page that has these preferences."""
        return "?" + urlencode(self.parameters)

    def with_work(self, work: Entry) -> "Preferences":
        """Return a copy that has the work too."""
        return replace(self, works=(*self.works, work))

    def without(self, entry: Entry) -> "Preferences":
        """Return a copy that says nothing of this work or subject."""
        return Preferences(
            works=tuple(each for each in self.works if each != entry),
            more=tuple(each for each in self.more if each != entry),
            less=tuple(each for each in self.less if each != entry),
        )


@dataclass(frozen=True)
class SubjectControl:
    """A subject with its plus and minus links. The link that is in effect takes the choice back."""

    ref: Ref
    # "more", "less" or "".
    state: str
    more_url: str
    less_url: str


def suggest(localized: LocalizedCatalogue, preferences: Preferences) -> list[Suggestion]:
    """Return the works that best suit the preferences, which is none until a work has been chosen."""
    if not preferences.works:
        return []
    picks = pick_works(
        localized,
        _numbers(preferences.works),
        SHOWN_SUGGESTIONS,
        per_author=SUGGESTIONS_PER_AUTHOR,
        more=_numbers(preferences.more),
        less=_numbers(preferences.less),
    )
    return suggestions(localized, picks)


def subject_controls(localized: LocalizedCatalogue, preferences: Preferences) -> list[SubjectControl]:
    """Return controls for the main subjects of the chosen works, and for those the reader has adjusted."""
    if not preferences.works:
        return []
    works = np.array(_numbers(preferences.works), np.int32)
    own = subjects_of(localized.directory, works)
    # The profile also has the broader subjects, which the works do not link to themselves.
    by_weight = localized.catalogue.cached(Model).profile(works).top(200).columns.tolist()
    main_subjects = [subject for subject in by_weight if subject in own][:SHOWN_SUBJECTS]
    shown = dict.fromkeys([*main_subjects, *_numbers(preferences.more), *_numbers(preferences.less)])
    return [_control(ref, preferences) for ref in localized.refs_by_number(shown)]


def _control(ref: Ref, preferences: Preferences) -> SubjectControl:
    subject = ref.thing
    neutral = preferences.without(subject)
    more = replace(neutral, more=(subject, *neutral.more))
    less = replace(neutral, less=(subject, *neutral.less))
    if subject in preferences.more:
        return SubjectControl(ref, "more", more_url=neutral.url, less_url=less.url)
    if subject in preferences.less:
        return SubjectControl(ref, "less", more_url=more.url, less_url=neutral.url)
    return SubjectControl(ref, "", more_url=more.url, less_url=less.url)


def _numbers(entries: tuple[Entry, ...]) -> list[int]:
    return [entry.number for entry in entries]
