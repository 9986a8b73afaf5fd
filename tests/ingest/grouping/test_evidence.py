"""What keeps books apart though they share a title, and what joins them though they do not."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.grouping.mentions import by
from ingest.grouping.works import group
from tests.ingest.grouping.books import (
    AUTHOR,
    FROM_ENGLISH,
    IN_ENGLISH,
    by_author,
    convert_books,
    doubt_reasons,
    numbers_by_work,
    printed,
)

TRILOGY = "240 10 $aThe long war"
WHOLE = ["245 10 $aThe long war", *printed(1950, 1200), IN_ENGLISH]


def test_two_titles_under_a_heading_that_is_no_books_title_are_a_doubtful_pair():
    records = by_author(*(["240 10 $aEinzelwerke", f"245 10 $a{title}"] for title in ("Aamu", "Meri")))
    assert numbers_by_work(*records) == [[0], [1]]
    assert len(doubt_reasons(*records)) == 1


def test_a_book_may_have_a_second_title_in_its_own_language():
    retitled = [TRILOGY, "245 10 $aSoldiers", *printed(1980, 1100), IN_ENGLISH]
    assert numbers_by_work(*by_author(WHOLE, retitled)) == [[0, 1]]


def test_translations_decades_apart_may_have_unlike_titles():
    old = [TRILOGY, "245 10 $aPitkä sota", FROM_ENGLISH, *printed(1960, 300, 0)]
    new = [TRILOGY, "245 10 $aTaistelu", FROM_ENGLISH, *printed(2010, 350, 1)]
    assert numbers_by_work(*by_author(old, new)) == [[0, 1]]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (printed(1960, isbn=0), printed(1961, isbn=1)),
        (printed(1960, 300), printed(1961, 350)),
        (["490 0_ $aSota ;$v1"], ["490 0_ $aSota ;$v2"]),
    ],
)
def test_volumes_that_share_their_trilogys_uniform_title(first, second):
    volumes = (
        [TRILOGY, FROM_ENGLISH, "245 10 $aAamu", *first],
        [TRILOGY, FROM_ENGLISH, "245 10 $aIlta", *second],
    )
    records = by_author(WHOLE, *volumes)
    assert numbers_by_work(*records) == [[0], [1], [2]]
    assert len(doubt_reasons(*records)) == 2


def test_the_whole_trilogy_stays_joined_beside_its_volumes():
    titles = {"Pitkä sota": 1150, "Aamu": 400, "Ilta": 380}
    finnish = (
        [TRILOGY, FROM_ENGLISH, f"245 10 $a{title}", *printed(1960, titles[title])] for title in titles
    )
    assert numbers_by_work(*by_author(WHOLE, *finnish)) == [[0, 1], [2], [3]]


@pytest.mark.parametrize("link", [TRILOGY, "700 1_ $aAho, Anna.$tThe long war", "740 0_ $aThe long war"])
def test_a_third_of_the_pages_is_not_the_whole(link):
    volume = [link, FROM_ENGLISH, "245 10 $aAamu", *printed(1960, 380)]
    assert numbers_by_work(*by_author(WHOLE, volume)) == [[0], [1]]


def test_translated_poems_are_not_the_novel_that_they_are_from():
    novel = ["245 10 $aNight", {"language": "eng", "form": "f"}]
    poems = ["245 10 $aYön lauluja", FROM_ENGLISH, "700 1_ $aAho, Anna.$tNight", {"form": "p"}]
    assert numbers_by_work(*by_author(novel, poems)) == [[0], [1]]


@pytest.mark.parametrize(
    "other",
    [
        ["245 10 $aThe long war.$nPart 2,$pThe siege : being the second part"],
        ["245 10 $aThe long war.$pThe siege"],
        ["245 10 $aThe long war II :$bthe siege"],
        ["245 10 $aThe long war. 2, The siege"],
        ["245 10 $aPiiritys", "246 1_ $iAlkuteos:$aThe long war. Part 2 : The siege"],
        ["245 10 $aThe siege ... With an introduction by Bo Ek."],
        ["245 10 $aThe siege. A drama in three acts."],
        ["245 10 $aThe siege. [With a portrait.]"],
        ["245 10 $aThe siege;$ba narrative"],
        ["245 10 $aPiiritys", "500 __ $aTranslation of The siege."],
        ["245 10 $aPiiritys", "500 __ $aFirst published 1950. Original title: The siege."],
        ["245 10 $aPiiritys", FROM_ENGLISH, "500 __ $aTraducción de The siege"],
        ["245 10 $aPiiritys :$b(The siege)", FROM_ENGLISH],
        ["245 10 $aPiiritys", "240 14 $aThe siege. Finnish. [from old catalog]"],
    ],
)
def test_other_ways_to_name_a_book(other):
    assert numbers_by_work(*by_author(["245 10 $aThe siege", IN_ENGLISH], other)) == [[0, 1]]


@pytest.mark.parametrize(
    "other",
    [
        ["245 10 $aThe siege. The aftermath"],
        ["245 10 $aThe siege. With two other plays"],
        ["245 10 $aThe siege ... Edited by Bo Ek. Vol. 2."],
        ["245 10 $aThe siege ... Retold by Bo Ek."],
        ["245 10 $aThe siege. [1915]"],
        ["245 10 $aThe siege [and] Peace"],
        ["245 10 $aThe siege;$band, Peace"],
        ["245 10 $aThe siege.$bPeace.", "700 12 $aAho, Anna.$tPeace. 1970."],
        ["245 10 $aSota.$n1,$pAamu", "240 14 $aThe siege", FROM_ENGLISH],
        ["245 10 $aRauha", FROM_ENGLISH, "500 __ $aSequel to: The siege."],
    ],
)
def test_books_that_only_resemble_it(other):
    assert numbers_by_work(*by_author(["245 10 $aThe siege", IN_ENGLISH], other)) == [[0], [1]]


def test_a_short_name_in_two_cycles_is_two_books():
    titles = ["$aKoti.$pTalvi", "$aMetsä.$pTalvi", "$aTalvi"]
    assert numbers_by_work(*by_author(*([f"245 10 {title}"] for title in titles))) == [[0], [1], [2]]


def test_subtitles_that_are_other_books_titles_name_volumes():
    titles = ["$aSota", "$aSota :$baamu", "$aSota :$bilta", "$aAamu", "$aIlta"]
    assert numbers_by_work(*by_author(*([f"245 10 {title}"] for title in titles))) == [[0], [1, 3], [2, 4]]


def test_a_set_that_names_no_originals_is_joined_by_its_numbers():
    english = [[f"245 10 $aWar.$n{n},$p{name}", IN_ENGLISH] for n, name in enumerate(["Dawn", "Dusk"], 1)]
    finnish = ["245 10 $aSota.$n1,$pAamu", "240 10 $aDawn"], ["245 10 $aSota.$n2,$pIlta"]
    assert numbers_by_work(*by_author(*english, *finnish)) == [[0, 2], [1, 3]]


def test_two_episodes_of_one_publisher_are_a_doubtful_pair():
    records = by_author(
        ["245 10 $aTundra :$bkuun lapset", *printed(1985, isbn=0)],
        ["245 10 $aTundra :$bkotimatka", *printed(1986, isbn=1)],
    )
    assert numbers_by_work(*records) == [[0], [1]]
    assert doubt_reasons(*records) == ["the same title, but different subtitles"]


def test_publishers_own_subtitles_do_not_part_a_classic():
    subtitles = {"Kuu": "an authoritative text", "Maa": "for schools", "Meri": "annotated"}
    editions = (
        [f"245 10 $aEmma :$b{subtitle}", *printed(2000, 300 + 20 * isbn, isbn, publisher)]
        for isbn, (publisher, subtitle) in enumerate(subtitles.items())
    )
    assert numbers_by_work(*by_author(["245 10 $aEmma"], *editions)) == [[0, 1, 2, 3]]


def test_selections_named_after_their_author_are_different_books():
    records = by_author(["245 10 $aAnna Aho :$bletters"], ["245 10 $aAnna Aho :$btravels"])
    assert numbers_by_work(*records) == [[0], [1]]


def test_an_anonymous_classic_joins_the_records_that_give_its_uniform_title():
    uniform = ["130 0_ $aEdda", "245 10 $aJumalten laulut"]
    records = uniform, ["245 00 $aEdda"], ["245 00 $aJumalten laulut"], ["245 00 $aEdda", {"form": "0"}]
    assert numbers_by_work(*records) == [[0, 1, 2], [3]]


def test_a_qualifier_tells_uniform_titles_apart():
    assert numbers_by_work(["130 0_ $aTalvi (Turku)"], ["130 0_ $aTalvi (Oulu)"]) == [[0], [1]]


def test_anonymous_books_under_a_mere_heading_stay_apart():
    assert numbers_by_work(*(["240 10 $aTracts", f"245 00 $a{title}"] for title in ("Aamu", "Meri"))) == [
        [0],
        [1],
    ]


TITLES = st.sampled_from(
    ["Sota", "Aamu", "Ilta", "Sota :$baamu", "Sota :$bilta", "Sota.$n1,$pAamu", "Sota.$n2,$pIlta"]
)
RECORD = st.tuples(
    TITLES.map("245 10 $a{}".format),
    st.sampled_from([AUTHOR, AUTHOR, "100 1_ $aEk, Bo", "500 __ $aAnonymous"]),
    st.sampled_from(
        ["240 10 $aWar", "240 10 $aAamu", "130 0_ $aSota", "787 08 $iReview of:$tAamu$aBo Ek", "500 __ $aX"]
    ),
    st.sampled_from(["300 __ $a100 s.", "300 __ $a900 s."]),
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(RECORD, max_size=10), st.randoms())
def test_blocks_can_be_grouped_apart_and_in_any_order(records, random):
    mentions = [mention for one in convert_books(*records) for mention in one.mentions]
    whole = group(mentions)
    random.shuffle(mentions)
    blocks = {mention.id: {mention.id, *mention.blocks} for mention in mentions}
    for keys in list(blocks.values()):
        linked = [id for id in blocks if blocks[id] & keys]
        blocks.update(dict.fromkeys(linked, set().union(*map(blocks.get, linked))))
    apart = [group(some) for some in by(mentions, lambda mention: min(blocks[mention.id])).values()]
    assert {work: members for each in apart for work, members in each.works.items()} == whole.works
    assert sorted(doubt for each in apart for doubt in each.doubts) == sorted(whole.doubts)


def test_a_collections_name_as_the_subtitle_of_its_numbered_stories():
    titles = ["$aAamu.$n1 :$bMerimiehen solmut", "$aIlta.$n2 :$bMerimiehen solmut", "$aMerimiehen solmut"]
    assert numbers_by_work(*by_author(*([f"245 10 {title}"] for title in titles))) == [[0], [1], [2]]


def test_numbered_volumes_of_books_that_differ_in_their_subtitles():
    titles = [f"245 10 $aCities.$n{n} :$b{city}" for n in (1, 2, 3) for city in ("Lourdes", "Rome", "Paris")]
    assert len(numbers_by_work(*by_author(*([title] for title in titles)))) == 9


def test_a_short_book_with_a_long_ones_title_and_a_subtitle_is_a_doubtful_pair():
    records = by_author(WHOLE, ["245 10 $aThe long war :$bappendices", *printed(1980, 150), IN_ENGLISH])
    assert numbers_by_work(*records) == [[0], [1]]
    assert doubt_reasons(*records) == ["the same title, but one is much shorter"]


def test_a_set_that_is_paged_by_volume_is_not_short():
    translation = [TRILOGY, FROM_ENGLISH, "245 10 $aPitkä sota", "300 __ $a3 v. (391, 402, 455 s.)"]
    assert numbers_by_work(*by_author(WHOLE, translation)) == [[0, 1]]


def test_a_number_at_the_end_of_a_shared_subtitle_is_the_cycles():
    titles = [
        "$aDawn :$bthe long war, part one",
        "$aDusk :$bthe long war, part two",
        "$aDawn",
        "$aThe long war",
    ]
    assert numbers_by_work(*by_author(*([f"245 10 {title}"] for title in titles))) == [[0, 2], [1], [3]]


def test_a_note_names_the_volume_whose_uniform_title_is_the_trilogys():
    first = [TRILOGY, "245 10 $aSota.$n1,$pAamu", "500 __ $aTranslation of: Dawn."]
    second = [TRILOGY, "245 10 $aSota.$n2,$pIlta"]
    records = by_author(["245 10 $aThe long war"], ["245 10 $aDawn"], first, second)
    assert numbers_by_work(*records) == [[0], [1, 2], [3]]


def test_a_subtitle_tells_uniform_titles_apart():
    assert numbers_by_work(["130 0_ $aAho : visions"], ["130 0_ $aAho : landscapes"]) == [[0], [1]]


def test_a_boxed_pair_is_not_its_first_book():
    assert numbers_by_work(*by_author(["245 10 $aDawn"], ["245 10 $aDawn :$b[and], The dusk"])) == [[0], [1]]


def test_a_misspelt_subtitle_does_not_part_its_other_wordings():
    subtitles = ["asembled tales", "assembled tales", "assembled tales of Anna Aho, in one volume"]
    records = ([f"245 10 $aCaravan :$b{each}", *printed(1925, 700 + 5 * len(each))] for each in subtitles)
    assert numbers_by_work(*by_author(*records)) == [[0, 1, 2]]
