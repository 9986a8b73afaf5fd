"""The views of the community's API. They call the same actions as the pages do."""

from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from community import visibility
from community.api import serializers
from community.api.base import CommunityApi, operation
from community.comments.actions import comment
from community.comments.queries import comments_on
from community.contributions.actions import delete, edit
from community.models import Comment, Tagging
from community.resources import about, cards_by_id, last_names_by_id
from community.shelves.actions import shelve
from community.summary import summary_of
from community.tags.actions import add_tags
from community.tags.queries import most_used_tags
from graph.kinds import Kind
from web.api.serializers import PageParameters, Serializer, list_schema

_COMMENT_LIST = list_schema("CommentList", serializers.CommentSerializer)


def comments_view(kind: Kind) -> type[CommunityApi]:
    """Return a view class that lists and adds the comments on one kind of resource."""

    class Comments(CommunityApi):
        parameters = PageParameters

        @operation(f"list{kind.key.title()}Comments", _COMMENT_LIST, parameters=PageParameters, public=True)
        def get(self, request: Request, id: str) -> Response:
            """Comments, the newest thread first. A token adds your own held and hidden ones."""
            comments = comments_on(self.find(id, kind).id, self.viewer)
            count = comments.count()
            rows = comments[self.window] if self.window.start < count else []
            return Response(self.paged(count, self.serialise(serializers.CommentSerializer, rows, many=True)))

        @operation(
            f"commentOn{kind.key.title()}",
            serializers.CommentSerializer,
            body=serializers.NewCommentSerializer,
            status=201,
        )
        def post(self, request: Request, id: str) -> Response:
            """Write a comment. Its `state` tells whether it was published or held."""
            saved = comment(
                self.reader, self.find(id, kind), **self.validated_body(serializers.NewCommentSerializer)
            )
            return Response(self.serialise(serializers.CommentSerializer, saved), 201)

    return Comments


# Reads, edits and deletes one comment.
class CommentDetail(CommunityApi):
    def comment_or_404(self, pk: int) -> Comment:
        return get_object_or_404(visibility.readable(Comment, self.viewer), pk=pk)

    @operation("getComment", serializers.CommentSerializer, public=True)
    def get(self, request: Request, pk: int) -> Response:
        """One comment."""
        return Response(self.serialise(serializers.CommentSerializer, self.comment_or_404(pk)))

    @operation("editComment", serializers.CommentSerializer, body=serializers.CommentEditSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Change your comment. It may be held again."""
        saved = edit(
            self.reader, self.comment_or_404(pk), "", **self.validated_body(serializers.CommentEditSerializer)
        )
        return Response(self.serialise(serializers.CommentSerializer, saved))

    @operation("deleteComment")
    def delete(self, request: Request, pk: int) -> Response:
        delete(self.reader, self.comment_or_404(pk))
        return Response(status=204)


# Suggests tags while one is being typed.
class Tags(CommunityApi):
    parameters = serializers.TagParameters

    @operation("listTags", serializers.TagListSerializer, parameters=serializers.TagParameters, public=True)
    def get(self, request: Request) -> Response:
        """The 20 commonest of readers' tags, for suggestions."""
        tags = most_used_tags(self.params.get("q", ""), 20)
        return Response(self.serialise(serializers.TagListSerializer, {"results": tags}))


# Lists and adds the tags of one work.
class WorkTags(CommunityApi):
    def tags_of(self, id: str) -> Any:
        """Return the serialised public tags of a work, and the viewer's own tags on it."""
        mine = (
            visibility.own(Tagging, self.viewer).filter(about(id)).select_related("tag")
            if self.viewer
            else []
        )
        return self.serialise(serializers.WorkTagsSerializer, {"results": summary_of(id).tags, "mine": mine})

    @operation("getWorkTags", serializers.WorkTagsSerializer, public=True)
    def get(self, request: Request, id: str) -> Response:
        """Readers' tags on a work, and with a token your own."""
        return Response(self.tags_of(self.find(id, Kind.WORK).id))

    @operation("tagWork", serializers.WorkTagsSerializer, body=serializers.NewTagsSerializer, status=201)
    def post(self, request: Request, id: str) -> Response:
        reader = self.reader  # First, so that a missing token answers 401 before an unknown work 404.
        work = self.find(id, Kind.WORK)
        add_tags(reader, work, **self.validated_body(serializers.NewTagsSerializer))
        return Response(self.tags_of(work.id), 201)


# Removes one of the reader's tags from a work.
class OwnTag(CommunityApi):
    @operation("removeTag")
    def delete(self, request: Request, pk: int) -> Response:
        """Take back one of your tags, by its `id` in `mine`."""
        delete(self.reader, get_object_or_404(visibility.own(Tagging, self.reader), pk=pk))
        return Response(status=204)


def shelving_field_view(name: str, serializer: type[Serializer], empty: str | None) -> type[CommunityApi]:
    """Return a view class that gets, sets and removes the reader's `rating` or `shelf` of a work.

    `name` is the field of Shelving, and `empty` is its value when it is not set.
    """

    class Own(CommunityApi):
        @operation(f"get{name.title()}", serializer)
        def get(self, request: Request, id: str) -> Response:
            """Your own, or null. Needs a token."""
            rows = visibility.shelvings(self.reader, self.reader).filter(about(self.find(id, Kind.WORK).id))
            return Response({name: rows.values_list(name, flat=True).first() or None})

        @operation(f"set{name.title()}", serializer, body=serializer)
        def put(self, request: Request, id: str) -> Response:
            shelve(
                self.reader,
                self.find(id, Kind.WORK),
                **{name: self.validated_body(serializer)[name] or empty},
            )
            return self.get(request, id)  # type: ignore[no-any-return]

        @operation(f"remove{name.title()}")
        def delete(self, request: Request, id: str) -> Response:
            shelve(self.reader, self.find(id, Kind.WORK), **{name: empty})
            return Response(status=204)

    return Own


# Lists the reader's shelved and rated works.
class Shelves(CommunityApi):
    parameters = serializers.ShelfParameters

    @operation(
        "listShelves",
        list_schema("ShelvingList", serializers.ShelvingSerializer),
        parameters=serializers.ShelfParameters,
    )
    def get(self, request: Request) -> Response:
        """Your shelves and ratings, the latest first. Needs a token."""
        shelvings = visibility.shelvings(self.reader, self.reader)
        if "shelf" in self.params:
            shelvings = shelvings.filter(shelf=self.params["shelf"])
        count = shelvings.count()
        rows = list(shelvings[self.window]) if self.window.start < count else []
        cards = cards_by_id(self.localized, (row.resource_id for row in rows))
        refs = {id: card.ref for id, card in cards.items()}
        last_names = last_names_by_id(self.localized, (row.resource_id for row in rows))
        results = [
            vars(row)
            | {
                "work": refs.get(row.resource_id),
                "title": last_names.get(row.resource_id, row.title),
                "shelf": row.shelf or None,
            }
            for row in rows
        ]
        return Response(self.paged(count, self.serialise(serializers.ShelvingSerializer, results, many=True)))
