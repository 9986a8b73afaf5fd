"""Using the editor as a browser without JavaScript does."""

import io
from html.parser import HTMLParser

import pymarc
from django.contrib.messages import get_messages
from django.test import Client
from PIL import Image
from pymarc import Field, Indicators, Subfield

from community.accounts.roles import set_role
from community.models import User
from editor.overrides import database
from editor.overrides.history import History
from graph import catalogue
from graph.access.loader import TripleLoader
from graph.kinds import Kind
from graph.rdf.terms import digest
from tests.conftest import EXAMPLE

BOOKS = """
:sinuhe a k:romaani ; skos:prefLabel "Sinuhe"@fi, "Sinuhe der Ägypter"@de ; k:tekija :waltari ;
    dce:description "Kaksi\\n\\nkappaletta. "@fi, "Un médecin."@fr ; k:teema :war, :love ; k:hasTimeOfStory :sixties ;
    k:manifests_in :first, :second .
:first a k:fyysinen_teos ; skos:prefLabel "Sinuhe"@fi ; k:sivuLkm 779 ; sch:isbn "not an ISBN" ;
    k:sarjassa [ a k:sarjaOsa ; k:osanumero 2 ; k:sarjaInstanssi :yellow ] .
:second a k:fyysinen_teos ; skos:prefLabel "Turms"@fi .
:mikael a k:romaani ; skos:prefLabel "Mikael"@fi ; k:tekija :waltari ; k:teema :war ; k:hasTimeOfStory :sixties .
:copy a k:romaani ; skos:prefLabel "Mikael"@fi ; k:tekija :waltari ; k:worldPlace :luxor .
:other a k:romaani ; skos:prefLabel "Muu"@fi ; k:tekija :valtari .
:waltari a foaf:Person ; skos:prefLabel "Waltari, Mika" ; k:timeOfBirth [ skos:prefLabel "1908" ] .
:valtari a foaf:Person ; skos:prefLabel "Waltari, M." ; k:timeOfBirth [ skos:prefLabel "1908" ] .
:yellow a k:sarja ; skos:prefLabel "Yellow Library" .
:sixties a time:Time ; skos:prefLabel "1960s"@en .
:war a skos:Concept ; skos:prefLabel "war"@en ; skos:broader :events .
:love a skos:Concept ; skos:prefLabel "love"@en .
:events a skos:Concept ; skos:prefLabel "events"@en .
:unused a skos:Concept ; skos:prefLabel "embalming"@en, "balsamointi"@fi ; skos:altLabel "mummification"@en .
:luxor a k:Place ; rdfs:label "Luxor" ; skos:broader :egypt . :egypt a k:Place ; rdfs:label "Egypt" .
:hotel a k:Place ; rdfs:label "Luxor" ; skos:broader :vegas . :vegas a k:Place ; rdfs:label "Las Vegas" .
"""


def iri(name):
    return name if ":" in name else EXAMPLE + name


def id_of(name):
    return digest(iri(name))


def said(name, *terms):
    """What the catalogue says of a thing now, as plain strings."""
    opened = catalogue.current()
    loader, subject = (
        TripleLoader(opened.store, opened.directory.aliases),
        opened.directory.aliases.resolve(iri(name)),
    )
    loader.describe([subject])
    return {str(value).removeprefix(EXAMPLE) for value in loader.values(subject, *terms)}


def changes():
    with database.open_for_reading(catalogue.current().folder) as opened:
        return History(opened).load(History(opened).numbers())


def signed_in(name, permissions):
    user = User.objects.create_user(name)
    set_role(user, permissions)
    client = Client()
    client.force_login(user)
    client.user = user
    return client


def act(client, path, **data):
    """Posts, and returns the message that the librarian gets."""
    client.cookies.pop("messages", None)
    response = client.post(f"/en/editor/{path}/", data)
    assert response.status_code == 302
    return str(list(get_messages(response.wsgi_request))[-1])


def picture(name="cover.png", size=(60, 90), **options):
    file = io.BytesIO()
    file.name = name
    Image.new("RGB", size, "teal").save(file, **options)
    file.seek(0)
    return file


class Form(HTMLParser):
    """The form on the latest page: its values by name, and its buttons' commands."""

    def __init__(self, client, path):
        super().__init__()
        self.client, self.path = client, f"/en/editor/{path}/"
        self._read(client.get(self.path))
        assert self.status == 200

    @classmethod
    def of(cls, client, name):
        return cls(client, f"edit/{id_of(name)}")

    def _read(self, response):
        self.response, self.status, self.text = response, response.status_code, response.content.decode()
        self.values, self.buttons, self.boxes, self._open = {}, [], {}, None
        self.feed(self.text.partition('<form id="sheet"')[2].partition("</form>")[0])
        return self

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "button":
            self.buttons.append(given["value"])
        elif given.get("type") == "checkbox":
            self.boxes[name] = given.get("value", "on")
            if "checked" in given:
                self.values[name] = "on"
        elif tag in ("input", "select", "textarea") and given.get("type") != "file":
            self.values[name] = given.get("value", "")
            self._open = tag, name
        elif tag == "option" and "selected" in given:
            self.values[self._open[1]] = given["value"]

    def handle_data(self, text):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] += text.replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag == "textarea":
            self._open = None

    def fill(self, **values):
        for name, value in values.items():
            name = name.replace("__", "-")
            assert name in self.values or name in self.boxes or f'name="{name}"' in self.text, name
            self.values[name] = value
        return self

    def replace(self, old, new):
        self.values[next(name for name, value in self.values.items() if value == old)] = new
        return self

    def press(self, command):
        assert command in self.buttons, self.buttons
        return self._read(self.client.post(self.path, self.values | {"do": command}))

    def find(self, address, text):
        self.values[f"n{address.replace(' ', '-')}-q"] = text
        return self.press(f"find {address}")

    def pick(self, address, text, name):
        return self.find(address, text).press(f"pick {address} {iri(name)}")

    def make(self, address, text):
        return self.find(address, text).press(f"new {address}")

    def save(self):
        self.press("save")
        assert self.status == 302, self.text.partition('id="trouble"')[2][:900]
        return self.response.url


def record(number, title, *subjects, author="Aho, Anna", status="n"):
    made = pymarc.Record(leader=f"00000{status}am a2200000 i 4500")
    made.add_field(
        Field("001", data=str(number)), Field("008", data="200101s2020    fi ||||| |||| 00| f|fin  ")
    )
    for tag, text in (("100", author), ("245", title), *(("650", subject) for subject in subjects)):
        made.add_field(Field(tag, Indicators("1", "4" if tag == "650" else "0"), [Subfield("a", text)]))
    return made


def works():
    directory = catalogue.current().directory
    return [entry.iri for entry in directory.entries(directory.by_name(directory.all(Kind.WORK), "fi"))]
