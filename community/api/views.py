from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from community import visibility
from community.api import serializers as s
from community.api.base import CommunityApi, operation
from community.comments.actions import comment
from community.comments.queries import comments_on
from community.contributions.actions import delete, edit
from community.models import Comment, Tagging
from community.resources import about, cards_of
from community.shelves.actions import shelve
from community.summary import summary_of
from community.tags.actions import add_tags
from community.tags.queries import commonest
from graph.kinds import Kind
from web.api.serializers import PageParameters, Serializer, list_schema

_COMMENTS = list_schema("CommentList", s.CommentSerializer)


def comments_view(kind: Kind) -> type[CommunityApi]:
    class Comments(CommunityApi):
        parameters = PageParameters

        @operation(f"list{kind.key.title()}Comments", _COMMENTS, asks=PageParameters, public=True)
        def get(self, request: Request, id: str) -> Response:
            """Comments, the newest thread first. A token adds your own held and hidden ones."""
            found = comments_on(self.find(id, kind).id, self.viewer)
            count = found.count()
            rows = found[self.window] if self.window.start < count else []
            return Response(self.paged(count, self.serialise(s.CommentSerializer, rows, many=True)))

        @operation(
            f"commentOn{kind.key.title()}", s.CommentSerializer, body=s.NewCommentSerializer, status=201
        )
        def post(self, request: Request, id: str) -> Response:
            """Write a comment. Its `state` tells whether it was published or held."""
            made = comment(self.reader, self.find(id, kind), **self.given(s.NewCommentSerializer))
            return Response(self.serialise(s.CommentSerializer, made), 201)

    return Comments


class CommentDetail(CommunityApi):
    def found(self, pk: int) -> Comment:
        return get_object_or_404(visibility.readable(Comment, self.viewer), pk=pk)

    @operation("getComment", s.CommentSerializer, public=True)
    def get(self, request: Request, pk: int) -> Response:
        """One comment."""
        return Response(self.serialise(s.CommentSerializer, self.found(pk)))

    @operation("editComment", s.CommentSerializer, body=s.CommentEditSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Change your comment. It may be held again."""
        saved = edit(self.reader, self.found(pk), "", **self.given(s.CommentEditSerializer))
        return Response(self.serialise(s.CommentSerializer, saved))

    @operation("deleteComment")
    def delete(self, request: Request, pk: int) -> Response:
        delete(self.reader, self.found(pk))
        return Response(status=204)


class Tags(CommunityApi):
    parameters = s.TagParameters

    @operation("listTags", s.TagListSerializer, asks=s.TagParameters, public=True)
    def get(self, request: Request) -> Response:
        """The 20 commonest of readers' tags, for suggestions."""
        return Response(
            self.serialise(s.TagListSerializer, {"results": commonest(self.asked.get("q", ""), 20)})
        )


class WorkTags(CommunityApi):
    def answer(self, id: str) -> Any:
        mine = (
            visibility.own(Tagging, self.viewer).filter(about(id)).select_related("tag")
            if self.viewer
            else []
        )
        return self.serialise(s.WorkTagsSerializer, {"results": summary_of(id).tags, "mine": mine})

    @operation("getWorkTags", s.WorkTagsSerializer, public=True)
    def get(self, request: Request, id: str) -> Response:
        """Readers' tags on a work, and with a token your own."""
        return Response(self.answer(self.find(id, Kind.WORK).id))

    @operation("tagWork", s.WorkTagsSerializer, body=s.NewTagsSerializer, status=201)
    def post(self, request: Request, id: str) -> Response:
        reader, work = self.reader, self.find(id, Kind.WORK)
        add_tags(reader, work, **self.given(s.NewTagsSerializer))
        return Response(self.answer(work.id), 201)


class OwnTag(CommunityApi):
    @operation("removeTag")
    def delete(self, request: Request, pk: int) -> Response:
        """Take back one of your tags, by its `id` in `mine`."""
        delete(self.reader, get_object_or_404(visibility.own(Tagging, self.reader), pk=pk))
        return Response(status=204)


def own_view(name: str, serializer: type[Serializer], nothing: str | None) -> type[CommunityApi]:
    """For the reader's `rating` or `shelf` of a work."""

    class Own(CommunityApi):
        @operation(f"get{name.title()}", serializer)
        def get(self, request: Request, id: str) -> Response:
            """Your own, or null. Needs a token."""
            rows = visibility.shelvings(self.reader, self.reader).filter(about(self.find(id, Kind.WORK).id))
            return Response({name: rows.values_list(name, flat=True).first() or None})

        @operation(f"set{name.title()}", serializer, body=serializer)
        def put(self, request: Request, id: str) -> Response:
            shelve(self.reader, self.find(id, Kind.WORK), **{name: self.given(serializer)[name] or nothing})
            return self.get(request, id)  # type: ignore[no-any-return]

        @operation(f"remove{name.title()}")
        def delete(self, request: Request, id: str) -> Response:
            shelve(self.reader, self.find(id, Kind.WORK), **{name: nothing})
            return Response(status=204)

    return Own


class Shelves(CommunityApi):
    parameters = s.ShelfParameters

    @operation("listShelves", list_schema("ShelvingList", s.ShelvingSerializer), asks=s.ShelfParameters)
    def get(self, request: Request) -> Response:
        """Your shelves and ratings, the latest first. Needs a token."""
        found = visibility.shelvings(self.reader, self.reader)
        if "shelf" in self.asked:
            found = found.filter(shelf=self.asked["shelf"])
        count = found.count()
        rows = list(found[self.window]) if self.window.start < count else []
        refs = {
            id: card.ref for id, card in cards_of(self.localized, (row.resource_id for row in rows)).items()
        }
        shown = [vars(row) | {"work": refs.get(row.resource_id), "shelf": row.shelf or None} for row in rows]
        return Response(self.paged(count, self.serialise(s.ShelvingSerializer, shown, many=True)))
