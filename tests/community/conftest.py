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
    turtle(BOOKS, "books.ttl")
    return localized_catalogue().find(id_of("lighthouse"))


@pytest.fixture
def person(db):
    """Makes a user, with a signed-in `client`."""

    def make(name):
        user = User.objects.create_user(name, f"{name}@example.org", "a long password")
        user.client = Client()
        user.client.force_login(user)
        return user

    return make


@pytest.fixture
def ann(person):
    return person("ann")


@pytest.fixture
def ben(person):
    return person("ben")


@pytest.fixture
def librarian(person):
    user = person("librarian")
    set_role(user, None)
    return user


@pytest.fixture
def policy(db):
    """Publishes at once, until it is called with something else."""

    def change(**values):
        Policy.objects.update_or_create(pk=1, defaults=values)

    change(mode="open")
    return change
