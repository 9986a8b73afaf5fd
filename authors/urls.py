"""The routes of the pages of authors and publishers, and of the API of authors."""

from django.urls import include, path

from authors import api, views
from graph.kinds import Kind
from web.views import kind_urls
from works.views import TopicView

urlpatterns = [
    path("authors/", include(kind_urls(Kind.AUTHOR, views.AuthorView, views.AuthorIndex))),
    path("publishers/", include(kind_urls(Kind.PUBLISHER, TopicView))),
]

api_urlpatterns = [
    path("authors/", api.AuthorList.as_view(), name="authors"),
    path("authors/<slug:id>/", api.AuthorDetail.as_view(), name="author"),
]
