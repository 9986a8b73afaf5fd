"""Fixtures for the community's tests: a small catalogue, signed-in users and the moderation policy."""

import pytest
from django.test import Client

from community.accounts.roles import set_role
from community.models import Policy, User
from tests.web.pages import id_of
from web.views import localized_catalogue

BOOKS = """
:aino skos:prefLabel "Aalto, Aino" . :bo skos:prefLabel "Berg, Bo" .
:lighthouse a k:romaani ; skos:prefLabel "Yö majakalla"@fi ; k:tekija :aino .
:poems a k:romaani ; skos:prefLabel "Poems"@en ; k:tekija :aino .
:poems2 a k:romaani ; skos:prefLabel "Poems"@en ; k:tekija :bo .
"""


@pytest.fixture(autouse=True)
def _quick_passwords(settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@pytest.fixture
def work(turtle):
    """Import BOOKS, and return the entry of “Yö majakalla”."""
    turtle(BOOKS, "books.ttl")
    return localized_catalogue().find(id_of("lighthouse"))


@pytest.fixture
def make_user(db):
    """Return a function that creates a user, whose `client` attribute is signed in."""

    def make(name):
        user = User.objects.create_user(name, f"{name}@example.org", "a long password")
        user.client = Client()
        user.client.force_login(user)
        return user

    return make


@pytest.fixture
def ann(make_user):
    return make_user("ann")


@pytest.fixture
def ben(make_user):
    return make_user("ben")


@pytest.fixture
def librarian(make_user):
    user = make_user("librarian")
    set_role(user, None)
    return user


@pytest.fixture
def policy(db):
    """Make the policy publish at once, and return a function that changes its fields."""

    def change(**values):
        Policy.objects.update_or_create(pk=1, defaults=values)

    change(mode="open")
    return change
