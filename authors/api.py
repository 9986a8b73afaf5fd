"""The API's routes for people. The views' docstrings are published in its schema."""

from types import SimpleNamespace
from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from authors.author import load_author, works_of
from graph import fields
from graph.kinds import Kind
from web.api.serializers import (
    AwardSerializer,
    PictureField,
    ProfileSerializer,
    ProseField,
    RefSerializer,
    RefsField,
    Serializer,
    TextSerializer,
    list_schema,
    with_facts,
)
from web.api.views import CatalogueApi, ListApi, documented
from web.pictures import picture_url


# Writes an `authors.author.LifeEvent`.
class LifeEventSerializer(Serializer):
    date = serializers.CharField(source="date.label", allow_null=True, help_text="As the catalogue words it.")
    year = serializers.IntegerField(allow_null=True)
    places = RefsField()


# Writes an `authors.author.Author`, with the picture and the works that `AuthorDetail` adds.
class AuthorSerializer(ProfileSerializer):
    names = TextSerializer(source="profile.names", many=True)
    picture = PictureField()
    birth = LifeEventSerializer(allow_null=True)
    death = LifeEventSerializer(allow_null=True)
    biography = ProseField()
    own_words = ProseField()
    awards = AwardSerializer(many=True)
    pen_names = RefsField()
    pen_name_of = RefsField()
    also_known_as = RefsField()
    works = RefsField(help_text="Oldest first.")
    translated = RefsField()
    illustrated = RefsField()

    def get_fields(self) -> dict[str, Any]:
        return with_facts(super().get_fields(), fields.AUTHOR_FACTS, before="awards")


@documented("listAuthors", list_schema("AuthorList", RefSerializer))
class AuthorList(ListApi):
    """People by surname: authors, translators, illustrators and the subjects of books."""

    kind = Kind.AUTHOR


@documented("getAuthor", AuthorSerializer)
class AuthorDetail(CatalogueApi):
    """A person, with their works."""

    def get(self, request: Request, id: str) -> Response:
        localized = self.localized
        entry = self.find(id, Kind.AUTHOR)
        author = load_author(localized, entry)
        with_works = SimpleNamespace(
            **vars(author),
            picture=picture_url(entry.picture, "large"),
            fact_values=author.fact_values,
            works=localized.refs_by_number(works_of(localized, entry.number, fields.AUTHORS)),
            translated=localized.refs_by_number(works_of(localized, entry.number, fields.TRANSLATORS)),
            illustrated=localized.refs_by_number(
                works_of(localized, entry.number, fields.ILLUSTRATORS, fields.COVER_ARTISTS)
            ),
        )
        return Response(self.serialise(AuthorSerializer, with_works))
