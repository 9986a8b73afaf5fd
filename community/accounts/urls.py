"""The routes of allauth's pages, except those for signing in by a mailed code."""

from allauth.account.urls import urlpatterns as allauth_patterns

urlpatterns = [pattern for pattern in allauth_patterns if "code" not in pattern.name]
