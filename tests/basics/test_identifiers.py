import pytest
from authority_files import GND, IDENTIFIERS, NAMES, SUBJECTS, WIKIDATA

from marc2la import Marc2LaError
from marc2la.basics.identifiers import Identifiers, could_name, file_of
from marc2la.basics.profile.vocabulary import Vocabulary

SPELLINGS = {
    NAMES + "n90001234": [
        "(DLC)n  90001234 ",
        "n 90001234",
        "(DLC)n90-1234",
        "(DLC)n  90001234 //r91",
        "(uri) https://id.loc.gov/authorities/names/n90001234.html.",
        "http://id.loc.gov/rwo/agents/n90001234",
        "http://id.loc.gov/authorities/names/n90001234-781",
        "https://lccn.loc.gov/n90001234",
        "id.loc.gov/authorities/subjects/N90001234",
    ],
    SUBJECTS + "sh90000001": ["(DLC)sh 90000001", "http://id.loc.gov/authorities/sh90000001#concept"],
    "http://id.worldcat.org/fast/123": ["(OCoLC)fst00000123", "fst00000123", "https://id.worldcat.org/fast/fst0123/"],
    GND + "10000000X": ["(DE-588)10000000x", "(DE-588a)10000000X", "http://d-nb.info/gnd/10000000X/about/lds"],
    "http://viaf.org/viaf/12": ["(viaf)12", "https://www.viaf.org/viaf/12/#Writer,_Ann", "https://viaf.org/en/viaf/12"],
    "https://isni.org/isni/000000012345678X": [
        "(isni)0000 0001 2345 678X",
        "http://isni.org/0000-0001-2345-678X",
        "http://www.isni.org/000000012345678X",
    ],
    "https://orcid.org/0000-0001-2345-6789": ["(orcid)0000-0001-2345-6789", "http://orcid.org/0000-0001-2345-6789"],
    WIKIDATA + "Q9": ["(wikidata)Q9", "https://www.wikidata.org/wiki/Q9"],
    "http://vocab.getty.edu/ulan/500000001": ["https://vocab.getty.edu/page/ulan/500000001", "(ulan)500000001"],
    "http://id.nlm.nih.gov/mesh/D000001Q000002": ["(DNLM)D000001Q000002", "https://id.nlm.nih.gov/mesh/D000001Q000002"],
    "https://sws.geonames.org/7/": ["http://www.geonames.org/7/dunmere.html", "(geonames)7"],
    "http://www.idref.fr/02000000X/id": ["https://www.idref.fr/02000000X", "(IdRef)02000000X"],
    "http://data.bnf.fr/ark:/12148/cb10000000z": ["https://catalogue.bnf.fr/ark:/12148/cb10000000z"],
    "https://example.org/People/1.html": ["(uri)https://example.org/People/1.html"],
    "local:abc:12": ["(ABC)0012", "(abc) 12."],
    "local::12": ["12", "012"],
}


@pytest.mark.parametrize(("spelling", "others"), SPELLINGS.items())
def test_a_number_has_one_spelling(spelling, others):
    assert {IDENTIFIERS.spelled(text) for text in others} == {spelling}
    assert spelling.startswith("local:") or IDENTIFIERS.spelled(spelling) == spelling


@pytest.mark.parametrize("text", ["", "0", "(DLC)", "none", "author.", "http://", "javascript:alert()"])
def test_what_is_no_number(text):
    assert IDENTIFIERS.spelled(text) is None


def test_files_and_kinds():
    numbers = [NAMES + "n1", SUBJECTS + "sh1", "https://sws.geonames.org/7/", "local:abc:1", "https://example.org/1"]
    assert [file_of(number) for number in numbers] == ["naf", "lcsh", "geonames", "local:abc", ""]
    assert [could_name(number, "person") for number in numbers] == [True, False, False, True, True]
    assert [could_name(number, "concept") for number in numbers] == [False, True, False, True, True]


def test_own_tables(write):
    patterns = write("a.csv", "pattern,iri\n\\(ABC\\)(\\d+),https://example.org/\\1/it\n\\(viaf\\)(\\d+),\n")
    files = write("f.csv", "file,iri,sources\ntides,https://tides.example/{id},td\n")
    identifiers = Identifiers(Vocabulary([("authorities", patterns), ("authority-files", files)], {}))
    assert identifiers.spelled("(ABC) 7") == "https://example.org/7/it"
    assert identifiers.spelled("(viaf)7") == "local:viaf:7"
    assert identifiers.spelled("(TD)7") == identifiers.spelled("http://tides.example/7") == "https://tides.example/7"
    assert identifiers.thesaurus_of("https://tides.example/7") == "tides"


def test_a_template_that_does_not_fit_is_refused(write):
    table = write("a.csv", "pattern,iri\n\\(ABC\\)\\d+,https://example.org/\\1\n")
    with pytest.raises(Marc2LaError, match="does not fit"):
        Identifiers(Vocabulary([("authorities", table)], {}))
