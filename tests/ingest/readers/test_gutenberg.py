import csv
import io

import pytest

from ingest.readers import LeftOut, Read, Skipped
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
    ],
)
def test_titles(catalogue, title, field):
    assert field_lines(catalogue({"Title": title})[0], "245") == ["245 00" + field]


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
        {"Type": "Sound"},
        {"Text#": "x"},
    ]
    assert [type(event) for event in catalogue(*rows)] == [Read, LeftOut, LeftOut, LeftOut, Skipped]
    found = catalogue(*rows[:4], everything=True)
    assert [event.record.leader[6] + event.record["008"].data[33] for event in found] == [
        "af",
        "a0",
        "a0",
        "i1",
    ]
