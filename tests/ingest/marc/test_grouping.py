import pytest

from tests.ingest.marc.records import book

AUTHOR = "100 1_ $aAho, Anna."


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (["245 14 $aThe night!"], ["240 10 $aNight,$lsuomi", "245 10 $aYö"]),
        (["245 10 $aNight"], ["245 10 $aYö", "246 1_ $iAlkuteos:$aNight"]),
        (["245 10 $aNight"], ["245 10 $aNatt", "500 __ $aOrig:s titel: Night (engelska)"]),
        (["245 10 $aNight"], ["245 10 $aYö", "765 0_ $tNight."]),
        (["245 10 $aYö :$bromaani"], ["245 10 $aYÖ."]),
        (["245 10 $aSea & sky"], ["245 10 $aSea and sky"]),
        (["245 10 $aVägen.$nAndra boken"], ["240 10 $aVägen", "245 10 $aTie.$nII"]),
        (["245 10 $aSaari", "490 0_ $aSaari ;$v1"], ["245 10 $aSaari"]),
    ],
)
def test_one_work(one, other):
    assert book(AUTHOR, *one).work == book("100 1_ $aAho, Anna,$d1950-", *other).work


@pytest.mark.parametrize(
    ("common", "one", "other"),
    [
        ([AUTHOR, "240 10 $aVägen"], "245 10 $aTie.$nI", "245 10 $aTie.$nII"),
        ([AUTHOR, "240 10 $aVägen"], "245 10 $aTie.$pAlku", "245 10 $aTie.$pLoppu"),
        ([AUTHOR, "240 10 $aRunot.$kValikoima"], "245 10 $aYö", "245 10 $aPäivä"),
        ([AUTHOR, "245 10 $aRunoja"], "260 __ $c1950", "260 __ $c1960"),
        ([AUTHOR, "490 0_ $aNalle-sarja"], "245 10 $aNalle :$bmerellä", "245 10 $aNalle :$bmaalla"),
        ([AUTHOR, "245 10 $aNalle"], "490 0_ $aNalle ;$v2", "490 0_ $aNalle ;$v3"),
        ([AUTHOR, "655 _7 $asarjakuvat"], "245 10 $aNalle :$bmerellä", "245 10 $aNalle :$bmaalla"),
        ([AUTHOR, "240 10 $aNatt"], "245 10 $aYö", "245 10 $aYö ;$bPäivä"),
        ([AUTHOR, "500 __ $aÖversättning av Bo Ek."], "245 10 $aNatt", "245 10 $aDag"),
        ([], "001 1", "001 2"),
        ([], AUTHOR, "100 1_ $aAho, Antti."),
    ],
)
def test_two_works(common, one, other):
    assert book(*common, one).work != book(*common, other).work


def test_an_audiobook_is_the_book_but_a_film_is_not():
    assert book(AUTHOR).work == book(AUTHOR, kind="i").work != book(AUTHOR, kind="g").work


def test_a_remake_is_another_film():
    old, new = (book(f"130 0_ $aYö (elokuva : {year})", kind="g") for year in (1990, 2020))
    assert old.work != new.work
