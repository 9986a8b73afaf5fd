"""A field that is declared in graph/fields.py, and nowhere else, appears everywhere.

The test edits a copy of the `graph` package as a contributor would, and runs the portal with that copy on a
data folder that the unedited code made.
"""

import json
import os
import shutil
import sys

import pytest

from graph import fields
from graph.rdf.terms import digest
from search import facets
from tests.conftest import EXAMPLE, PREFIXES
from tests.servers import tarinasto
from tests.shared import ROOT

DECLARATIONS = f"""
READERSHIP = Field(
    "readerships", _("Readership"), terms=("{EXAMPLE}readership",), target=Kind.CONCEPT, facet=ANY_OF
)
DEDICATION = Field("dedication", _("Dedication"), terms=("{EXAMPLE}dedication",))
SOCIETY = Field("societies", _("Society"), terms=("{EXAMPLE}society",), target=Kind.CONCEPT, facet=ALL_OF)
"""
BOOKS = """
:moomin a k:romaani ; skos:prefLabel "Moomin" ; k:tekija :tove ; :readership :toddlers, "grandparents" ;
    :dedication "For Vivica" .
:sinuhe a k:romaani ; skos:prefLabel "Sinuhe" ; :readership :adults .
:other a k:romaani ; skos:prefLabel "Other" .
:toddlers skos:prefLabel "toddlers"@en ; skos:broader :minors .
:minors skos:prefLabel "minors"@en .
:adults skos:prefLabel "adults"@en .
:tove a foaf:Person ; skos:prefLabel "Jansson, Tove" ; :society :guild .
:guild skos:prefLabel "guild"@en .
"""
MOOMIN, TOVE, TODDLERS, ADULTS, GUILD = (
    digest(EXAMPLE + name) for name in ("moomin", "tove", "toddlers", "adults", "guild")
)
URLS = {
    "work page": f"/en/works/{MOOMIN}/moomin/",
    "author page": f"/en/authors/{TOVE}/jansson-tove/",
    "work JSON": f"/api/v1/works/{MOOMIN}/?lang=en",
    "author JSON": f"/api/v1/authors/{TOVE}/?lang=en",
    "schema": "/api/v1/schema/?format=json",
    "work editor": f"/en/editor/edit/{MOOMIN}/",
    "author editor": f"/en/editor/edit/{TOVE}/",
    "search page": "/en/search/",
    "statistics": f"/en/statistics/?readerships={TODDLERS}",
    "all works": "/api/v1/search/?lang=en",
    "either readership": f"/api/v1/search/?lang=en&sort=title&readerships={TODDLERS}&readerships={ADULTS}",
    "one society": f"/api/v1/search/?lang=en&kind=author&societies={GUILD}",
    "toddlers": "/api/v1/search/?lang=en&kind=work&q=toddlers",
    "minors": "/api/v1/search/?lang=en&kind=work&q=minors",
    "grandparents": "/api/v1/search/?lang=en&kind=work&q=grandparents",
    "vivica": "/api/v1/search/?lang=en&kind=work&q=vivica",
    "guild": "/api/v1/search/?lang=en&kind=author&q=guild",
}
VISIT = f"""
import json, pathlib
from django.core.management import call_command
from django.test import Client
from community.accounts.roles import set_role
from community.models import User
from graph.snapshots.freshness import is_stale

seen = dict(stale_at_first=is_stale())
call_command("ingest", "unrelated.ttl")
seen["stale_after_import"] = is_stale()

librarian = User.objects.create_user("anna")
set_role(librarian, None)
client = Client(headers=dict(host="localhost"))
client.force_login(librarian)
for name, url in {URLS!r}.items():
    response = client.get(url, follow=True)
    assert response.status_code == 200, (url, response.status_code)
    seen[name] = json.loads(response.text) if url.startswith("/api/") else response.text
pathlib.Path("seen.json").write_text(json.dumps(seen))
"""


def insert_after(text, anchor, addition):
    assert text.count(anchor) == 1
    return text.replace(anchor, anchor + addition)


def copy_graph_with_new_fields(folder):
    shutil.copytree(ROOT / "graph", folder / "graph", ignore=shutil.ignore_patterns("__pycache__"))
    path = folder / "graph" / "fields.py"
    source = path.read_text(encoding="utf-8")
    source = insert_after(source, "\n# Fields of works\n", DECLARATIONS)
    source = insert_after(source, "WORK_FACTS: tuple[Field, ...] = (", "READERSHIP, DEDICATION, ")
    source = insert_after(source, "AUTHOR_FACTS: tuple[Field, ...] = (", "SOCIETY, ")
    path.write_text(source, encoding="utf-8")


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    """What the portal with the new fields answered, by the names in URLS."""
    home = tmp_path_factory.mktemp("new-field")
    (home / "books.ttl").write_text(PREFIXES + BOOKS, encoding="utf-8")
    (home / "unrelated.ttl").write_text(PREFIXES + ':sea skos:prefLabel "sea" .', encoding="utf-8")
    tarinasto(home / "data", "ingest", "books.ttl")

    copy_graph_with_new_fields(home / "code")
    tarinasto(
        home / "data",
        *("shell", "-c", VISIT),
        command=(sys.executable, "-c", "from portal.cli import main; main()"),
        variables={"PYTHONPATH": os.pathsep.join([str(home / "code"), str(ROOT)])},
    )
    return json.loads((home / "seen.json").read_text())


def labels(refs):
    return [ref["label"] for ref in refs]


def test_the_old_index_is_stale_until_the_next_import(seen):
    assert seen["stale_at_first"]
    assert not seen["stale_after_import"]


@pytest.mark.parametrize(
    ("page", "label", "value"),
    [
        ("work page", "Readership", "toddlers"),
        ("work page", "Dedication", "For Vivica"),
        ("author page", "Society", "guild"),
        ("work editor", "Readership", "toddlers"),
        ("work editor", "Dedication", "For Vivica"),
        ("author editor", "Society", "guild"),
    ],
)
def test_the_page_and_the_editor_show_it(seen, page, label, value):
    assert value in seen[page].partition(label)[2]


def test_the_json_has_it(seen):
    work = seen["work JSON"]
    assert labels(work["readerships"]) == ["toddlers"]
    assert work["unlinked"] == {"readerships": ["grandparents"]}
    assert work["dedication"] == ["For Vivica"]
    assert labels(seen["author JSON"]["societies"]) == ["guild"]


def test_the_schema_describes_it(seen):
    schemas = seen["schema"]["components"]["schemas"]
    assert schemas["Work"]["properties"]["readerships"]["items"] == {"$ref": "#/components/schemas/Ref"}
    assert schemas["Work"]["properties"]["dedication"]["items"] == {"type": "string"}
    assert "societies" in schemas["Author"]["properties"]
    parameters = seen["schema"]["paths"]["/api/v1/search/"]["get"]["parameters"]
    assert {"readerships", "societies"} <= {parameter["name"] for parameter in parameters}


@pytest.mark.parametrize(
    ("word", "reason"),
    [
        ("toddlers", "readership: toddlers"),
        ("minors", "readership: toddlers, a kind of minors"),
        ("grandparents", "readership: grandparents"),
        ("vivica", "dedication: For Vivica"),
        ("guild", "society: guild"),
    ],
)
def test_search_finds_it_and_says_why(seen, word, reason):
    (hit,) = seen[word]["results"]
    assert [match["text"] for match in hit["matched"]] == [reason]


def test_it_is_a_facet_in_the_api(seen):
    counts = {value["label"]: value["count"] for value in seen["all works"]["facets"]["readerships"]}
    # No work is given "minors" itself, so that level is not offered.
    assert counts == {"adults": 1, "toddlers": 1}
    assert labels(seen["either readership"]["results"]) == ["Moomin", "Sinuhe"]
    assert labels(seen["one society"]["facets"]["societies"]) == ["guild"]


def test_it_is_a_facet_of_the_search_page_and_of_statistics(seen):
    assert f"readerships={TODDLERS}" in seen["search page"]
    assert 'id="facet-readerships"' in seen["statistics"]
    assert "Works: 1" in seen["statistics"]


def test_every_declared_facet_is_offered_under_a_name_of_its_own():
    """This fails for a field that has `facet=` but is not a fact of works or of people."""
    missing = [
        field.name for field, facet in facets.BY_FIELD.items() if facets.ALL.get(facet.name) is not facet
    ]
    assert missing == []


def test_text_cannot_be_a_facet():
    with pytest.raises(ValueError, match="needs a target"):
        fields.Field("motto", "Motto", terms=(EXAMPLE + "motto",), facet=fields.ANY_OF)
