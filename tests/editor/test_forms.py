"""Creating and editing things through the cataloguing form."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ExifTags, Image
from rdflib import SH, Graph

from editor import form_specs, transaction, uploads
from editor.forms import dates
from graph import catalogue, fields
from graph import vocabulary as v
from graph.kinds import Kind
from graph.snapshots import writer
from tests.editor.driving import Form, changes, id_of, iri, picture, values_of
from tests.web.pages import EVERY_FIELD


def test_every_field_is_in_a_form():
    edited = {term for spec in form_specs.ALL for field in spec.fields for term in field.terms}
    derived = (fields.NARROWER,)
    missing = [
        field.name for field in fields.ALL if field not in derived and not edited.issuperset(field.terms)
    ]
    assert missing == []
    assert {spec.kind for spec in form_specs.ALL} - {None} == set(Kind)


def test_a_form_that_is_left_alone_changes_nothing(ingest, anna):
    ingest(EVERY_FIELD)
    current = catalogue.current()
    entries = [entry for kind in Kind for entry in current.directory.entries(current.directory.all(kind)[:1])]
    for name in ("work", "author", "story", *(entry.iri for entry in entries)):
        form = Form.of(anna, name)
        for field in (
            "editions 0",
            "editions 1",
            "reviews 0",
            "parts 0",
            "portrait 0",
            "combined_keywords 0",
        ):
            if f"open 0 {field}" in form.buttons:
                form.press(f"open 0 {field}")
        form.save()
    assert catalogue.current().folder == current.folder


def test_a_novel_is_catalogued_without_javascript(books, anna):
    form = Form(anna, "new/work").fill(n0__name__0__text="Sumusaari", n0__name__2__text="Fog Island")
    form.create("0 authors", "Uusi, Ulla").fill(n2__born__0__text="c. 1950")
    form.create("0 characters", "Kapteeni Usva")
    form.pick("0 series", "yell", "yellow").fill(n0__series__0__text="7")
    form.create("0 awards", "Fog Prize").fill(n0__awards__0__text="2020")
    form.fill(n1__years__0__text="2019", n1__isbns__0__text="951-0-00001-9", n1__cover__file=picture())
    form.fill(n1__languages__0__link=v.LEXVO + "swe").create("0 themes", "fog")
    assert "Choose a broader subject for it." in form.press("save").text
    assert changes() == []
    page = anna.get(form.pick("6 broader", "even", "events").save()).content.decode()

    for text in (
        "Fog Island",
        "Ulla Uusi",
        "Kapteeni Usva",
        "Yellow Library",
        "Fog Prize",
        "2020",
        "Swedish",
        "upload-",
    ):
        assert text in page
    (hit,) = anna.get("/api/v1/search/?q=Sumusaari&kind=work").json()["results"]
    work = anna.get(f"/api/v1/works/{hit['id']}/").json()
    assert work["series"][0]["number"] == 7
    assert work["editions"][0]["year"] == 2019
    (born,) = values_of(work["authors"][0]["iri"], v.BORN)
    assert values_of(born, v.EARLIEST_START, v.LATEST_END) == {"1945-01-01", "1955-12-31"}
    (change,) = changes()
    assert change.author == "anna"
    assert change.action == "create"


def test_each_kind_can_be_made(books, anna):
    for spec in form_specs.CREATABLE:
        form = Form(anna, f"new/{spec.key}").fill(n0__name__0__text=f"Novel {spec.key}")
        if spec is form_specs.CONCEPT:
            form.pick("0 broader", "even", "events")
        form.save()
        owner, field = next(
            (owner, field) for owner in form_specs.ALL for field in owner.fields if field.target is spec.kind
        )
        offered = f"suggestions/{owner.key}/{field.name}/?q=Novel" if field.input != "choice" else "new/work/"
        assert f"Novel {spec.key}" in anna.get(f"/en/editor/{offered}").content.decode()


def test_other_languages_and_old_faults_are_left_as_they_are(books, anna):
    form = Form.of(anna, "sinuhe").press("open 0 editions 0").fill(n0__name__1__text="Sinuhe egyptiläinen")
    form.replace("779", "780").replace("2", "3").save()
    assert values_of("sinuhe", v.NAME) == {"Sinuhe egyptiläinen", "Sinuhe der Ägypter"}
    assert values_of("sinuhe", v.DESCRIPTION) == {"Kaksi\n\nkappaletta. ", "Un médecin."}
    assert values_of("first", v.PAGES, v.ISBN) == {"780", "not an ISBN"}
    page = anna.get("/en/editor/changes/").content.decode()
    assert page.count("<del>") == 3
    assert page.count("<ins>") == 3
    assert '<ins><span class="unseen">Added: </span>780</ins>' in page
    assert "Yellow Library</a>, 3" in page


@pytest.mark.parametrize(
    ("spec_key", "values", "message"),
    [
        ("work", {"n0__name__0__text": ""}, "This is needed."),
        ("work", {"n0__name__0__text": "x" * 1001}, "at most 1000 characters"),
        ("work", {"n0__name__1__text": "B", "n0__name__1__language": "fi"}, "one name in each language"),
        ("work", {"n0__web_links__0__text": "javascript:alert(1)"}, "https://example.org/"),
        ("work", {"n0__authors__q": "Walt"}, "Choose one of the suggestions"),
        ("work", {"n0__form__0__link": v.PERSON}, "not the kind of thing"),
        ("work", {"n0__original_language__0__link": "> <x"}, "not the kind of thing"),
        ("work", {"n1__isbns__0__text": "951-0-00001-8"}, "not a valid ISBN"),
        ("work", {"n1__years__0__text": "30.2.1950"}, "no such day"),
        (
            "author",
            {"n0__born__0__earliest_start": "1950", "n0__born__0__latest_end": "1940"},
            "ends before it starts",
        ),
        ("place", {"n0__latitude__0__text": "91", "n0__longitude__0__text": "20"}, "60.17"),
    ],
)
def test_a_fault_is_named_and_nothing_is_lost(books, anna, spec_key, values, message):
    form = Form(anna, f"new/{spec_key}").fill(n0__name__0__text="A", n0__description__0__text="Long typing")
    form.fill(**values).press("save")
    assert form.status == 422
    assert changes() == []
    assert message in form.text
    assert form.values["n0-description-0-text"] == "Long typing"


def test_links_are_of_the_right_kind_and_make_no_cycle(books, anna):
    assert "lead back" in Form.of(anna, "events").pick("0 broader", "war", "war").press("save").text
    form = Form.of(anna, "mikael")
    command = f"pick 0 authors {iri('war')}"
    form.buttons.append(command)
    assert "not the kind of thing" in form.press(command).press("save").text


def test_text_stays_text(books, anna):
    text = '<script>"\\u0022 } ; DROP ALL #$subjects'
    url = Form.of(anna, "mikael").replace("Mikael", text).fill(comment=text).save()
    assert values_of("mikael", v.NAME) == {text}
    for path in (url, "/en/editor/changes/", f"/en/editor/edit/{id_of('mikael')}/"):
        assert b'<script>"' not in anna.get(path).content
    assert anna.post("/en/editor/new/work/", {"sheet": "x"}).status_code == 400


def test_correcting_a_date_leaves_the_shared_one(books, anna):
    Form.of(anna, "sinuhe").replace("1960s", "1970s").save()
    assert values_of("sixties", v.NAME) == {"1960s"}
    Form.of(anna, "mikael").replace("1960s", "1970s").save()
    assert values_of("mikael", v.EXACT_TIME) == values_of("sinuhe", v.EXACT_TIME)
    assert values_of("mikael", v.EXACT_TIME) != {"sixties"}
    (seventies,) = values_of("mikael", v.EXACT_TIME)
    form = Form.of(anna, seventies).replace("1970s", "Oil crisis").press("save")
    form.fill(consent=form.checkboxes["consent"]).save()
    Form.of(anna, "other").fill(n0__times__0__text="1970s").save()
    assert values_of(*values_of("other", v.EXACT_TIME), v.NAME) == {"1970s"}


def test_renaming_a_shared_thing_asks_first(books, anna):
    for form in (
        Form.of(anna, "sixties").replace("1960s", "1970s"),
        Form.of(anna, "mikael").press("open 0 themes 0").replace("war", "peace"),
    ):
        before = len(changes())
        assert "2 works use this." in form.text
        assert "This renames something that is shared" in form.press("save").text
        assert len(changes()) == before
        form.fill(consent=form.checkboxes["consent"]).save()
    assert values_of("sixties", v.NAME) == {"1970s"}
    assert values_of("war", v.NAME) == {"peace"}


def test_the_second_librarian_sees_both_and_keeps_their_typing(books, anna, ben):
    first = Form.of(anna, "mikael")
    second = Form.of(ben, "mikael")
    elsewhere = Form.of(ben, "other")
    first.replace("Mikael", "Mikael Hakim").pick("0 themes", "lov", "love").save()
    second.replace("Mikael", "Mikael Karvajalka").fill(n0__description__0__text="Ben’s words").press("save")
    assert second.status == 409
    for text in ("Mikael Hakim", "Mikael Karvajalka", "Ben’s words", "anna"):
        assert text in second.text
    assert values_of("mikael", v.NAME) == {"Mikael Hakim"}
    second.save()
    assert values_of("mikael", v.NAME, v.THEME, v.DESCRIPTION) == {
        "Mikael Karvajalka",
        "war",
        "love",
        "Ben’s words",
    }
    elsewhere.replace("Muu", "Toinen").save()


def test_a_save_does_not_hang_behind_an_import(books, anna, monkeypatch):
    monkeypatch.setattr(transaction, "MAX_WAIT_SECONDS", 0.05)
    form = Form.of(anna, "mikael").replace("Mikael", "Mikael Hakim")
    with writer.drafting():
        form.press("save")
    assert form.status == 503
    assert "An import is changing the catalogue" in form.text
    form.save()
    assert values_of("mikael", v.NAME) == {"Mikael Hakim"}


def test_only_the_pixels_of_an_upload_are_kept(books, anna, settings, monkeypatch):
    exif = Image.Exif()
    exif[ExifTags.Base.ImageDescription] = "secret"
    exif[ExifTags.Base.Orientation] = 6  # Turned by a quarter.
    Form.of(anna, "waltari").fill(n0__portrait__file=picture("a.jpg", (3200, 100), exif=exif)).save()
    (file,) = settings.MEDIA_ROOT.iterdir()
    assert b"secret" not in file.read_bytes()
    assert Image.open(file).size == (75, 2400)

    truncated = picture()
    truncated.truncate(60)
    assert (
        "not a whole JPEG" in Form.of(anna, "valtari").fill(n0__portrait__file=truncated).press("save").text
    )
    for limit in ("MAX_MEGABYTES", "MAX_MEGAPIXELS"):
        with monkeypatch.context() as patch:
            patch.setattr(uploads, limit, 0)
            assert Form.of(anna, "valtari").fill(n0__portrait__file=picture()).press("save").status == 422
    assert len(changes()) == 1


def test_the_shapes_can_be_read(books, anna):
    graph = Graph().parse(data=anna.get("/en/editor/shapes.ttl").content, format="turtle")
    assert len(list(graph.objects(None, SH.property))) == sum(len(spec.fields) for spec in form_specs.ALL)


@pytest.mark.parametrize(
    ("label", "first", "last"),
    [
        ("29.2.1904", "1904-02-29", "1904-02-29"),
        ("1970-luku", "1970-01-01", "1979-12-31"),
        ("1800-talet", "1800-01-01", "1899-12-31"),
        ("1939–1945", "1939-01-01", "1945-12-31"),
        ("44 eaa.", "-0044-01-01", "-0044-12-31"),
        ("after the war", "", ""),
    ],
)
def test_a_date_has_bounds(label, first, last):
    assert dates.bounds(label) == (first, "", "", last)


@given(st.text("0123456789-–. c?s", max_size=12))
def test_any_date_is_refused_or_gives_bounds_that_hold(label):
    try:
        found = dates.bounds(label)
    except ValueError:
        return
    assert dates.bounds(label, found) == found
    assert dates.bounds("", found) == found
