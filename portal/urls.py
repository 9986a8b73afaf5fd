"""Every address of the portal. Pages have a language prefix; the API and the files for robots do not."""

from django.conf.urls.i18n import i18n_patterns
from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularJSONAPIView

import authors.urls
import community.api.urls
import community.urls
import explore.urls
import recommendations.urls
import search.urls
import works.urls
from portal import api, views
from web import pictures

handler400 = "web.errors.bad_request"
handler404 = "web.errors.not_found"
handler500 = "web.errors.server_error"

api_urlpatterns = [
    path("", api.Root.as_view(), name="root"),
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    *works.urls.api_urlpatterns,
    *search.urls.api_urlpatterns,
    *recommendations.urls.api_urlpatterns,
    *authors.urls.api_urlpatterns,
    *community.api.urls.urlpatterns,
]

urlpatterns = [
    path("api/v1/", include((api_urlpatterns, "api"))),
    path("api/", RedirectView.as_view(pattern_name="api:root")),
    path("healthz", views.health, name="health"),
    path("resolve/", views.resolve, name="resolve"),
    path("pictures/<slug:size>/<path:name>", pictures.thumbnail, name="thumbnail"),
    path("favicon.ico", RedirectView.as_view(url="/static/icon.svg")),
    path("robots.txt", views.robots),
    path("sitemap.xml", views.sitemap_index, name="sitemap-index"),
    path("sitemaps/<path:section>.xml", views.sitemap, name="sitemap"),
    *explore.urls.root_urlpatterns,
    *i18n_patterns(
        path("", views.home, name="home"),
        path("about/", views.about, name="about"),
        path("editor/", include("editor.urls")),
        path("", include(explore.urls)),
        path("", include(works.urls)),
        path("", include(authors.urls)),
        path("", include(search.urls)),
        path("", include(recommendations.urls)),
        path("", include(community.urls)),
        path("accounts/", include("community.accounts.urls")),
    ),
]
