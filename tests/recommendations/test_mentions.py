import pytest
from hypothesis import given
from hypothesis import strategies as st

from recommendations.mentions.title_matcher import TitleMatcher
from search.language.words import GAP, words

SURNAME_BY_TITLES = {
    "Crime and Punishment|Rikos ja rangaistus|Brott och straff": "dostojevski",
    "Puhdistus|Purge": "oksanen",
    "It|Se": "king",
    "Emma": "austen",
    "Nostromo": "conrad",
    "Tuntematon sotilas": "linna",
    "Sota ja rauha": "tolstoi",
    "Sota": "other",
    "Suomen historia": "other",
    "New York": "rutherfurd",
    "The Trial": "kafka",
    "Seitsemän veljestä": "kivi",
    "Runoja|Poems": "leino",
    "Poems": "keats",
    "Kuka murhasi rouva Skrofin?": "waltari",
}
TITLES = list(SURNAME_BY_TITLES)


@pytest.fixture(scope="module")
def matcher():
    names = {
        n: f" {GAP} ".join(" ".join(words(title)) for title in each.split("|"))
        for n, each in enumerate(TITLES)
    }
    return TitleMatcher(names, ["new york"], lambda work: {SURNAME_BY_TITLES[TITLES[work]]})


@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ("She read Crime and Punishment young.", "en", "Crime and Punishment"),
        ("Crime and Punishment marked her.", "", "Crime and Punishment"),
        ("Tuo mieleen Dostojevskin Rikoksen ja rangaistuksen.", "fi", "Rikoksen ja rangaistuksen"),
        ("Kuin Tuntemattomassa sotilaassa konsanaan.", "fi", "Tuntemattomassa sotilaassa"),
        ("Hän piti Seitsemästä veljeksestä.", "fi", "Seitsemästä veljeksestä"),
        ("Sama tunnelma on Nostromossa.", "fi", "Nostromossa"),
        ("Som i Brott och straffs Petersburg.", "sv", "Brott och straffs"),
        ("Hän luki Sodan ja rauhan.", "fi", "Sodan ja rauhan"),
        ("Oksasen Puhdistuksen tapaan.", "fi", "Puhdistuksen"),
        ("Puhdistus on Sofi Oksasen paras.", "fi", "Puhdistus"),
        ("Like Stephen King's It, this is long.", "en", "It"),
        ("She loved Emma, by J. Austen.", "en", "Emma"),
        ("He admired the novel Emma above all.", "en", "Emma"),
        ("Echoes of “The Trial” abound.", "en", "The Trial"),
        ("He kept Keats's Poems by the bed.", "en", "Poems"),
        ("Luin dekkarin Kuka murhasi rouva Skrofin? heti.", "fi", "Kuka murhasi rouva Skrofin"),
    ],
)
def test_a_mention_is_found(matcher, text, language, expected):
    (found,) = matcher.find(text, language)
    assert found.sentence[found.start : found.end] == expected
    assert text.startswith(found.sentence.removesuffix("?"))


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("A tale of crime and punishment.", "en"),
        ("Crime and punishment are its themes.", "en"),
        ("Sota ja rauha vuorottelevat.", "fi"),
        ("Puhdistus kesti koko päivän.", "fi"),
        ("Puhdistus kesti. Oksanen oli muualla.", "fi"),
        ("It is King at his best.", "en"),
        ("Her daughter Emma was born in May.", "en"),
        ("Emma Thompson has adapted Austen.", "en"),
        ("Everyone called her “Emma”.", "en"),
        ("He moved to New York in 1950.", "en"),
        ("Häntä kiinnosti Suomen historia.", "fi"),
        ("The trial lasted a week.", "en"),
        ("She published the book Poems in 1920.", "en"),
    ],
)
def test_an_ordinary_word_or_name_is_no_mention(matcher, text, language):
    assert list(matcher.find(text, language)) == []


@given(
    st.lists(
        st.sampled_from(["Nostromo", "Crime and Punishment", ". ", " ", "\n", "ß", "İ", '"', "x" * 300]),
        max_size=12,
    )
)
def test_a_quote_is_from_the_text(matcher, pieces):
    text = "".join(pieces)
    for found in matcher.find(text, "en"):
        assert found.sentence[found.start : found.end] in TITLES[found.work]
        assert found.sentence.strip("… ") in text
