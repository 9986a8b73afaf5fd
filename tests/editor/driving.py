"""Helpers that use the editor as a browser without JavaScript does, and a small catalogue to edit."""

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
    """Return the IRI of a name in BOOKS, such as "sinuhe". A full IRI is returned as it is."""
    return name if ":" in name else EXAMPLE + name


def id_of(name):
    """Return the ID that a thing has in URLs."""
    return digest(iri(name))


def values_of(name, *terms):
    """Return a thing's present values for some predicates, as a set of strings with short names for IRIs."""
    current = catalogue.current()
    loader = TripleLoader(current.store, current.directory.aliases)
    subject = current.directory.aliases.resolve(iri(name))
    loader.describe([subject])
    return {str(value).removeprefix(EXAMPLE) for value in loader.values(subject, *terms)}


def changes():
    """Return the history of changes, the latest first."""
    with database.open_for_reading(catalogue.current().folder) as edits:
        history = History(edits)
        return history.load(history.numbers())


def signed_in(name, permissions):
    """Return a test client that is signed in as a new user, who is its `user` attribute."""
    user = User.objects.create_user(name)
    set_role(user, permissions)
    client = Client()
    client.force_login(user)
    client.user = user
    return client


def post_action(client, path, **data):
    """Post to one of the editor's actions, and return the message that the librarian gets."""
    client.cookies.pop("messages", None)
    response = client.post(f"/en/editor/{path}/", data)
    assert response.status_code == 302
    return str(list(get_messages(response.wsgi_request))[-1])


class Crash(Exception):
    """An error that nothing in the portal expects, standing in for the death of the process."""


def crash(*arguments):
    """Raise Crash. A test patches this in at the step where the process should die."""
    raise Crash


def picture(name="cover.png", size=(60, 90), **options):
    """Return an image file to upload. The options are those of Pillow's `save`."""
    file = io.BytesIO()
    file.name = name
    Image.new("RGB", size, "teal").save(file, **options)
    file.seek(0)
    return file


class Form(HTMLParser):
    """The cataloguing form, as the latest response has it. Most methods return the form, so calls chain.

    `values` has what would be posted, by input name. `checkboxes` has each box's value, ticked or not, and
    `buttons` has the buttons' commands. An address is a node's number and a field's name, such as "0 themes".
    """

    def __init__(self, client, path):
        super().__init__()
        self.client = client
        self.path = f"/en/editor/{path}/"
        self._read(client.get(self.path))
        assert self.status == 200

    @classmethod
    def of(cls, client, name):
        """Open the form that edits a thing."""
        return cls(client, f"edit/{id_of(name)}")

    def _read(self, response):
        self.response = response
        self.status = response.status_code
        self.text = response.content.decode()
        self.values = {}
        self.buttons = []
        self.checkboxes = {}
        self._control_name = None
        self._in_textarea = False
        from_form_on = self.text.partition('<form id="sheet"')[2]
        self.feed(from_form_on.partition("</form>")[0])
        return self

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        if tag == "button":
            self.buttons.append(attributes["value"])
        elif attributes.get("type") == "checkbox":
            self.checkboxes[name] = attributes.get("value", "on")
            if "checked" in attributes:
                self.values[name] = "on"
        elif tag in ("input", "select", "textarea") and attributes.get("type") != "file":
            self.values[name] = attributes.get("value", "")
            self._control_name = name
            self._in_textarea = tag == "textarea"
        elif tag == "option" and "selected" in attributes:
            self.values[self._control_name] = attributes["value"]

    def handle_data(self, text):
        if self._in_textarea:
            self.values[self._control_name] += text.replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag == "textarea":
            self._in_textarea = False

    def fill(self, **values):
        """Set inputs by name, with "__" in place of each "-"."""
        for name, value in values.items():
            name = name.replace("__", "-")
            assert name in self.values or name in self.checkboxes or f'name="{name}"' in self.text, name
            self.values[name] = value
        return self

    def replace(self, old, new):
        """Type over the first input that has the value `old`."""
        name = next(name for name, value in self.values.items() if value == old)
        self.values[name] = new
        return self

    def press(self, command):
        """Post the form with the button that has a command."""
        assert command in self.buttons, self.buttons
        return self._read(self.client.post(self.path, self.values | {"do": command}))

    def find(self, address, text):
        """Type in a field's search box, and ask for suggestions."""
        self.values[f"n{address.replace(' ', '-')}-q"] = text
        return self.press(f"find {address}")

    def pick(self, address, text, name):
        """Search for a text, and choose the named thing from the suggestions."""
        return self.find(address, text).press(f"pick {address} {iri(name)}")

    def create(self, address, text):
        """Create a thing with a name from a field's search box."""
        return self.find(address, text).press(f"new {address}")

    def save(self):
        """Save the form, which must succeed, and return the URL that it redirects to."""
        self.press("save")
        assert self.status == 302, self.text.partition('id="trouble"')[2][:900]
        return self.response.url


def marc_record(number, title, *subjects, author="Aho, Anna", status="n"):
    """Return a minimal MARC record of a Finnish novel. The status "d" marks it as deleted."""
    record = pymarc.Record(leader=f"00000{status}am a2200000 i 4500")
    record.add_field(
        Field("001", data=str(number)), Field("008", data="200101s2020    fi ||||| |||| 00| f|fin  ")
    )
    for tag, text in (("100", author), ("245", title), *(("650", subject) for subject in subjects)):
        record.add_field(Field(tag, Indicators("1", "4" if tag == "650" else "0"), [Subfield("a", text)]))
    return record


def work_iris():
    """Return the IRIs of all works, in the order of their titles."""
    directory = catalogue.current().directory
    return [entry.iri for entry in directory.entries(directory.by_name(directory.all(Kind.WORK), "fi"))]
