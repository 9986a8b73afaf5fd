"""The routes of the pages and the API of works, characters, series and topics."""

from django.urls import include, path

from graph.kinds import Kind
from web.views import kind_urls
from works import api, views

_TOPICS = (
    Kind.CONCEPT,
    Kind.PLACE,
    Kind.TIME,
    Kind.AWARD,
    Kind.SCHOOL,
    Kind.FORM,
    Kind.LANGUAGE,
    Kind.ADAPTATION,
)

urlpatterns = [
    path("works/", include(kind_urls(Kind.WORK, views.WorkView))),
    path("works/<slug:id>/<str:slug>/editions/", views.editions, name="work-editions"),
    path("characters/", include(kind_urls(Kind.CHARACTER, views.CharacterView))),
    path("series/", include(kind_urls(Kind.SERIES, views.SeriesView))),
    *(path(f"{kind.path}/", include(kind_urls(kind, views.TopicView))) for kind in _TOPICS),
]

api_urlpatterns = [
    path("works/", api.WorkList.as_view(), name="works"),
    path("works/<slug:id>/", api.WorkDetail.as_view(), name="work"),
    path("characters/", api.CharacterList.as_view(), name="characters"),
    path("characters/<slug:id>/", api.CharacterDetail.as_view(), name="character"),
    path("series/", api.SeriesList.as_view(), name="series-list"),
    path("series/<slug:id>/", api.SeriesDetail.as_view(), name="series"),
]
