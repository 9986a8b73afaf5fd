"""The community's routes under `/api/v1/`."""

from django.urls import path

from community.api import serializers, views
from community.comments.models import COMMENTABLE_KINDS

urlpatterns = [
    *(
        path(
            f"{kind.path}/<slug:id>/comments/",
            views.comments_view(kind).as_view(),
            name=f"{kind.key}-comments",
        )
        for kind in COMMENTABLE_KINDS
    ),
    path("comments/<key:pk>/", views.CommentDetail.as_view(), name="comment"),
    path("tags/", views.Tags.as_view(), name="tags"),
    path("works/<slug:id>/tags/", views.WorkTags.as_view(), name="work-tags"),
    path(
        "works/<slug:id>/rating/",
        views.shelving_field_view("rating", serializers.OwnRatingSerializer, empty=None).as_view(),
        name="rating",
    ),
    path(
        "works/<slug:id>/shelf/",
        views.shelving_field_view("shelf", serializers.OwnShelfSerializer, empty="").as_view(),
        name="shelf",
    ),
    path("me/tags/<key:pk>/", views.OwnTag.as_view(), name="own-tag"),
    path("me/shelves/", views.Shelves.as_view(), name="shelves"),
]
