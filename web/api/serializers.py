"""The serializers and fields that the API's routes share.

The docstring of a serializer for responses is published in the OpenAPI document, and its subclasses inherit
it. So what is only for developers is said in comments.
"""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from drf_spectacular.utils import extend_schema_field, inline_serializer
from rest_framework import serializers
from rest_framework.fields import empty

from graph.access.localized import Ref
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Text
from web.cards import linked
from web.profiles import Award, Profile

MAX_PAGE_SIZE = 100

Serializer = serializers.Serializer[Any]


def ref_json(ref: Ref, site: str) -> dict[str, Any]:
    """Return the JSON of a link to a thing. `site` is the scheme and host that its URL begins with."""
    entry = ref.thing
    return {
        "id": entry.id,
        "iri": entry.iri,
        "kind": entry.kind.key,
        "label": ref.label,
        "url": site + ref.url,
    }


class LinkedListSerializer(serializers.ListSerializer[Any]):
    """Writes a list of refs, and leaves out the values that are plain text in the data."""

    child: "RefSerializer"

    def to_representation(self, data: Any) -> Any:
        return super().to_representation([each for each in data if self.child.ref_of(each).entry])


class RefSerializer(Serializer):
    """A link to a thing."""

    class Meta:
        list_serializer_class = LinkedListSerializer

    id = serializers.CharField()
    iri = serializers.CharField()
    kind = serializers.ChoiceField([kind.key for kind in Kind])
    label = serializers.CharField()  # type: ignore[assignment]
    url = serializers.URLField(help_text="The thing's page.")

    def ref_of(self, instance: Any) -> Ref:
        """Return the ref that an object links to. Override this if it is not in the object's `ref`."""
        return instance if isinstance(instance, Ref) else instance.ref

    def to_representation(self, instance: Any) -> dict[str, Any]:
        data = ref_json(self.ref_of(instance), self.context["site"])
        for name, field in self.fields.items():
            if name not in data:
                value = field.get_attribute(instance)
                data[name] = None if value is None else field.to_representation(value)
        return data


@extend_schema_field(RefSerializer(many=True))
class RefsField(serializers.Field[Any, Any, Any, Any]):
    """Writes refs as a list of links. Values that are plain text in the data are left out."""

    def to_representation(self, value: Sequence[Ref]) -> list[dict[str, Any]]:
        return [ref_json(ref, self.context["site"]) for ref in linked(value)]


class LabelsField(serializers.ListField):
    """Writes the values of a text field as a list of strings."""

    child = serializers.CharField()

    def to_representation(self, data: Any) -> list[Any]:
        return [ref.label for ref in data]


class UnlinkedField(serializers.DictField):
    """Writes the plain-text values that the lists of links leave out, by each list's key."""

    def __init__(self) -> None:
        super().__init__(
            child=serializers.ListField(child=serializers.CharField()),
            help_text="Values that the catalogue has only as text, by the key that would hold their refs.",
        )


class ProseField(serializers.CharField):
    """Writes paragraphs as one text, or null if there are none."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, **options)

    def to_representation(self, value: Any) -> Any:
        return "\n\n".join(text.text for text in value) or None


class PictureField(serializers.URLField):
    """Writes a picture's address as an absolute URL, or null if there is no picture."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, **options)

    def to_representation(self, value: Any) -> Any:
        return self.context["site"] + value if value.startswith("/") else value or None


@extend_schema_field({"type": "number", "nullable": True})
class NumberField(serializers.Field[Any, Any, Any, Any]):
    """Writes a whole number as 3 rather than 3.0, and any other with two decimals at most."""

    def to_representation(self, value: float) -> float:
        return int(value) if value.is_integer() else round(value, 2)


# A text with its language tag.
class TextSerializer(Serializer):
    text = serializers.CharField()
    language = serializers.CharField(allow_null=True)

    def to_representation(self, instance: Text) -> dict[str, Any]:
        return {"text": instance.text, "language": instance.language or None}


# A work in a list: its link, authors, year and cover.
class CardSerializer(RefSerializer):
    authors = RefsField()
    year = serializers.IntegerField(allow_null=True)
    cover = PictureField(source="picture")


class AwardSerializer(RefSerializer):
    """The award series, and which of its awards this is."""

    name = serializers.CharField(source="label")
    year = serializers.IntegerField(allow_null=True)

    def ref_of(self, instance: Award) -> Ref:
        return instance.series


# A link to another site.
class WebLinkSerializer(Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    url = serializers.URLField()


# The base of the JSON of one thing. The serialized object must have a `profile`.
class ProfileSerializer(RefSerializer):
    description = ProseField(source="profile.description")
    links = WebLinkSerializer(source="profile.links", many=True)

    def ref_of(self, instance: Any) -> Ref:
        profile: Profile = instance.profile
        return profile.ref


def with_facts(declared: dict[str, Any], facts: Sequence[Field], *, before: str) -> dict[str, Any]:
    """Return a serializer's fields with one more for each fact, placed before the field that is named.

    The serialized object must have `fact_values`: the refs of every fact, by the fact's name.
    """
    added = {
        fact.api_name: (RefsField if fact.target else LabelsField)(source=f"fact_values.{fact.name}")
        for fact in facts
        if fact.in_json
    }
    if taken := added.keys() & declared.keys():
        raise ImproperlyConfigured(f"The JSON already has {', '.join(taken)}. Give the field a json_key.")
    items = list(declared.items())
    position = list(declared).index(before)
    return dict(items[:position]) | added | dict(items[position:])


class LanguageParameters(Serializer):
    """The query parameter that every route takes."""

    lang = serializers.ChoiceField(
        ["fi", "sv", "en"], required=False, help_text="The language of labels. Without it, Accept-Language."
    )


class PageParameters(LanguageParameters):
    """The query parameters of a route whose results come in pages."""

    page = serializers.IntegerField(min_value=1, default=1)
    page_size = serializers.IntegerField(
        min_value=1, default=20, help_text=f"More than {MAX_PAGE_SIZE} gives {MAX_PAGE_SIZE}."
    )

    def validate_page_size(self, value: int) -> int:
        return min(value, MAX_PAGE_SIZE)


class FilterField(serializers.CharField):
    """A query parameter that filters a list, and must not be empty if it is given.

    Ignoring an empty filter would answer a client's failed lookup with the whole catalogue.
    """

    def get_value(self, dictionary: Any) -> Any:
        return dictionary.get(self.field_name, empty)


class ListParameters(PageParameters):
    """The query parameters of a list of things of one kind."""

    iri = FilterField(required=False, max_length=2000, help_text="Only the thing with this IRI.")


# The body of every error response.
class ErrorSerializer(Serializer):
    detail = serializers.CharField()


def list_schema(name: str, item: type[Serializer], **more: Any) -> Any:
    """Return the OpenAPI schema of a page of items. `more` adds keys beside the results."""
    return inline_serializer(
        name,
        {
            "count": serializers.IntegerField(),
            "next": serializers.URLField(allow_null=True),
            "previous": serializers.URLField(allow_null=True),
            "results": item(many=True),
            **more,
        },
    )
