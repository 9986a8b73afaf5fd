import csv
import io
from random import Random

import pytest

from graph import vocabulary as v
from ingest.marc.draft import THE_WORK
from ingest.readers import LeftOut, Read, Skipped
from tests.ingest.marc.records import convert_record, values
from tests.ingest.readers.samples import field_lines

USUAL = {
    "Text#": "12", "Type": "Text", "Issued": "1998-06-01", "Title": "Night", "Language": "en; fr",
    "Authors": "", "Subjects": "Sea stories", "LoCC": "PR", "Bookshelves": "",
}  # fmt: skip


@pytest.fixture
def catalogue(read):
    def run(*rows, **options):
        text = io.StringIO()
        csv.writer(text).writerows([USUAL, *((USUAL | row).values() for row in rows)])
        return read(text.getvalue(), **options)

    return run


def test_a_book_has_its_link_and_no_year(catalogue):
    (event,) = catalogue({})
    assert field_lines(event, "001", "003", "041", "856") == [
        "001 12", "003 Gutenberg", "041 __$aeng$afre", "856 40$uhttps://www.gutenberg.org/ebooks/12",
    ]  # fmt: skip
    assert "1998" not in str(event.record)
    assert len(event.record["008"].data) == 40


@pytest.mark.parametrize(("heading", "code"), [("Short stories, Finnish", "fin"), ("Fiction", "und")])
def test_a_translation_is_not_taken_for_the_original(catalogue, heading, code):
    (event,) = catalogue({"Subjects": f"{heading} -- Translations into English", "Language": "en"})
    assert field_lines(event, "041") == [f"041 1_$aeng$h{code}"]


def test_people_have_dates_and_roles(catalogue):
    people = "Berg, E. (Eva), Lady, 1850?-1920 [Translator]; Homer, 751? BCE-651? BCE; Various; Night Society [Editor]"
    assert field_lines(catalogue({"Authors": people})[0], "100", "700", "710") == [
        "100 0_$aHomer$d751? BCE-651? BCE$eauthor",
        "700 1_$aBerg, E.$q(Eva)$cLady$d1850?-1920$etranslator",
        "710 2_$aNight Society$eeditor",
    ]


@pytest.mark.parametrize(
    ("title", "field"),
    [
        ("Night\r\nA tale", "$aNight$bA tale"),
        ("Night : $b A tale", "$aNight$bA tale"),
        ("Night; Or, The Dark", "$aNight$bOr, The Dark"),
        ("Night: A Novel. Vol. 2 (of 3)", "$aNight$nVol. 2$bA Novel"),
        ("The Book I Wrote", "$aThe Book I Wrote"),
        ("My First Book", "$aMy First Book"),
        ("Night, in Three Parts", "$aNight, in Three Parts"),
        ("Night;\r\nA tale", "$aNight$bA tale"),
        ("Night — Complete", "$aNight"),
        ("Night, Illustrated, Book 5", "$aNight$nBook 5"),
        ("Night, Chapters 01 to 05", "$aNight$nChapters 01 to 05"),
        ("Night, Volume 2, Part 41", "$aNight$nVolume 2$nPart 41"),
        ("Die Nacht. Erster Band.", "$aDie Nacht$nErster Band"),
        ("Yö: Romaani. 1. osa", "$aYö$n1. osa$bRomaani"),
        ("La nuit (2/2)", "$aLa nuit$n2"),
        ("Night\nFrom the Works of Eva Berg (Volume 2 of 10)", "$aNight"),
        ("Weekly Tales No. 12, May 1, 1915; Night", "$aNight"),
        ("Room No. 12: A mystery", "$aRoom No. 12$bA mystery"),
    ],
)
def test_titles(catalogue, title, field):
    assert field_lines(catalogue({"Title": title})[0], "245") == ["245 00" + field]


def test_the_link_says_which_volume_and_version_it_has(catalogue):
    (event,) = catalogue({"Title": "Night, Illustrated, Vol. 2 (of 3)"})
    assert event.record["856"]["3"] == "Vol. 2 (of 3), Illustrated"


@pytest.mark.parametrize("title", ["Night\nSea Yarns, Part 5.", "Sea Yarns No. 5, May 1, 1915; Night"])
def test_the_collection_or_periodical_of_a_story_is_its_series(catalogue, title):
    assert field_lines(catalogue({"Title": title})[0], "490") == ["490 0_$aSea Yarns$v5"]


def test_a_bare_numeral_is_a_volume_only_in_a_set_that_has_a_first(catalogue):
    events = catalogue(*({"Title": title} for title in ("Yö I", "Yö II", "King Olaf II", "King Olaf III")))
    assert [event.record["245"].get("n") for event in events] == ["I", "II", None, None]


def test_any_title_gives_a_record_with_a_title(catalogue):
    words = ["Night", "Vol.", "2", "II", "(of 3)", "Complete", "No. 1", "Part", "$b", "Works", *"\n,;:—()."]
    random = Random(15)
    titles = ["N" + " ".join(random.choices(words, k=random.randint(1, 9))) for _ in range(300)]
    events = catalogue(*({"Title": title} for title in titles))
    assert [event.record["245"]["a"][0] for event in events] == ["N"] * len(titles)


@pytest.mark.parametrize(("kind", "form"), [("Text", v.E_BOOK), ("Sound", v.AUDIOBOOK)])
def test_formats(catalogue, kind, form):
    (event,) = catalogue({"Type": kind})
    assert values(convert_record(event.record), v.FORMAT) == [form]


def test_only_shelves_of_acclaim_become_keywords(catalogue):
    (event,) = catalogue({"Bookshelves": "Category: Novels; Category: Classics of Literature"})
    assert field_lines(event, "653") == ["653 __$aClassics of Literature"]


def test_an_index_to_other_texts_is_left_out(catalogue):
    (event,) = catalogue({"Title": "Index of the Project Gutenberg Works of Eva Berg"})
    assert isinstance(event, LeftOut)


@pytest.mark.parametrize(
    ("subject", "field"),
    [
        (
            "London (England) -- History -- 19th century -- Fiction",
            "651 _0$aLondon (England)$xHistory$y19th century$vFiction",
        ),
        ("Orphans -- Ruritania -- Juvenile fiction", "650 _0$aOrphans$zRuritania$vJuvenile fiction"),
        (
            "Holmes, Sherlock (Fictitious character) -- Fiction",
            "600 10$aHolmes, Sherlock$c(Fictitious character)$vFiction",
        ),
        (
            "Mary I, Queen of England, 1516-1558 -- Drama",
            "600 00$aMary I$cQueen of England$d1516-1558$vDrama",
        ),
        ("World War, 1914-1918 -- Fiction", "650 _0$aWorld War, 1914-1918$vFiction"),
        ("Short stories, Finnish", "655 _0$aShort stories, Finnish"),
    ],
)
def test_subject_strings(catalogue, subject, field):
    found = catalogue({"Subjects": subject}, {"Subjects": "Ruritania -- Description and travel"})
    assert field_lines(found[0], "600", "650", "651", "655") == [field]


def test_only_fiction_is_taken_unless_everything_is_asked_for(catalogue):
    rows = [
        {"Subjects": "", "Bookshelves": "Category: Novels"},
        {"Subjects": "English fiction -- History and criticism", "Bookshelves": "Category: Novels"},
        {"Subjects": "Birds", "LoCC": "QL"},
        {"Type": "Image"},
        {"Text#": "x"},
    ]
    assert [type(event) for event in catalogue(*rows)] == [Read, LeftOut, LeftOut, LeftOut, Skipped]
    found = catalogue(*rows[:4], everything=True)
    assert [event.record.leader[6] + event.record["008"].data[33] for event in found] == [
        "af",
        "a0",
        "a0",
        "k1",
    ]


@pytest.mark.parametrize(
    ("title", "subjects", "form"),
    [
        ("Night", "Science fiction; Short stories", v.SHORT_STORY),
        ("Night", "Short stories", v.WORK),
        ("Night", "Short stories, English", v.STORY_COLLECTION),
        ("Night, and other stories", "Science fiction; Short stories", v.STORY_COLLECTION),
    ],
)
def test_one_story_is_no_collection(catalogue, title, subjects, form):
    (event,) = catalogue({"Title": title, "Subjects": subjects, "Language": "en"})
    assert values(convert_record(event.record), v.TYPE, THE_WORK) == [form]


def test_a_shelf_of_classics_is_no_keyword(catalogue):
    (event,) = catalogue({"Bookshelves": "Best Books Ever Listings; Harvard Classics"})
    assert values(convert_record(event.record), v.KEYWORD) == []
