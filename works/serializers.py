"""The JSON of works, editions, characters and series.

A serializer's docstring would be published in the OpenAPI document, so these have comments instead.
"""

import re
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from graph import extensions, fields
from graph.text import values
from web.api.serializers import (
    AwardSerializer,
    FilterField,
    ListParameters,
    NumberField,
    PictureField,
    ProfileSerializer,
    ProseField,
    RefSerializer,
    RefsField,
    Serializer,
    TextSerializer,
    UnlinkedField,
    WebLinkSerializer,
    with_facts,
)
from works.editions import FORMAT_NAMES


class WorkParameters(ListParameters):
    """The query parameters of the list of works."""

    isbn = FilterField(required=False, max_length=100, help_text="10 or 13 digits, in any spelling.")

    def validate_isbn(self, text: str) -> str:
        """Return the ISBN as 13 digits.

        With a wrong check digit it is returned empty, and finds nothing. Text that is no ISBN is an error.
        """
        isbn = values.isbn13(text)
        if not isbn and len(re.findall(r"[\dXx]", text)) not in (10, 13):
            raise serializers.ValidationError(_("An ISBN has 10 or 13 digits."))
        return isbn or ""


# A link to a series or to a work, with the work's number in the series.
class NumberedSerializer(RefSerializer):
    number = NumberField(allow_null=True)


# Writes a `works.series_places.SeriesPlace`.
class SeriesPlaceSerializer(NumberedSerializer):
    number_text = serializers.CharField(help_text='The number as the catalogue words it, such as "III".')
    previous = RefSerializer(allow_null=True)
    next = RefSerializer(allow_null=True)


# Writes a `works.full_texts.FullText`.
class FullTextSerializer(WebLinkSerializer):
    language = serializers.CharField(allow_null=True)
    volume = serializers.CharField(allow_null=True)


# Writes a `works.editions.Edition`.
class EditionSerializer(Serializer):
    iri = serializers.CharField()
    title = serializers.CharField()
    subtitle = serializers.CharField(allow_null=True)
    language = serializers.CharField(allow_null=True)
    year = serializers.IntegerField(allow_null=True)
    pages = serializers.IntegerField(allow_null=True)
    format = serializers.ChoiceField(list(FORMAT_NAMES.values()), allow_null=True)
    formats = RefsField(help_text="All that apply, such as both easy to read and audiobook.")
    isbns = serializers.ListField(child=serializers.CharField())
    publishers = RefsField()
    translators = RefsField()
    illustrators = RefsField()
    contributors = RefsField()
    series = NumberedSerializer(many=True)
    cover = PictureField()
    full_text = WebLinkSerializer(many=True)
    is_original = serializers.BooleanField()
    is_first = serializers.BooleanField()
    record_ids = serializers.ListField(child=serializers.CharField())
    unlinked = UnlinkedField()


# Writes a `works.work.Review`.
class ReviewSerializer(Serializer):
    text = ProseField(source="paragraphs")
    reviewers = RefsField()
    links = WebLinkSerializer(many=True)


# Writes a `works.work.Work`. Its facts, and the keys that other apps add, come from `get_fields`.
class WorkSerializer(ProfileSerializer):
    titles = TextSerializer(many=True)
    other_descriptions = TextSerializer(many=True)
    authors = RefsField()
    year = serializers.IntegerField(source="card.year", allow_null=True)
    year_is_original = serializers.BooleanField(
        help_text="False if the year is only that of the earliest edition in the catalogue."
    )
    cover = PictureField(source="card.large_picture")
    forms = RefsField()
    original_languages = RefsField()
    awards = AwardSerializer(many=True)
    series = SeriesPlaceSerializer(many=True, help_text="The story's series. A publisher's is on an edition.")
    publishers_series = NumberedSerializer(many=True, help_text="Those that are tied to no edition.")
    contains = RefsField()
    contained_in = RefsField()
    adaptations = RefsField()
    reviews = ReviewSerializer(many=True)
    text_sample = ProseField()
    full_text = FullTextSerializer(many=True)
    isbns = serializers.ListField(
        child=serializers.CharField(), help_text="Those given for the work as a whole."
    )
    editions = EditionSerializer(many=True)
    unlinked = UnlinkedField()

    def get_fields(self) -> dict[str, Any]:
        # Keywords are last on the page, but follow the themes here.
        facts = (fields.GENRES, fields.THEMES, fields.KEYWORDS, *fields.WORK_FACTS)
        serializer_fields = with_facts(super().get_fields(), facts, before="awards")
        for more_fields in extensions.work_api_fields:
            serializer_fields |= more_fields()
        return serializer_fields


# Writes a `works.character.Character` whose works are given as refs.
class CharacterSerializer(ProfileSerializer):
    names = TextSerializer(source="profile.names", many=True)
    keywords = RefsField()
    portrays = RefsField()
    works = RefsField(help_text="Oldest first.")


# Writes a series, with its works as `works.editions.InSeries` objects.
class SeriesSerializer(ProfileSerializer):
    names = TextSerializer(source="profile.names", many=True)
    is_story = serializers.BooleanField(help_text="False for a publisher's series.")
    keywords = RefsField()
    parents = RefsField()
    subseries = RefsField()
    works = NumberedSerializer(many=True, help_text="In reading order, if it is a story's series.")
