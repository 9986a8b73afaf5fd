"""What readers and librarians see of a withdrawn thing, and the queue of those that carry people's work."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from community.comments.actions import comment
from community.models import Policy, Shelving
from community.shelves.actions import add_to_list, make_list, shelve
from community.tags.actions import add_tags
from editor.queues import withdrawn
from graph import catalogue
from graph import vocabulary as v
from graph.models import Resource
from graph.rdf.terms import digest
from tests.editor.driving import (
    Form,
    changes,
    marc_record,
    picture,
    post_action,
    signed_in,
    values_of,
    work_iris,
)
from web.views import localized_catalogue

OLD = marc_record(1, "Jäätie", "talvi")
DELETED = marc_record(1, "Jäätie", status="d")
NEW = marc_record(2, "Jäätie pohjoiseen", author="Berg, Bo")
QUEUE = "/en/editor/withdrawn/"


@pytest.fixture
def works(import_marc):
    """The entries of a book that will be withdrawn, and of one that stays."""
    import_marc(OLD, NEW)
    return [catalogue.current().directory.by_iri(iri) for iri in work_iris()]


@pytest.fixture
def old(works):
    return works[0]


@pytest.fixture
def new(works):
    return works[1]


@pytest.fixture
def reader(db):
    Policy.objects.update_or_create(pk=1, defaults={"mode": "open"})
    return signed_in("reader", [])


def queue():
    """Return what is waiting on each thing in the queue, by the thing's name."""
    return {
        case.thing.name: {str(label): count for label, count in case.counts}
        for case in withdrawn.waiting(catalogue.current())
    }


def move(client, thing, successor):
    return post_action(client, f"withdrawn/{thing.id}/move", successor=successor.id)


def page(client, entry):
    return client.get(f"/en/{entry.kind.path}/{entry.id}/", follow=True)


def test_every_address_of_a_withdrawn_book_says_so_until_it_returns(old, anna, import_marc):
    (edition,) = values_of(old.iri, v.HAS_EDITION)
    addresses = [
        localized_catalogue().ref(old.iri).url,
        f"/sv/works/{old.id}/",
        f"/en/works/{old.id}/as/ris/",
        f"/en/editor/edit/{old.id}/",
        f"/en/editor/history/{old.id}/",
        f"/resolve/?iri={old.iri}",
        f"/resolve/?iri={edition}",
    ]
    import_marc(DELETED)
    for address in addresses:
        response = anna.get(address)
        assert response.status_code == 410, address
        assert "<h1>Jäätie</h1>" in response.text, address
        assert "/search/?q=J%C3%A4%C3%A4tie" in response.text, address
        assert "no-cache" in response["Cache-Control"], address
    import_marc(OLD)
    for address in addresses:
        assert anna.get(address, follow=True).status_code == 200, address


def test_an_address_that_never_was_is_404(works, anna):
    never = v.OWN + "work:never"
    for address in (
        f"/en/works/{digest(never)}/",
        f"/en/editor/edit/{digest(never)}/",
        f"/resolve/?iri={never}",
    ):
        assert anna.get(address).status_code == 404, address


def test_the_api_says_what_was_withdrawn(old, client, import_marc):
    import_marc(DELETED)
    response = client.get(f"/api/v1/works/{old.id}/?lang=en")
    assert response.status_code == 404
    assert response.json() == {"detail": "Jäätie: The library has withdrawn this from its catalogue."}


def test_a_weeded_edition_leads_to_its_work(old, client, import_marc):
    (edition,) = values_of(old.iri, v.HAS_EDITION)
    import_marc(marc_record(3, "Jäätie"))
    import_marc(DELETED)
    assert old.id in client.get("/resolve/", {"iri": edition}).url


def test_the_last_name_is_the_librarians_and_stays_text(old, anna, import_marc):
    Form.of(anna, old.iri).replace("Jäätie", "<b>Talvitie</b>").save()
    import_marc(DELETED)
    assert "<h1>&lt;b&gt;Talvitie&lt;/b&gt;</h1>" in page(anna, old).text


def test_a_book_withdrawn_before_names_were_kept_is_named_from_a_shelf(old, anna, reader, import_marc):
    shelve(reader.user, old, shelf="read")
    import_marc(DELETED)
    Resource.objects.update(last_name="")
    assert "<h1>No longer in the catalogue</h1>" in page(reader, old).text
    assert "Jäätie" in reader.get("/en/me/").text
    assert "<h2>Jäätie</h2>" in anna.get(QUEUE).text


def test_a_readers_pages_use_the_last_name(old, reader, import_marc):
    said = comment(reader.user, old, "Cold")
    shelve(reader.user, old, shelf="read")
    booklist = make_list(reader.user, "Winter")
    add_to_list(reader.user, booklist, old)
    import_marc(marc_record(1, "Jäätiet"))
    import_marc(DELETED)
    own_pages = ("/en/me/", reverse("community:writing"), reverse("community:export"))
    for address in (*own_pages, booklist.get_absolute_url(), said.get_absolute_url()):
        assert "Jäätiet" in reader.get(address).text, address
    reader.post(reverse("community:list-items"), {"list": booklist.pk, "remove": old.id})
    assert booklist.items.count() == 0


def test_a_comment_that_comes_too_late_is_given_back(old, reader, import_marc):
    import_marc(DELETED)
    response = reader.post(reverse("community:comment", args=[old.id]), {"body": "My long review"})
    assert response.status_code == 410
    assert "My long review" in response.text


def test_all_work_is_counted_moved_and_parted_again(old, new, anna, reader, import_marc):
    form = Form.of(anna, old.iri).replace("Jäätie", "Aavan jäätie").fill(n0__description__0__text="On ice")
    form.press("open 0 editions 0").fill(n1__cover__file=picture()).save()
    anna.post(f"/en/editor/notes/{old.id}/", {"text": "Ask Ben"})
    comment(reader.user, old, "Cold and good")
    shelve(reader.user, old, shelf="read", rating=4)
    add_tags(reader.user, old, ["frost"])
    add_to_list(reader.user, make_list(reader.user, "Winter"), old)
    assert queue() == {}
    import_marc(DELETED)
    sorts = ["Librarians’ edits", "Uploaded covers", "Staff notes", "Comments", "Ratings", "Tags"]
    waiting = {"Aavan jäätie": dict.fromkeys([*sorts, "On readers’ shelves", "On book lists"], 1)}
    assert queue() == waiting
    assert "1 withdrawn item carries" in anna.get("/en/editor/").text

    assert move(anna, old, new).startswith("Moved.")
    assert len(changes()) == 2
    assert queue() == {}
    assert values_of(new.iri, v.NAME) == {"Jäätie pohjoiseen"}
    assert new.id in page(reader, old).request["PATH_INFO"]
    for text in ("On ice", "Cold and good", "frost", "/pictures/"):
        assert text in page(reader, new).text, text
    assert "Ask Ben" in anna.get(f"/en/editor/notes/{new.id}/").text
    assert "Jäätie pohjoiseen" in reader.get("/en/me/").text

    assert post_action(anna, "changes/2/revert") == "The change was reverted."
    assert queue() == waiting
    assert page(reader, old).status_code == 410
    for text in ("On ice", "Cold and good", "frost", "/pictures/", "Aavan"):
        assert text not in page(reader, new).text, text


def test_a_cover_is_moved_even_if_its_record_number_is_another_books_now(old, new, anna, import_marc):
    Form.of(anna, old.iri).press("open 0 editions 0").fill(n1__cover__file=picture()).save()
    import_marc(marc_record(1, "Kesäyö", author="Salmi, Sari"))
    assert queue() == {"Jäätie": {"Uploaded covers": 1}}
    move(anna, old, new)
    assert "/pictures/" in page(anna, new).text


def test_the_successor_keeps_its_name_when_the_record_returns(old, new, anna, reader, import_marc):
    comment(reader.user, old, "Cold")
    import_marc(DELETED)
    move(anna, old, new)
    import_marc(OLD)
    assert work_iris() == [new.iri]
    assert values_of(new.iri, v.NAME) == {"Jäätie pohjoiseen"}


def test_a_person_is_moved_to_a_person_and_to_nothing_else(old, new, anna, reader, import_marc):
    directory = catalogue.current().directory
    aho, berg = (directory.by_iri(*values_of(work.iri, v.CREATOR)) for work in (old, new))
    Form.of(anna, aho.iri).replace("Aho, Anna", "Aho, Anni").save()
    comment(reader.user, aho, "My favourite")
    import_marc(DELETED)
    assert list(queue()) == ["Anni Aho"]
    assert "same kind" in move(anna, aho, new)
    assert "no longer in the catalogue" in move(anna, aho, old)
    move(anna, aho, berg)
    assert values_of(berg.iri, v.NAME) == {"Berg, Bo"}
    assert "My favourite" in page(reader, berg).text
    assert "not withdrawn now" in move(anna, aho, berg)


def test_what_is_left_comes_back_with_its_record_and_is_queued_again_for_new_work(
    old, anna, reader, import_marc
):
    comment(reader.user, old, "Cold")
    import_marc(DELETED)
    post_action(anna, f"withdrawn/{old.id}/leave")
    assert queue() == {}
    assert "Left withdrawn" in anna.get("/en/editor/changes/").text
    post_action(anna, "changes/1/revert")
    assert list(queue()) == ["Jäätie"]
    post_action(anna, f"withdrawn/{old.id}/leave")
    import_marc(OLD)
    assert "Cold" in page(reader, old).text
    comment(reader.user, old, "Colder")
    import_marc(DELETED)
    assert queue() == {"Jäätie": {"Comments": 2}}


def test_a_thing_with_no_work_on_it_is_not_queued(old, anna, import_marc):
    post_action(anna, "unverified/verify", id=old.id)
    import_marc(DELETED)
    assert queue() == {}


def test_successors_are_suggested_by_name_and_can_be_searched_for(old, new, anna, reader, import_marc):
    comment(reader.user, old, "Cold")
    import_marc(DELETED, marc_record(3, "Kesä"))
    summer = digest(work_iris()[1])
    suggested = anna.get(QUEUE).text
    assert f'value="{new.id}"' in suggested
    assert f'value="{summer}"' not in suggested
    assert f'value="{summer}"' in anna.get(QUEUE, {"only": old.id, "q": "kesä"}).text


def test_a_queue_of_thousands_is_paged_and_read_in_bulk(works, anna, reader):
    iris = [f"{v.OWN}work:{number}" for number in range(2000)]
    Resource.objects.bulk_create(Resource(digest(iri), iri, "work", last_name=iri[-6:]) for iri in iris)
    Shelving.objects.bulk_create(
        Shelving(user=reader.user, resource_id=digest(iri), rating=3) for iri in iris
    )
    with CaptureQueriesContext(connection) as queries:
        response = anna.get(QUEUE, {"page": 200})
    assert response.context["count"] == 2000
    assert len(response.context["cases"]) == 10
    assert len(queries) < 100
