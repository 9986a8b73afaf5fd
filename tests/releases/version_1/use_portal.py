"""What librarians and readers do in the portal. The released code runs this, so it uses that code's names.

It prints the token of the reader, and the addresses that the release gave to things, as JSON.
"""

import json

from django.conf import settings

from community.accounts.actions import make_token
from community.blog.actions import write_article
from community.comments.actions import comment
from community.forums.actions import reply, start_topic
from community.models import Board
from community.shelves.actions import add_to_list, make_list, shelve
from community.tags.actions import add_tags
from editor import notes
from graph import fields
from graph.kinds import Kind
from tests.editor.driving import Form, act, signed_in
from web.views import start_reading

settings.ALLOWED_HOSTS.append("testserver")
librarian, reader = signed_in("anna", None), signed_in("ben", []).user
librarian.user.set_password("a long password")
librarian.user.save()
librarian.force_login(librarian.user)

reading = start_reading()
refs = {
    ref.label: ref
    for kind in (Kind.WORK, Kind.AUTHOR, Kind.PLACE)
    for ref in reading.listed(reading.directory.all(kind))
}
things = {label: ref.thing for label, ref in refs.items()}

for label in ("Aamun kajo", "Ehtoo", "Poistettava", "Sinuhe", "Groen, Gunn"):
    comment(librarian.user, things[label], f"About {label}")
shelve(reader, things["Aamun kajo"], shelf="read", rating=4)
shelve(reader, things["Poistettava"], shelf="want")
add_tags(librarian.user, things["Aamun kajo"], ["cosy"])
add_to_list(librarian.user, make_list(librarian.user, "Mornings", public=True), things["Aamun kajo"])
reply(librarian.user, start_topic(librarian.user, Board.objects.first(), "A topic", "Its start"), "A reply")
write_article(librarian.user, "An article", "About [[Sinuhe]].", draft=False)
notes.write(librarian.user, things["Aamun kajo"], "A note to colleagues")

form = Form.of(librarian, things["Aamun kajo"].iri)
form.replace("Kustantajan teksti.", "Kirjastonhoitajan teksti.").press("remove 0 themes 1")
form.make("0 characters", "Kaptah").save()
Form.of(librarian, "sinuhe").replace("Sinuhe", "Sinuhe egyptiläinen").save()
for kept, other in (
    ("Illan rusko", "Ehtoo"),
    ("Grön, Gun", "Groen, Gunn"),
    ("Waltari, Mika", "Valtari, Mikko"),
):
    act(librarian, f"merge/{things[kept].id}/{things[other].id}", verdict="one")
reading.graph.describe([things["Kaksoset"].iri])
twins = reading.graph.links(things["Kaksoset"].iri, *fields.WORK_EDITIONS.terms)
act(librarian, f"split/{things['Kaksoset'].id}", edition=min(twins))

addresses = {label: ref.url for label, ref in refs.items()}
print(json.dumps({"token": make_token(reader, "test"), "addresses": addresses}))
