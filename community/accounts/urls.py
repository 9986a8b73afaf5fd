"""allauth's pages, less those for signing in by a mailed code."""

from allauth.account.urls import urlpatterns as every_page

urlpatterns = [page for page in every_page if "code" not in page.name]
