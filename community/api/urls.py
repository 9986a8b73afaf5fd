from django.urls import path

from community.api import serializers, views
from community.comments.models import DISCUSSED

urlpatterns = [
    *(
        path(
            f"{kind.path}/<slug:id>/comments/",
            views.comments_view(kind).as_view(),
            name=f"{kind.key}-comments",
        )
        for kind in DISCUSSED
    ),
    path("comments/<key:pk>/", views.CommentDetail.as_view(), name="comment"),
    path("tags/", views.Tags.as_view(), name="tags"),
    path("works/<slug:id>/tags/", views.WorkTags.as_view(), name="work-tags"),
    path(
        "works/<slug:id>/rating/",
        views.own_view("rating", serializers.OwnRatingSerializer, None).as_view(),
        name="rating",
    ),
    path(
        "works/<slug:id>/shelf/",
        views.own_view("shelf", serializers.OwnShelfSerializer, "").as_view(),
        name="shelf",
    ),
    path("me/tags/<key:pk>/", views.OwnTag.as_view(), name="own-tag"),
    path("me/shelves/", views.Shelves.as_view(), name="shelves"),
]
