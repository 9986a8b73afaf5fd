"""Pages choose what to lead with and what to leave out, by general rules."""

from datetime import date

from graph import catalogue
from graph.access.localized import LocalizedCatalogue
from portal.home import load_home
from tests.web.pages import get_page, json_of, labels, page_of
from tests.web.test_best_first import book, in_book

DESCRIPTION = "<http://purl.org/dc/elements/1.1/description>"


def keywords(work, *names):
    return "".join(
        f':{work} k:asiasana :k_{name.replace(" ", "_")} . :k_{name.replace(" ", "_")} skos:prefLabel "{name}" .\n'
        for name in names
    )


def test_a_long_list_of_keywords_has_the_telling_ones_first_and_each_once(client, turtle):
    names = ["fiction", "young adult", "ya", "books i have", "anna kivi", "whales", "whale", "sci fi"]
    names += ["science fiction", "fantasy", "sci fi fantasy", "ann lee", "ann lee challenge"]
    turtle(
        book("Tide")
        + book("Ebb")
        + keywords("Tide", *names)
        + keywords("Ebb", "whales", "science fiction")
        + ':writer skos:prefLabel "Kivi, Anna" .'
    )
    shown = [name for name in page_of(client, "Tide").links if name in names]
    assert shown == ["science fiction", "whales", "fantasy", "fiction", "young adult"]
    assert set(labels(json_of(client, "works", "Tide")["keywords"])) == set(names)


def test_a_short_list_of_keywords_is_shown_whole(client, turtle):
    turtle(book("Tide") + keywords("Tide", "school", "fiction"))
    assert "Keywords fiction school" in page_of(client, "Tide").text


def test_a_book_that_other_descriptions_name_comes_first(client, turtle):
    turtle(
        book("Aplain")
        + book("famous", title="The Winter Harbour")
        + book("fan", author="other", more=f'{DESCRIPTION} "For all who loved The Winter Harbour."@en')
    )
    assert page_of(client, "writer").titles == ["The Winter Harbour", "Aplain"]
    assert "For all who loved" not in page_of(client, "famous").text


def test_a_subject_does_not_open_with_a_book_that_barely_has_it(client, turtle):
    def with_themes(name, prefix, editions=1):
        themes = ", ".join(f":{prefix}{n}" for n in range(15))
        return book(name, editions, f"k:teema {themes}", author=f"by{name}")

    turtle(
        "".join(with_themes(f"Sea{n}", "wave") + f":Sea{n} k:teema :ships ." for n in range(30))
        + "".join(with_themes(f"Land{n}", "hill") for n in range(30))
        + with_themes("Stray", "hill", 3)
        + ":Stray k:teema :ships ."
    )
    assert page_of(client, "ships").titles[-1] == "Stray"
    assert page_of(client, "hill0").titles[0] == "Stray"


def test_an_omnibus_is_called_so_in_the_pages_language(client, turtle):
    parts = book("One", 3, in_book("binding")) + book("Two", 2, in_book("binding"))
    turtle(parts + book("Both", more="k:manifests_in :binding"))
    assert page_of(client, "writer", "fi").has_in_order("Both", "yhteisnide")


def test_an_authors_own_novel_is_no_book_about_them_and_the_card_counts_as_the_page(client, turtle):
    turtle(book("Own", more="k:teema :writer") + book("Life", author="critic", more="k:teema :writer"))
    assert page_of(client, "writer").has_in_order("Works 1", "Own", "Books about this person 1", "Life")
    assert "2 works" not in get_page(client, "/en/authors/").text


def test_the_home_page_leaves_out_studies_slurs_and_authors_of_one_book(turtle):
    turtle(
        "".join(book(f"Novel{n}", author=f"author{n % 6}") for n in range(12))
        + book("Old", 5, author="author1", title="Tales of the Redskins")
        + book("Debut", author="newcomer")
        + book("Study", 5, "k:teema :author0", author="critic")
    )
    home = load_home(LocalizedCatalogue(catalogue.current(), "en"), date(2026, 1, 1))
    assert {card.ref.label for card in home.authors} == {f"author{n}" for n in range(6)}
    assert {"Study", "Tales of the Redskins"}.isdisjoint(card.ref.label for card in home.picks)


def test_a_lone_bare_edition_is_shown_plainly(client, turtle):
    turtle(':Tide a k:romaani ; skos:prefLabel "Tide" ; k:manifests_in [ k:ilmestymisvuosi "1974" ] .')
    page = page_of(client, "Tide")
    assert page.has_in_order("Tide novel 1974", "Editions Tide 1974")


def test_whole_texts_precede_parts_and_links_say_how_they_differ(client, turtle):
    def edition(key, title, more=""):
        return f':Tide k:manifests_in [ skos:prefLabel "{title}" ; t:fullText "https://text.example/{key}" ; {more} ] .'

    turtle(
        ':Tide a k:romaani ; skos:prefLabel "Tide" . :ben skos:prefLabel "Puu, Ben" .'
        + edition("a", "Tide. Part 10")
        + edition("b", "Tide. Part 9")
        + edition("c", "Tide", "k:kuvittaja :ben")
        + edition("d", "Tide")
    )
    assert [link["label"] for link in json_of(client, "works", "Tide")["full_text"]] == [
        "text.example",
        "text.example (Illustrator: Ben Puu)",
        "text.example (Tide. Part 9)",
        "text.example (Tide. Part 10)",
    ]
    assert page_of(client, "Tide").has_in_order("Editions 4", "Ben Puu", "Tide. Part 9", "Tide. Part 10")


def test_a_longer_title_is_another_version_unless_it_has_a_year_of_its_own(client, turtle):
    turtle(
        book("carol", 3, 't:originalYear "1843"', title="A Winter Carol")
        + book("prose", title="A Winter Carol in Prose")
        + book("sequel", more='t:originalYear "1850"', title="A Winter Carol Continued")
    )
    assert page_of(client, "carol").has_in_order(
        "More by this author", "Continued", "Other versions", "in Prose", "Another version of"
    )


def test_a_work_with_no_close_likeness_gets_a_shelf_of_its_genre(client, turtle):
    genre = "k:genre :adventure"
    turtle(
        book("Raft", more=genre)
        + "".join(book(f"Quest{n}", more=genre, author=f"author{n % 3}") for n in range(9))
        + book("Verse", more=genre, author="poet", form="k:naytelma")
    )
    shelf = page_of(client, "Raft").text.partition("In the same genre")[2]
    assert shelf.count("Quest") == 3
    assert "Verse" not in shelf
