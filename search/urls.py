"""The URLs of the search page, the gallery of covers, OpenSearch and the search API."""

from django.urls import path

from search import api, views

urlpatterns = [
    path("search/", views.search, name="search"),
    path("search/suggestions/", views.suggestions, name="suggestions"),
    path("search/opensearch.xml", views.opensearch, name="opensearch"),
    path("covers/", views.covers, name="covers"),
]

api_urlpatterns = [path("search/", api.SearchApi.as_view(), name="search")]
