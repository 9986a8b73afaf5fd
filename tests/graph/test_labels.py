import pytest

from graph import vocabulary as v
from graph.rdf.terms import Text
from graph.text.labels import choose_label, natural_name, sort_key


def test_nordic_order():
    names = ["2 sisarta", "10 neliötä", "aalto", "Ahl", "Éluard", "Eno", '"Ilo"', "Ťuma", "Über", "Zola"]
    names += ["Åberg", "Ägg", "Ærø", "Öberg", "Ørsted"]
    keys = [sort_key(Text(name)) for name in names]
    assert keys == sorted(set(keys))


def test_spelling_and_english_articles_do_not_move_a_name():
    assert sort_key(Text("A\u030aberg")) == sort_key(Text("åberg"))
    assert sort_key(Text("The Egyptian", "en")) == sort_key(Text("Egyptian"))
    assert sort_key(Text("The Egyptian", "fi")) != sort_key(Text("Egyptian"))


def test_a_missing_label_falls_back():
    names = [Text("noidat", "fi"), Text("häxor", "sv-fi"), Text(" ", "en"), Text("Hexen", "de")]
    chosen = [choose_label("urn:a", names, [], language).text for language in ("fi", "sv", "en")]
    assert chosen == ["noidat", "häxor", "noidat"]
    assert choose_label("urn:a", names, [Text("witches", "en")], "en").text == "witches"
    assert choose_label("http://a.fi/Theba_%28Egypti%29/", [], [], "en").text == "Theba (Egypti)"
    assert choose_label(v.BLANKS + "abc", [], [], "en").text == "Unnamed"
    assert choose_label(v.NOVEL, [Text("romaanit", "fi")], [], "en").text == "novel"


@pytest.mark.parametrize(
    ("label", "name"),
    [("Waltari, Mika", "Mika Waltari"), ("Homeros", "Homeros"), ("Dumas, A. (père)", "A. Dumas (père)")],
)
def test_natural_names(label, name):
    assert natural_name(label) == name
