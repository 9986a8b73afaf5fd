"""The addresses of the recommendation pages, and of their JSON."""

from django.urls import path

from recommendations import api, views

urlpatterns = [
    path("like/", views.like_these, name="like"),
    path("context/<slug:id>/", views.literary_context, name="context"),
]

api_urlpatterns = [
    path("works/<slug:id>/recommendations/", api.Recommendations.as_view(), name="recommendations"),
    path("works/<slug:id>/context/", api.LiteraryContext.as_view(), name="context"),
]
