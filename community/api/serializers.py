"""The shapes of the community API's parameters, request bodies and responses."""

from typing import Any

from rest_framework import serializers

from community.comments.queries import comment_count
from community.contributions import markup
from community.models import Comment, State, Tag
from community.shelves.models import Shelf
from community.summary import summary_of
from web.api.serializers import LanguageParameters, PageParameters, RefSerializer, Serializer


class CommentSerializer(Serializer):
    id = serializers.IntegerField()
    about = serializers.CharField(
        source="resource_id", help_text="The ID of the thing that it was written on."
    )
    reply_to = serializers.IntegerField(source="parent_id", allow_null=True)
    author = serializers.CharField(allow_null=True)
    body = serializers.CharField(help_text="Markdown.")
    html = serializers.SerializerMethodField()
    state = serializers.ChoiceField(State.values)
    reason = serializers.CharField(help_text="Why a librarian hid it.")
    version = serializers.IntegerField()
    created = serializers.DateTimeField()
    edited = serializers.DateTimeField(allow_null=True)

    def get_html(self, comment: Comment) -> str:
        return markup.to_html(comment.body, comment.links)


class NewCommentSerializer(Serializer):
    body = serializers.CharField()
    reply_to = serializers.IntegerField(required=False, allow_null=True, min_value=1, max_value=10**9)


class CommentEditSerializer(Serializer):
    body = serializers.CharField()
    version = serializers.IntegerField(required=False, help_text="Answer 409 if it is no longer this one.")


class TagSerializer(Serializer):
    name = serializers.CharField()
    count = serializers.IntegerField(help_text="On a work, of readers; otherwise of works.")
    url = serializers.URLField()

    def to_representation(self, instance: tuple[Tag, int]) -> dict[str, Any]:
        tag, count = instance
        return {"name": tag.name, "count": count, "url": self.context["site"] + tag.get_absolute_url()}


class TaggingSerializer(Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField(source="tag.name")
    state = serializers.ChoiceField(State.values)
    reason = serializers.CharField()


class TagListSerializer(Serializer):
    results = TagSerializer(many=True)


class WorkTagsSerializer(TagListSerializer):
    mine = TaggingSerializer(many=True)


class NewTagsSerializer(Serializer):
    names = serializers.ListField(child=serializers.CharField())


class RatingSerializer(Serializer):
    average = serializers.FloatField(allow_null=True)
    count = serializers.IntegerField(source="rating_count")


class OwnRatingSerializer(Serializer):
    rating = serializers.IntegerField(min_value=1, max_value=5, allow_null=True)


class OwnShelfSerializer(Serializer):
    shelf = serializers.ChoiceField(Shelf.values, allow_null=True)


class ShelvingSerializer(OwnRatingSerializer, OwnShelfSerializer):
    work = RefSerializer(allow_null=True, help_text="Null if it has left the catalogue.")
    title = serializers.CharField()
    read_on = serializers.DateField(allow_null=True)


class ShelfParameters(PageParameters):
    shelf = serializers.ChoiceField(Shelf.values, required=False)


class TagParameters(LanguageParameters):
    q = serializers.CharField(
        required=False, allow_blank=True, max_length=100, help_text="How a word of the tag begins."
    )


def work_fields() -> dict[str, Any]:
    """Return the serializer fields that a work's JSON gains: `tags`, `rating` and `comment_count`.

    They show only what is public, with or without a token.
    """
    values_by_work: dict[str, dict[str, Any]] = {}

    def bind(field: Any, name: str) -> Any:
        """Make the field read the named value of a work. All three are fetched together, once for a work."""

        def get_attribute(work: Any) -> Any:
            id = field.parent.ref_of(work).thing.id
            if id not in values_by_work:
                summary = summary_of(id)
                values_by_work[id] = {
                    "tags": summary.tags,
                    "rating": summary,
                    "comment_count": comment_count(id),
                }
            return values_by_work[id][name]

        field.get_attribute = get_attribute
        return field

    fields = {
        "tags": TagSerializer(many=True),
        "rating": RatingSerializer(),
        "comment_count": serializers.IntegerField(),
    }
    return {name: bind(field, name) for name, field in fields.items()}
