import unicodedata

import pytest
from support import holdings, record, run

from marc2la import normalize_heading

NAMES = {
    "Köster, Albert": "KOSTER ALBERT",
    "Nādī al-Kitāb al-ʿArabī (London, England)": "NADI AL KITAB AL ARABI LONDON ENGLAND",
    "ʿAbd al-Salām, Aḥmad": "ABD AL SALAM AHMAD",
    "O'Hare, Aileen": "OHARE AILEEN",
    "People's Action for Cultural Ties": "PEOPLES ACTION FOR CULTURAL TIES",
    "Evan-Iwanowski, R.M.": "EVAN IWANOWSKI R M",
    "Fitzgerald-Jones, Sandra": "FITZGERALD JONES SANDRA",
    "Wilson, H.B. (Harry Bristow). 1774-1853": "WILSON H B HARRY BRISTOW 1774 1853",
    "Freschi, Andrea, b. 1774": "FRESCHI ANDREA B 1774",
    "Milton, William, d. 1790": "MILTON WILLIAM D 1790",
    "Æ": "AE",
    "The Hague": "THE HAGUE",
    "Łódź, ‡d 1900 ǂbx \x1fcy": "LODZ 1900 X Y",
}
TITLES = {
    "The history and Adventures of Little Henry": "HISTORY AND ADVENTURES OF LITTLE HENRY",
    "The Fight against Fraud": "FIGHT AGAINST FRAUD",
    "Auto/biography studies": "AUTO BIOGRAPHY STUDIES",
    "Democracy & the Arts": "DEMOCRACY THE ARTS",
    "5% 10-15 Gold Debutantes": "5 10 15 GOLD DEBUTANTES",
    "β-glucosidases": "BETA GLUCOSIDASES",
    "An α- and γ- spectroscopic study": "ALPHA AND GAMMA SPECTROSCOPIC STUDY",
    "[A]²B-K": "A *B K",
    "H₂S data reduction": "H2S DATA REDUCTION",
    "Æ gahmands bænk": "AE GAHMANDS BAENK",
    "Œuvres de P. Corneille": "OEUVRES DE P CORNEILLE",
    "Sonata in B♭ and F♯": "SONATA IN B FLAT AND F",
    "Tides of 1947 <i.e. 1974>": "TIDES OF 1947",
    "Ἰλιάς": "ΙΛΙΑΣ",
}


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("text", [*NAMES, *TITLES])
def test_heading(text, form):
    assert normalize_heading(unicodedata.normalize(form, text), title=text in TITLES) == (NAMES | TITLES)[text]


def test_the_command_takes_arguments_or_lines():
    assert run("heading", "--title", "The Café", "A tale").stdout == "CAFE\nTALE\n"
    assert (
        run("heading", "--max-length", 12, input="\ufeffWilson, Harry Bristow\r\n\r\nÆ").stdout
        == "WILSON HARRY\n\nAE\n"
    )


def test_the_main_entry_of_each_record(write):
    records = record(1, "100 1_$aKöster, Albert,$eauthor.", "245 10$aFaust") + record(
        2, "130 4_$aDas Lied", "245 10$aSong"
    )
    records += record(3, "245 00$aThe tides /$cby nobody.") + holdings(4, 1, "852 __$bmain")
    assert run("heading", "--from", write("in.mrk", records)).stdout == "1\tKOSTER ALBERT\n2\tLIED\n3\tTIDES\n"
